"""Nothing passes on a load path that is only named, or on an item that nobody has checked."""

import json
import math

import pytest

from pilegui.calc.analysis.scope import not_checked
from pilegui.files.project_file import decode_project, encode_project
from pilegui.files.results import as_json, as_text
from pilegui.model.patterns import grid
from tests.support import ACI14, ACI19, EC2, IN, PSI, cap_of, column, job, points, printed, results_of

ROOT = math.sqrt(30_000 / PSI) * PSI
PAIR, LOOSE = [(0, -0.75), (0, 0.75)], {"pile_tolerance": "75 mm"}


def tied(x=0, **cap):
    return job(
        PAIR,
        [column(x=x, size="400 mm", N="1200 kN")],
        settings=LOOSE,
        edge="1.1 m",
        cap={"restraint": "tie beam", **cap},
    )


def test_a_named_restraint_carries_the_moment_of_the_tolerance():
    cap = cap_of(tied())
    assert (cap.status, cap.values["restraint_moment"]) == ("pass", pytest.approx(1200 * 0.075))
    assert [each.input.steps for each in cap.notices if each.id == "taken_as_given"][-1] == ("restraint",)


@pytest.mark.parametrize("offset", [0.8, 0.01])
def test_a_strap_that_is_only_named_does_not_pass_and_cannot_be_left_to_others(offset):
    cap = cap_of(tied(-offset, by_others={"stability": "The frame designer"}))
    assert (cap.status, cap.by_id["stability"].demand) == ("not computed", pytest.approx(1200 * offset))


@pytest.mark.parametrize(("shift", "status"), [(0.07, "pass"), (0.08, "not computed")])
def test_a_restraint_holds_piles_that_were_driven_within_the_tolerance(shift, status):
    check = cap_of(tied(as_driven=points([(shift, y) for _, y in PAIR]))).by_id["stability"]
    assert (check.status, check.demand) == (status, pytest.approx(1200 * shift))


def test_a_wall_on_one_line_of_piles_cannot_pass_its_sideways_load_to_a_named_restraint():
    wall = {"name": "W", "start": ["0 m", "0 m"], "end": ["6 m", "0 m"], "pile_type": "P", "spacing": "1.5 m"}
    wall |= {
        "width": "700 mm",
        "depth": "600 mm",
        "restraint": "tie beam",
        "loads": {"D": {"w": "100 kN/m", "H": "50 kN"}},
    }
    check = results_of(job() | {"walls": [wall]}).walls["W"].by_id["stability"]
    assert (check.status, check.demand) == ("not computed", pytest.approx(50 * 0.6))


def twisted(code, moment, angle=0, **options):
    """A beam 0.8 m wide on three piles, with two columns that twist it opposite ways."""
    along = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    posts = [
        column(
            name,
            at * along[0],
            at * along[1],
            "400 mm",
            N="300 kN",
            Mx=f"{at / 2 * moment * along[0]} kN-m",
            My=f"{at / 2 * moment * along[1]} kN-m",
        )
        | {"rotation": f"{angle} deg"}
        for name, at in (("A", -2), ("B", 2))
    ]
    return job([(at * along[0], at * along[1]) for at in (-2, 0, 2)], posts, code, outline="convex", **options)


@pytest.mark.parametrize("angle", [0, 33])
@pytest.mark.parametrize(("moment", "status"), [(50, "pass"), (70, "not computed")])
def test_torsion_above_the_aci_threshold_needs_links(moment, status, angle):
    check = cap_of(twisted(ACI14, moment, angle)).by_id["torsion"]
    assert (check.status, check.demand, check.capacity) == (
        status,
        pytest.approx(moment),
        pytest.approx(0.75 * ROOT * 0.8**2 / 3.6),
    )


def test_eurocode_torsion_shares_the_concrete_with_the_shear():
    checks, wall = cap_of(twisted(EC2, 100)).by_id, 0.8 / 3.6
    cracking = 2 * (0.8 - wall) * (1 - wall) * wall * 0.7 * 300 * 30 ** (2 / 3) / 1.5
    assert checks["torsion"].capacity == pytest.approx(cracking * (1 - checks["one_way_shear_x"].utilisation))


