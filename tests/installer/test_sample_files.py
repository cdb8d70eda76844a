import pytest

from installer.sample_files import samples
from tests.files.importers.fixtures import read


@pytest.mark.parametrize("file", samples())
def test_the_smoke_tests_files_hold_their_load(file):
    content, support = samples()[file]
    assert read(content)["columns"][support]["loads"]["Dead"]["N"] == 750
