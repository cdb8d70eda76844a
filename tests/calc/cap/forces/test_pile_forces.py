import math

import pytest

from tests.support import ACI14, EC2, KIP, SQUARE, cap_of, column, job, reactions, results_of

PAIR = [(-0.6, 0), (0.6, 0)]


def test_unsymmetric_group_keeps_its_product_of_inertia():
    cap = cap_of(job([(-0.6, -0.6), (0.6, -0.6), (-0.6, 0.6)], [column(N="1200 kN")]))
    assert reactions(cap) == pytest.approx([0, 600, 600], abs=1e-6)
    assert cap.by_id["pile_tension"].status == "pass"


@pytest.mark.parametrize(("allowable", "status"), [(None, "not computed"), ("4 tons", "fail"), ("5 tons", "pass")])
def test_eccentric_load_puts_a_pile_in_tension(allowable, status):
    piles, post = [(3, 2), (3, -2), (-3, -2), (-3, 2)], column(x=2, y=1, unit="ft", N="100 tons")
    cap = cap_of(job(piles, [post], unit="ft", pile={"allowable_tension": allowable}))
    assert [load / KIP / 2 for load in reactions(cap)] == pytest.approx([54.2, 29.2, -4.2, 20.8], abs=0.05)
    tension = cap.by_id["pile_tension"]
    assert (tension.status, tension.site.piles, tension.demand / KIP / 2) == (status, (2,), pytest.approx(25 / 6))


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"My": "300 kN-m"}, [-100, 100, -100, 100]),
        ({"Mx": "300 kN-m"}, [100, 100, -100, -100]),
        ({"Hx": "300 kN"}, [-100, 100, -100, 100]),
        ({"Hy": "300 kN"}, [-100, -100, 100, 100]),
    ],
)
def test_signs(load, expected):
    assert reactions(cap_of(job(columns=[column(**load)]))) == pytest.approx(expected)


def test_loads_stay_in_plan_axes_when_the_cap_turns():
    cap = cap_of(job(PAIR, [column(N="1000 kN", Mx="-120 kN-m")], cap={"rotation": "90 deg"}))
    assert reactions(cap) == pytest.approx([400, 600])
    assert cap.by_id["stability"].status == "pass"


@pytest.mark.parametrize(
    ("piles", "load", "moment"),
    [
        (PAIR, {"Mx": "50 kN-m"}, 50),
        (PAIR, {"Hy": "20 kN"}, 20),
        ([(-1.2, -1.2), (0, 0), (1.2, 1.2)], {"Mx": "30 kN-m", "My": "30 kN-m"}, 30 * math.sqrt(2)),
        ([(0, 0)], {"Mx": "30 kN-m", "My": "40 kN-m"}, 50),
        ([(0, 0)], {"Mz": "10 kN-m"}, 10),
        ([(-0.6, 0.1), (0.6, 0.1)], {}, 90),
    ],
)
@pytest.mark.parametrize("restraint", ["none", "tie beam", "pile heads"])
def test_a_moment_with_no_modelled_path_never_passes(piles, load, moment, restraint):
    cap = cap_of(job(piles, [column(N="900 kN", **load)], cap={"restraint": restraint}))
    check = cap.by_id["stability"]
    assert (check.status, check.demand) == ("fail" if restraint == "none" else "not computed", pytest.approx(moment))
    assert cap.values.get("restraint_moment") == (None if restraint == "none" else pytest.approx(moment))


def test_tolerance_is_taken_in_the_worst_direction_at_110_percent():
    cap = cap_of(job(settings={"pile_tolerance": "75 mm"}, pile={"allowable_compression": "505 kN"}))
    # The diagonal is worst: ΔR = 2000 × 0.075 / (2 × 0.75√2).
    check = cap.by_id["displaced_compression"]
    assert (check.demand, check.capacity) == pytest.approx((500 + 150 / (1.5 * math.sqrt(2)), 555.5))
    assert (cap.by_id["pile_compression"].status, check.status) == ("pass", "fail")
    assert reactions(cap) == pytest.approx([500] * 4)