def test_a_load_that_turns_a_corner_twists_the_cap():
    # Statics gives the pile at the end of the second leg 900 × 0.5 / 3 kN, 3 m from the first leg's axis.
    corners = points([(-0.5, -0.5), (3.5, -0.5), (3.5, 0.5), (0.5, 0.5), (0.5, 3.5), (-0.5, 3.5)])
    post = column(x=2.5, size="400 mm", N="900 kN", Mx="-450 kN-m")
    cap = cap_of(job([(0, 0), (3, 0), (0, 3)], [post], outline="drawn", corners=corners))
    assert (cap.by_id["torsion"].demand, cap.status) == (pytest.approx(450), "not computed")


@pytest.mark.parametrize("piles", [grid(2, 2, 1.2, 1.2), grid(3, 2, 1.2, 1.2), grid(5, 3, 1.2, 1.2)])
def test_a_moment_does_not_twist_an_ordinary_cap(piles):
    post = column(size="700 mm", N=f"{400 * len(piles)} kN", Mx=f"{150 * len(piles)} kN-m")
    check = cap_of(job(piles, [post])).by_id.get("torsion")
    assert check is None or check.status == "pass"


def test_a_capping_beam_gets_links_and_bars_for_the_twist_of_its_staggered_piles():
    # Eight piles take 600 kN each, 0.2 m off the line. They alternate, and the ends take up what is left over.
    wall = {"name": "W", "start": ["0 m", "0 m"], "end": ["12 m", "0 m"], "pile_type": "P", "spacing": "1.5 m"}
    wall |= {"stagger": "400 mm", "width": "1100 mm", "depth": "900 mm", "fc": "30 MPa", "fy": "400 MPa"}
    result = results_of(job() | {"walls": [wall | {"loads": {"D": {"w": "400 kN/m"}}}]}).walls["W"]
    check, inside = result.by_id["torsion"], (1.1 - 6.5 * IN, 0.9 - 6.5 * IN)
    assert (check.status, printed(check, "T")) == ("pass", pytest.approx(120))
    needed = 120 * 2 * sum(inside) / (1.7 * 0.75 * math.prod(inside) * 400e3)
    least = (5 * ROOT * 0.99 - 25 * PSI * 1.1 * 2 * sum(inside)) / 400e3
    links, bars = result.schedule[-2:]
    assert printed(check, "A_l") == pytest.approx(max(needed, least))
    assert bars.bars.area >= max(needed, least)
    assert links.spacing[0] == pytest.approx(0.3)  # the usual spacing under 12 in; strength alone would allow 370 mm


@pytest.mark.parametrize(
    ("code", "options", "needed", "found"),
    [
        (ACI19, {"cover": "5 mm"}, 0.050, 0.005),
        (ACI19, {"cover": "50 mm", "embedment": "0 mm"}, 0.075, 0.050),
        (ACI19, {"effective_depth": "950 mm"}, 0.075, 0.0375),
        (EC2, {"cover": "30 mm"}, 0.035, 0.030),
    ],
)
def test_too_little_cover_fails(code, options, needed, found):
    check = cap_of(job(code=code, bars_x="12 T25", bars_y="12 T25", **{"effective_depth": None} | options)).by_id[
        "cover"
    ]
    assert (check.status, check.demand, check.capacity) == ("fail", pytest.approx(needed), pytest.approx(found))


@pytest.mark.parametrize(("embedment", "status"), [("50 mm", "fail"), ("3 in", "pass")])
def test_piles_are_embedded_three_inches(embedment, status):
    assert cap_of(job(embedment=embedment)).by_id["pile_embedment"].status == status


@pytest.mark.parametrize(("dowels", "status"), [("12 #11", "pass"), ("4 #4", "fail"), (None, "pass")])
def test_dowels_carry_the_load_that_the_concrete_cannot_bear(dowels, status):
    check = cap_of(job(columns=[column(N="8500 kN") | {"dowels": dowels}])).by_id["column_bearing"]
    assert (check.status, printed(check, "B_r")) == (status, pytest.approx(8287.5))
    assert not dowels or check.capacity == pytest.approx(
        8287.5 + 0.65 * 420e3 * {"12 #11": 18.72, "4 #4": 0.8}[dowels] * IN**2
    )


