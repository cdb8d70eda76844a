from importlib import metadata

from installer.notices import linked_notices


def test_the_libraries_compiled_into_a_package_are_credited():
    (notice,) = linked_notices(metadata.distribution("python-calamine"))
    assert "\ncalamine " in notice
    assert ": MIT. Copyright " in notice
