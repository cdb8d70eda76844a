"""Scripts import these files unattended, so what the data settle must not become a question."""

import io

import ezdxf
import pytest

from tests.files.importers.fixtures import imported, read, run


@pytest.mark.parametrize(
    "content",
    [
        "Farbe,Top (m),Bottom (m),Soil\nbraun,0,3,clay\nbraun,3,9,sand\ngrau,9,11,clay",
        "Zone,Top (m),Bottom (m),Soil\nZ2,9,11,clay\nZ1,0,3,clay\nZ1,3,9,sand\nZ1,11,11.5,sand",
        "Colour,Bottom (m),Soil\nbrown,3,clay\nbrown,9,sand\ngrey,11,clay",
        "Bottom (m),Soil,Class\n3,clay,A1\n9,sand,A1\n11,clay,A2",
    ],
)
def test_layers_that_are_grouped_within_one_hole(content):
    (hole,) = imported(content).soil_profiles
    assert [layer.bottom for layer in hole.layers][:3] == [3, 9, 11]


@pytest.mark.parametrize(
    ("rows", "loads"),
    [
        ("Operator JS,0,0 JS,400,1.3 AB,800,4 AB,1000,7", [0, 400, 800, 1000]),
        ("%DL 0,0,0 50,400,2 50,400,2.1 100,800,6 100,800,6.4 50,400,5 0,0,3", [0, 400, 800, 400, 0]),
        ("Cycle 1,0,0 1,400,1.3 1,0,0 2,400,1.4 2,800,4", [0, 400, 0, 400, 800]),
    ],
)
def test_readings_that_are_grouped_within_one_test(rows, loads):
    heading, *lines = rows.split()
    (test,) = imported("\n".join([f"{heading},Load (kN),Settlement (mm)", *lines])).load_tests
    assert [load for load, _ in test.points] == loads


def test_cycles_that_are_numbered_afresh_are_still_asked_about():
    rows = "1,0,0\n1,400,2\n2,800,5\n1,0,0\n1,400,1\n2,800,3"
    assert run(f"Cycle,Load (kN),Settlement (mm)\n{rows}").waiting.key == "restarts"


def test_a_restrike_after_heave_stays_in_its_driving_log():
    log = read("Depth (m),blows/m\n1,5\n2,9\n3,20\n2.95,30\n4,40")["driving_log"]
    assert [row["depth"] for row in log] == [1, 2, 3, 2.95, 4]


def test_piles_that_are_numbered_afresh_in_each_cap():
    points = read("Cap,Pile,E (m),N (m)\nA,1,1.5,2\nA,2,3.5,2\nB,1,11.5,2\nB,2,13.5,2")["survey"]
    assert [each["x"] for each in points] == [1.5, 3.5, 11.5, 13.5]


def test_a_capacity_beside_the_reactions_is_no_load():
    found = run("Node,Case,FZ (kN),Pile capacity (kN)\n1,Dead,500,900")
    assert found.reading.data["totals"] == {"Dead": 500}
    assert "Columns not used: Pile capacity (kN)." in found.warnings


def test_a_core_that_happens_to_weigh_as_much_as_the_columns_is_no_total():
    assert read("Node,Case,FX kN,FZ kN\n1,Dead,3,500\n2,Dead,3,500\nCore,Dead,40,1000")["totals"] == {"Dead": 2000}


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        *(("WINDX1", "wind"), ("Live (non-reducible)", "live"), ("Dead excl. slab", "dead"), ("SW slab", "dead")),
        *(("RSX scaled", "seismic"), ("No wind", None), ("Dead notional X", None), ("Dead wind", None)),
        *(("Block E", None), ("G floor", None), ("Roof", None)),
    ],
)
def test_a_cases_name_may_carry_a_number_or_a_remark(name, kind):
    found = run(f"Node,Case,FZ kN\n1,{name},5", apply=False)
    assert next(each.answer for each in found.questions if each.key == f"case.{name}") == kind


def test_an_answer_for_layer_0_reaches_what_blocks_draw_on_it():
    document, stream = ezdxf.new(units=6), io.StringIO()
    block = document.blocks.new("G3")
    for x in (-1, 0, 1):
        block.add_circle((x, 0), 0.2)
    document.modelspace().add_blockref("G3", (0, 0), {"layer": "S-FNDN"})
    document.write(stream)
    for answers, count in (({}, 0), ({"layer.0": "piles"}, 3), ({"layer.S-FNDN": "piles"}, 3)):
        assert len(read(stream.getvalue(), answers=answers)["piles"]) == count