@pytest.mark.parametrize(
    ("code", "needed"), [(ACI14, (600 / 0.45 - 200) / (60e3 * PSI)), (EC2, (600 / 0.6 - 200) * 1.15 / 420e3)]
)
def test_a_lightly_loaded_column_needs_dowels_for_its_shear(code, needed):
    checks = cap_of(job(columns=[column(N="200 kN", Hx="600 kN")], code=code)).by_id
    assert (checks["column_dowels"].demand, checks["interface_shear"].demand) == pytest.approx((needed, 600))


def with_case(data, kind, where, **load):
    data["load_cases"].append({"name": "X", "kind": kind})
    data["columns"][0]["loads"]["X"] = load
    data["combinations"] += [{"name": f"X{each}", "kind": each, "factors": {"D": 1, "X": 1}} for each in where]
    return data


BOTH, PLATE = ("service", "strength"), {"plate": ["700 mm", "700 mm"]}
OPEN_ITEMS = {
    "anchor_rods": lambda: job(columns=[column(N="800 kN", My="200 kN-m") | PLATE]),
    "lightweight_concrete": lambda: job(settings={"concrete_unit_weight": "18 kN/m3"}),
    "cases_left_out": lambda: with_case(job(), "wind", ["strength"], My="100 kN-m"),
    "seismic_ties": lambda: with_case(job(settings={"sds": 0.45}), "seismic", BOTH, My="100 kN-m"),
    "torsion": lambda: twisted(ACI14, 70),
}


@pytest.mark.parametrize("item", OPEN_ITEMS)
@pytest.mark.parametrize("place", ["settings", "cap"])
def test_an_open_item_stops_the_pass_until_it_is_left_to_others(item, place):
    data = OPEN_ITEMS[item]()
    assert [(each.id, each.status) for each in cap_of(data).checks if each.status != "pass"] == [(item, "not computed")]
    (data["settings"] if place == "settings" else data["caps"][0])["by_others"] = {item: "Sheet S-12"}
    results = results_of(data)
    cap = as_json(results)["caps"]["F"]
    assert (cap["status"], [(each["id"], each["reason"]) for each in cap["by_others"]]) == (
        "pass",
        [(item, "Sheet S-12")],
    )
    assert "by others: Sheet S-12" in as_text(results)
    assert decode_project(encode_project(results.project), "job") == results.project


@pytest.mark.parametrize(
    "data",
    [
        job(columns=[column(N="800 kN", My="100 kN-m", Hx="20 kN") | PLATE], pile={"allowable_lateral": "50 kN"}),
        with_case(job(settings={"sds": 0.2}), "seismic", BOTH, My="100 kN-m"),
    ],
)
def test_an_item_that_does_not_arise_is_not_open(data):
    assert cap_of(data).status == "pass"


def test_a_failure_cannot_be_left_to_others_and_the_mark_is_pointed_out():
    results = results_of(job(bars_x="2 #4", settings={"by_others": {"flexure_x": "Somebody"}}))
    assert results.caps["F"].by_id["flexure_x"].status == "fail"
    assert [each.input.steps for each in results.notices if each.id == "unused_input"] == [("by_others",)]


def test_a_wall_thickness_on_a_solid_column_is_a_question():
    found = as_json(results_of(job(grid(2, 2, 3, 3), [column(size="2 m", N="2000 kN") | {"core_wall": "300 mm"}])))
    assert (found["status"], [need["path"] for need in found["needs"]]) == ("not computed", ["columns[0].shape"])


def test_one_run_lists_every_missing_input():
    data = job(
        [],
        [column("A", -0.3), column("B", 0.3)],
        fc=None,
        fy=None,
        pile={"allowable_compression": None},
        cap={"fill_depth": "300 mm"},
    )
    for post in data["columns"]:
        post |= {"size": None, "loads": {"D": {"N": "500 kN", "Hx": "10 kN"}}}
    assert {need["path"] for need in as_json(results_of(data))["needs"]} == {
        *(f"cap_types[0].{key}" for key in ("piles", "fc", "fy")),
        *(f"columns[{index}].size" for index in (0, 1)),
        *(f"pile_types[0].allowable_{key}" for key in ("compression", "lateral")),
        "caps[0].fill_unit_weight",
    }


