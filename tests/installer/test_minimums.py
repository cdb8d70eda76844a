import tomllib

import pytest

from installer.layout import ROOT
from installer.minimums import least_versions


def declaring(*requirements):
    return f"[project]\ndependencies = {list(requirements)!r}"


def test_each_library_is_pinned_to_its_least_version():
    pyproject = declaring("a>=1.2", "B-c<3,>=2.7", "d[x]~=4.1; os_name == 'nt'")
    assert least_versions(pyproject) == ["a==1.2", "B-c==2.7", "d[x]==4.1; os_name == 'nt'"]


def test_a_library_with_no_least_version_is_refused():
    with pytest.raises(SystemExit, match="no least version in “a<2”"):
        least_versions(declaring("a<2"))


def test_every_declared_library_has_one():
    pyproject = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    assert len(least_versions(pyproject)) == len(tomllib.loads(pyproject)["project"]["dependencies"])
