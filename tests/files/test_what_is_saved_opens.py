import random
from typing import get_args

import pytest

from pilegui.bundled import MANUAL
from pilegui.files import project_file, project_text
from pilegui.files.atomic import FileError
from pilegui.files.project_file import LARGEST_FILE, decode_project, encode_project, read_project, write_project
from pilegui.files.project_text import ProjectText
from pilegui.model.edits import assign
from pilegui.model.fields import Measure, Record
from pilegui.model.limits import MOST_LOADS, require_room_for_loads
from pilegui.model.loads import COMPONENTS, Column, Load
from pilegui.model.project import Project
from pilegui.units import kinds
from pilegui.units.parse import Quantity, parse_quantity
from tests.support import example, job


def loaded(columns, cases, case_name="Case"):
    """Every column shares one table of loads, each of six long numbers."""
    load = Load(**{key: f"-1234.5678901234567 kip{'-ft' * key.startswith('M')}" for key in COMPONENTS})
    names = [f"{case_name}{index:03}" for index in range(cases)]
    first = Column(name="C", loads=dict.fromkeys(names, load))
    return Project(
        load_cases=[{"name": name, "kind": "dead"} for name in names],
        columns=[first.model_copy(update={"name": f"C{index}"}) for index in range(columns)],
    )


def test_the_most_loads_under_the_longest_names_fit_in_a_file():
    size = len(encode_project(loaded(10, 100, "𠮷" * 117)))
    assert size * MOST_LOADS / 1000 < 0.8 * LARGEST_FILE


def test_two_thousand_supports_by_150_cases_are_within_the_limits():
    require_room_for_loads(loaded(2000, 150))
    with pytest.raises(ValueError, match="600,000 loads"):
        require_room_for_loads(loaded(2000, 300))


def test_a_file_of_over_50_mb_opens(tmp_path):
    project, path = loaded(2, 3), tmp_path / "large.pilegui"
    path.write_bytes(encode_project(project) + b" " * 63 * 2**20)
    assert read_project(path) == project


def test_a_project_too_large_to_open_does_not_replace_its_file(tmp_path, monkeypatch):
    write_project(loaded(1, 1), path := tmp_path / "job.pilegui")
    monkeypatch.setattr(project_file, "LARGEST_FILE", 2**20)
    with pytest.raises(FileError, match="would not open again: it would take 2 MB, and the limit is 1 MB"):
        write_project(loaded(60, 100), path)
    assert read_project(path) == loaded(1, 1)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda project: assign(project, ("cap_types", 0, "thickness"), Quantity(1.0)),
        lambda project: assign(project, ("columns", 0, "loads", "D", "N"), Quantity(1.0, "1 m")),
        lambda project: assign(project, ("settings", "pile_tolerance"), Quantity(0.1, "0.1")),
        lambda project: project.model_copy(update={"columns": ()}),
        lambda project: project.model_copy(update={"title": "x" * 201}),
    ],
)
def test_what_would_not_be_read_back_is_not_written(spoil):
    with pytest.raises(FileError, match="would not open again"):
        encode_project(spoil(Project.model_validate(job())))


def records(kind=Record):
    for each in kind.__subclasses__():
        yield each
        yield from records(each)


def test_what_a_file_leaves_out_is_always_the_default():
    """The file omits None and empty lists, and at its top level every empty or false value."""
    for record in records():
        for name, field in record.model_fields.items():
            if type(None) in get_args(field.annotation):
                assert field.default is None, (record, name)
            if isinstance(field.default, tuple) and Ellipsis in get_args(field.annotation):
                assert field.default == (), (record, name)
    assert {name for name, value in Project() if value and not isinstance(value, Record)} == {"units", "code"}


def test_a_later_save_writes_afresh_only_what_was_edited(monkeypatch):
    project, text, written = Project.model_validate(example("structures-centre-building")), ProjectText(), []
    encode_project(project, text)
    edited, record_text = assign(project, ("columns", 3, "x"), "77 m"), project_text._record_text
    with monkeypatch.context() as patch:
        patch.setattr(project_text, "_record_text", lambda record: written.append(record) or record_text(record))
        content = encode_project(edited, text)
    assert (written, content) == ([edited.columns[3]], encode_project(edited))
    assert decode_project(content, "job") == edited


def test_the_short_cut_for_saved_values_agrees_with_the_parser():
    rng, taken = random.Random(2), 0
    odd = ["-0", "1_0", "nan", "inf", "1e13", "1e-07", "+1", "1.50", "1,5", "007", "١٢", "1.250", "", "5."]
    for kind in (each for each in vars(kinds).values() if isinstance(each, kinds.Kind)):
        for digits in odd + [repr(round(rng.uniform(-1e4, 1e4), rng.randrange(8))) for _ in range(20)]:
            for text in (f"{digits} {kind.si}", f"{digits} {kind.us}"):
                if (quick := Measure(kind)._as_saved(text)) is not None:
                    parsed, taken = parse_quantity(text, kind), taken + 1
                    assert (repr(quick), quick.text) == (repr(parsed), parsed.text)
    assert taken > 200


def test_the_manual_gives_the_limits():
    page = (MANUAL / "window.md").read_text(encoding="utf-8")
    assert (f"{LARGEST_FILE // 2**20} MB" in page, f"{MOST_LOADS:,} loads" in page) == (True, True)