def test_a_walls_missing_inputs_are_its_own():
    wall = {"name": "W", "start": ["0 m", "9 m"], "end": ["6 m", "9 m"], "pile_type": "P", "spacing": "1.5 m"}
    found = as_json(results_of(job() | {"walls": [wall | {"width": "700 mm", "depth": "600 mm"}]}))
    assert [need["path"] for need in found["needs"]] == ["walls[0].fc", "walls[0].fy"]


@pytest.mark.parametrize(
    ("data", "path"),
    [
        (job(settings={"national_annex": "UK"}), "settings.national_annex"),
        (job(code=EC2, settings={"size_effect": False}), "settings.size_effect"),
        (job(settings={"load_code": "ASCE 7-22"}), "settings.load_code"),
        (job(node_depth="200 mm"), "cap_types[0].node_depth"),
        (job(cap={"fill_unit_weight": "19 kN/m3"}), "caps[0].fill_unit_weight"),
        (job(columns=[column(N="9 kN") | PLATE | {"dowels": "4 #8"}]), "columns[0].dowels"),
        (job(columns=[column(N="9 kN") | {"shape": "round", "size": ["400 mm", "900 mm"]}]), "columns[0].size"),
    ],
)
def test_an_input_with_no_effect_is_named(data, path):
    notices = json.loads(json.dumps(as_json(results_of(data))["notices"]))
    assert [(each["path"], each["severity"]) for each in notices if each["id"] == "unused_input"] == [(path, "warning")]


def test_the_closing_list_holds_only_what_applies():
    plain, shaken = (
        " ".join(not_checked(results_of(data))) for data in (job(), with_case(job(), "seismic", BOTH, N="9 kN"))
    )
    assert not any(word in plain for word in ("Seismic", "iquefaction", "capping", "base plate", "Corrosion"))
    assert "Seismic" in shaken


def test_a_short_cap_on_one_row_of_piles_carries_its_whole_twist():
    posts = [column(name, x, 0, "300 mm", N="300 kN", Mx=f"{x * 300} kN-m") for name, x in (("A", -0.3), ("B", 0.3))]
    check = cap_of(job([(-0.75, 0), (0.75, 0)], posts)).by_id["torsion"]
    assert (check.status, check.demand) == ("not computed", pytest.approx(90))


@pytest.mark.parametrize("dowels", ["30 #11", None])
def test_dowels_over_8_percent_of_a_column_do_not_count(dowels):
    post = column(size="300 mm", N="4000 kN") | {"fc": "20 MPa", "dowels": dowels}
    check = cap_of(job(columns=[post])).by_id["column_dowels"]
    needed = (4000 - 0.65 * 0.85 * 20_000 * 0.09) / (0.65 * 420_000)
    assert (check.demand, check.capacity) == pytest.approx((needed, 0.08 * 0.09))


def test_a_deep_cap_is_not_asked_for_the_punching_steel_of_a_slab():
    assert "slab_minimum_steel" not in cap_of(job(columns=[column(N="6000 kN")], code=ACI19)).by_id


def test_axial_tension_lowers_the_aci_threshold_of_torsion():
    data = twisted(ACI14, 50)
    for post, pull in zip(data["columns"], (-600, 600), strict=True):
        post["loads"]["D"]["Hx"] = f"{pull} kN"
    threshold = 0.75 * ROOT * 0.8**2 / 3.6 * math.sqrt(1 - 600 / (4 * 0.8 * ROOT))
    assert cap_of(data).by_id["torsion"].capacity == pytest.approx(threshold)


def test_the_weight_beside_a_slanting_row_hogs_the_cap_over_the_row():
    # Each half is a triangle of 6.48 m², whose centroid is 3.6 / (3√2) m from the row.
    data = job([(at, at) for at in (-1.4, 0, 1.4)], settings={"concrete_unit_weight": "25 kN/m3"}, thickness="500 mm")
    data["cap_types"][0] |= {"effective_depth": "350 mm", "bars_x": "60 T25", "bars_y": "60 T25", "analysis": "rigid"}
    data["columns"][0]["loads"]["D"]["N"] = "10 kN"
    check = cap_of(data).by_id["skew_flexure"]
    assert check.demand == pytest.approx(12.5 * 6.48 * 1.2 / math.sqrt(2), rel=1e-4)