@pytest.mark.parametrize(("code", "tolerance"), [(ACI14, 0.0762), (EC2, 0.075)])
def test_two_piles_need_bracing_for_the_default_tolerance(code, tolerance):
    check = cap_of(job(PAIR, code=code, settings={"pile_tolerance": None})).by_id["bracing"]
    assert (check.status, check.demand) == ("fail", pytest.approx(2000 * tolerance))


def test_horizontal_load_and_torsion_are_shared():
    post = column(N="2000 kN", Hx="80 kN", Mz="90 kN-m")
    # Σr² = 4.5 m², so the torsion adds 15 kN each way to the 20 kN share.
    check = cap_of(job(columns=[post], pile={"allowable_lateral": "35 kN"})).by_id["pile_lateral"]
    assert (check.demand, check.status) == (pytest.approx(math.hypot(35, 15)), "fail")
    assert cap_of(job(columns=[post])).by_id["pile_lateral"].status == "not computed"


def test_one_third_increase_only_where_the_combination_allows_it():
    data = job(pile={"allowable_compression": "450 kN"})
    assert cap_of(data).by_id["pile_compression"].status == "fail"
    data["combinations"][0]["one_third_increase"] = True
    assert cap_of(data).by_id["pile_compression"].utilisation == pytest.approx(500 / 600)
    data["combinations"].append({"name": "S2", "kind": "service", "factors": {"D": 0.95}})
    assert cap_of(data).by_id["pile_compression"].combination == "S2"


@pytest.mark.parametrize(("height", "submerged"), [("0.4 m", 0.4), ("5 m", 1.0)])
def test_water_partway_up_the_cap(height, submerged):
    cap = cap_of(job(settings={"concrete_unit_weight": "25 kN/m3"}, cap={"water_height": height}))
    dry = 2000 + 25 * 2.3**2
    assert sum(reactions(cap, "S, high water")) == pytest.approx(dry - 9.81 * submerged * 2.3**2)
    assert cap.by_id["pile_compression"].demand == pytest.approx(dry / 4)


def test_spacing_and_edge_distance():
    checks = cap_of(job([*SQUARE, (0, 0.6)], edge="250 mm")).by_id
    assert (checks["pile_spacing"].status, checks["pile_spacing"].capacity) == (
        "fail",
        pytest.approx(math.hypot(0.75, 0.15)),
    )
    assert (checks["edge_distance"].status, checks["edge_distance"].demand) == ("fail", pytest.approx(0.2 + 0.1016))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data["cap_types"][0].update(piles=[]),
        lambda data: data["cap_types"][0].update(fc=None),
        lambda data: data["cap_types"][0].update(fy="900 MPa"),
        lambda data: data["cap_types"][0].update(edge="100 mm"),
        lambda data: data["cap_types"][0].update(outline="drawn"),
        lambda data: data["pile_types"][0].update(allowable_compression=None),
        lambda data: data["pile_types"][0].update(allowable_compression="0 kN"),
        lambda data: data["columns"][0].update(size=None),
        lambda data: data["columns"][0].update(x="5 m"),
        lambda data: data["columns"].append(column("C2", N="5 kN")),
        lambda data: data["combinations"].pop(0),
        lambda data: data["combinations"].pop(1),
        lambda data: data["caps"][0].update(fill_depth="1 m"),
        lambda data: data["caps"][0].update(surcharge="5 kPa"),
        lambda data: data["caps"].clear(),
        lambda data: data.clear(),
        lambda data: (
            data["load_cases"].append({"name": "W", "kind": "wind"}),
            data["columns"][0]["loads"].update(W={"N": "1 kN"}),
        ),
    ],
)
def test_a_missing_input_or_a_load_with_no_path_is_never_a_pass(spoil):
    data = job()
    assert results_of(data).status == "pass"
    spoil(data)
    assert results_of(data).status != "pass"
