"""A drawing is read as a CAD program shows it."""

import io

import ezdxf
import pytest
from ezdxf.document import Drawing

from pilegui.files.importers import drawings
from tests.files.importers.fixtures import drawing, read, run


def square(layout, side, **attributes):
    corners = [(x * side / 2, y * side / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    layout.add_lwpolyline(corners, close=True, dxfattribs=attributes)


def written(document):
    document.write(stream := io.StringIO())
    return document.encode(stream.getvalue())


def sides(document):
    return [column["size"][0] for column in read(written(document))["columns"].values()]


@pytest.fixture
def plan():
    document = ezdxf.new(units=6)
    document.layers.add("COLS-FROZEN").freeze()
    document.layers.add("COLS-OFF").off()
    document.modelspace().add_line((-5, -5), (5, -5))
    return document


@pytest.mark.parametrize("hidden", [{"invisible": 1}, {"layer": "cols-frozen"}, {"layer": "COLS-OFF"}])
def test_what_is_hidden_is_not_picked_up_in_a_block_or_outside(plan, hidden):
    block = plan.blocks.new("COL")
    square(block, 0.35)
    square(block, 0.8, **hidden)
    plan.modelspace().add_blockref("COL", (0, 0))
    plan.modelspace().add_blockref("COL", (4, 0), hidden)
    plan.modelspace().add_circle((8, 0), 0.3, {"layer": "COLS"} | hidden)
    assert sides(plan) == [0.35]
    assert "hidden in the drawing are left out" in run(written(plan)).warnings[0]


@pytest.mark.parametrize(("layer", "found"), [("COLS-OFF", [0.35]), ("COLS-FROZEN", [])])
def test_freezing_hides_a_whole_block_and_turning_off_only_its_layer_0(plan, layer, found):
    square(plan.blocks.new("A"), 0.35, layer="COLUMNS")
    plan.modelspace().add_blockref("A", (0, 0), {"layer": layer})
    assert sides(plan) == found


def test_layer_0_in_nested_blocks_is_the_layer_of_the_insertion(plan):
    plan.blocks.new("one").add_circle((0, 0), 0.2)
    group = plan.blocks.new("three")
    for x in (0, 1, 2):
        group.add_blockref("one", (x, 0))
    for y, layer in enumerate(("PILES", "MANHOLES")):
        plan.modelspace().add_blockref("three", (0, 3 * y), {"layer": layer})
    assert [(pile["x"], pile["y"]) for pile in read(written(plan))["piles"]] == [(0, 0), (1, 0), (2, 0)]


def test_one_block_may_be_a_column_on_one_layer_and_a_pile_on_another(plan):
    plan.blocks.new("A$C1").add_circle((0, 0), 0.2)
    for x, layer in enumerate(("COLUMNS", "PILES", "PILES")):
        plan.modelspace().add_blockref("A$C1", (x, 0), {"layer": layer})
    data = read(written(plan))
    assert (len(data["columns"]), len(data["piles"])) == (1, 2)
    assert len(read(written(plan), answers={"block.A$C1": "piles"})["piles"]) == 3


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "К1"), ("cp1253", "Υ2"), ("cp932", "柱3"), ("gbk", "柱4")])
def test_names_are_in_the_code_page_that_the_drawing_declares(encoding, name):
    document = ezdxf.new("R2000", units=6)
    document.encoding = encoding
    square(document.modelspace(), 0.4, layer="COLS")
    document.modelspace().add_text(name, dxfattribs={"insert": (0.3, 0.3)})
    found = run(written(document))
    assert [column.name for column in found.project.columns] == [name]
    assert not any("encoding" in warning for warning in found.warnings)


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_the_limit_applies_before_any_entity_is_built(monkeypatch, form):
    content = drawing(form=form)
    monkeypatch.setattr(drawings, "MOST_ENTITIES", 5)
    monkeypatch.setattr(Drawing, "_load_section_dict", lambda *_: pytest.fail("The whole file was parsed."))
    assert "The limit for a drawing is 5 entities" in run(content).problem
