"""A small move of a column or a pile changes shear and punching by little. Values are hand arithmetic."""

import numpy as np
import pytest

from pilegui.calc.cap.forces.factored_forces import factored_cap
from pilegui.calc.cap.geometry.cuts import cuts_on
from pilegui.calc.cap.geometry.layout import turning
from pilegui.calc.cap.sections.column_perimeters import column_faces
from pilegui.calc.cap.sections.openings import openings
from pilegui.calc.cap.sections.perimeter import Perimeter
from pilegui.calc.cap.sections.shear_cuts import lacks_a_strut
from pilegui.calc.cap.topics import SECTIONAL_SHEAR
from pilegui.calc.codes.en1992.perimeters import control_perimeters
from pilegui.model.patterns import grid
from tests.support import ACI14, EC2, cap_of, column, job, points, printed


def beside_a_notch(code, gap):
    """An L whose inner corner is at (-edge, -0.3), with the first perimeter's side a gap short of that edge."""
    edge = 0.25 + (1.7 if code == EC2 else 0.425) + gap
    corners = points(
        [
            (-5, -4),
            (5, -4),
            (5, 5),
            (-edge, 5),
            (-edge, -0.3 if code == ACI14 else -2),
            (-5, -0.3 if code == ACI14 else -2),
        ]
    )
    piles = [(-4.4, -3.4), (4.4, -3.4), (4.4, 4.4), (0, 4.4)]
    post = column(N="2000 kN", My="-200 kN-m")
    return cap_of(job(piles, [post], code, outline="drawn", corners=corners)).by_id


def test_a_perimeter_runs_out_to_a_re_entrant_corner():
    # Of a square of 1.35 m, the 0.975 m above the corner is lost, and two legs of 0.05 m are gained.
    check = beside_a_notch(ACI14, 0.05)["column_punching"]
    assert printed(check, "b_o") == pytest.approx(4 * 1.35 - 0.975 + 2 * 0.05, rel=1e-4)


@pytest.mark.parametrize(("code", "name"), [(ACI14, "column_punching"), (EC2, "control_punching")])
def test_punching_does_not_jump_as_the_perimeter_reaches_the_edge_beside_a_notch(code, name):
    short, past = (beside_a_notch(code, gap)[name].utilisation for gap in (0.001, -0.001))
    assert short == pytest.approx(past, rel=0.01)


@pytest.mark.parametrize("past_the_face", [-0.001, 0.001])
def test_a_pile_off_one_face_does_not_shorten_the_span_from_the_next(past_the_face):
    # The middle piles stand 0.35 m off the y faces and on the line of an x face. The others are 0.75 m off the x faces.
    piles = [(x, y) for x in (-1, 0.25 + past_the_face, 1) for y in (-0.6, 0.6)]
    check = cap_of(job(piles)).by_id["deep_punching"]
    assert (printed(check, "w_x"), printed(check, "w_y")) == pytest.approx((0.75, 0.35))


@pytest.mark.parametrize(("inside", "share"), [(-0.001, 1), (0.001, 0.99), (0.05, 0.5), (0.2, 0)])
def test_a_pile_takes_the_moment_of_an_opened_perimeter_by_degrees(inside, share):
    # The ring's sides are 0.675 m from the column's centre, and a quarter of the pile is 0.1 m.
    piles = [(-0.7, 0.675 - inside), (-0.7, 2.5), (-0.7, -2.5), (4, 2.5), (4, -2.5)]
    (face,) = column_faces(cap_of(job(piles, pile={"width": "400 mm"}, edge="400 mm")).layout)
    (opened,) = openings(face.grown(0.425, rounded=False), face)
    assert opened.moment_share == pytest.approx(share)


@pytest.mark.parametrize("code", [ACI14, EC2])
def test_a_cap_spans_across_a_neck_that_none_of_its_edges_follows(code):
    # Two squares overlap at a corner. Turned by 45°, the neck lies along y, and must be checked no less.
    corners = [(-0.8, -3.4), (-0.8, -0.8), (-3.4, -0.8), (-3.4, 3.4), (0.8, 3.4), (0.8, 0.8), (3.4, 0.8), (3.4, -3.4)]
    piles = [(2.6, -2.6), (2.6, 0), (0, -2.6), (0, 2.6), (-2.6, 0), (-2.6, 2.6)]

    chamfered = [corners[0], (-0.8, -0.82), (-0.82, -0.8), *corners[2:]]

    def shear(degrees, corners=corners):
        turn = turning(degrees)
        post = column(N="3000 kN") | {"shape": "round"}
        cap = job((piles @ turn).tolist(), [post], code, outline="drawn", corners=points((corners @ turn).tolist()))
        return max(check.demand / printed(check, "b") for check in cap_of(cap).checks if check.topic in SECTIONAL_SHEAR)

    assert shear(0) == pytest.approx(shear(45), rel=0.02)
    assert shear(0, chamfered) == pytest.approx(shear(45), rel=0.03)


def test_a_pile_ceases_to_load_a_plane_by_degrees_as_its_own_plane_passes_under_the_column():
    # The middle piles' plane is 0.3 × 0.4 m inside their centres, so it is at the column's face when x is 0.37 m.
    def crushing(x):
        piles = [(at, y) for at in (-1, x, 1) for y in (-0.6, 0.6)]
        return cap_of(job(piles, code=EC2, pile={"width": "400 mm"})).by_id["shear_crushing_x"].demand

    assert crushing(0.3695) == pytest.approx(crushing(0.3705), rel=0.02)
    assert crushing(0.32) < 0.9 * crushing(0.37)


def test_a_pile_that_loads_a_plane_in_part_keeps_its_reduction():
    # The piles are widely spaced, and 0.4 × 0.8 of each loads the plane at the column's face. Their strips cover
    # the cap, so the factor of 0.25 applies to that part of 1,000 kN.
    piles = grid(2, 1, 2 * (1 + 0.12 - 0.024), 1)
    post = column(N="2000 kN") | {"size": ["2000 mm", "400 mm"]}
    check = cap_of(job(piles, [post], EC2, pile={"width": "400 mm"})).by_id["one_way_shear_x"]
    assert check.demand == pytest.approx(0.25 * 0.4 * (0.096 / 0.12) * 1000, rel=0.01)


def test_a_pile_relieves_a_skew_column_only_inside_its_true_perimeter():
    # At 45° the piles are 0.75 × √2 = 1.06 m from the centre, square to its faces. The perimeter is at 0.675 m, so
    # each is more than its half width outside.
    post = column(N="2000 kN") | {"rotation": "45 deg"}
    check = cap_of(job(grid(2, 2, 1.5, 1.5), [post], ACI14, pile={"width": "400 mm"})).by_id["column_punching"]
    assert printed(check, "V") == pytest.approx(2000)


def test_a_perimeter_that_is_opened_to_an_edge_keeps_a_skew_columns_piles_outside():
    # The square of 0.675 m, turned by 45°, slides along −x. The piles on the +x side stay 1.06 − 0.675 m outside it.
    post = column(N="2000 kN") | {"rotation": "45 deg"}
    layout = cap_of(job(grid(2, 2, 1.5, 1.5), [post], ACI14, pile={"width": "400 mm"})).layout
    opened = Perimeter(layout, (0,), np.array((-9, -0.675)), np.array((0.675, 0.675)))
    assert opened.piles_outside[layout.piles[:, 0] > 0] == pytest.approx(0.75 * 2**0.5 - 0.675)


def test_a_column_ceases_to_give_a_strut_by_degrees_as_a_cut_passes_through_it():
    # The cuts lie at the pushing column's far face, its centre, half way to its near face, and that face.
    posts = [column("A", -1, N="-300 kN"), column("B", 0.5, N="3000 kN")]
    cap = cap_of(job(grid(2, 2, 4, 1.5), posts))
    at = np.array([0.75, 0.5, 0.375, 0.25])
    cuts = cuts_on(cap.layout, np.array([(1.0, 0.0)] * 4), at, np.full((4, 2), 0.25))
    part = lacks_a_strut(factored_cap(cap.layout, cap.actions, cap.forces), cuts, np.ones((1, 4)))
    assert part[0] == pytest.approx([0, 0, 0.5, 1])


def near_an_edge(x):
    """A column near the -y edge. A pile at x from it is level with the leg that runs to that edge, 1.95 m from it."""
    piles = [(-x, -1.6), (x, -1.6), (0, -1.6), (-4, -1.6), (4, -1.6), (-4, 5), (4, 5)]
    return cap_of(job(piles, code=EC2, edge="500 mm"))


def test_control_punching_does_not_jump_as_a_pile_crosses_the_leg_of_an_opened_perimeter():
    inside, outside = (near_an_edge(x).by_id["control_punching"].utilisation for x in (1.949, 1.951))
    assert inside == pytest.approx(outside, rel=0.02)


def test_an_opened_control_perimeter_is_drawn_to_each_pile_beside_its_legs():
    # The pile is 1.55 m from the line of the column's side, and its plane is 0.3 widths nearer.
    cap = near_an_edge(1.8)
    batches = control_perimeters(factored_cap(cap.layout, cap.actions, cap.forces), 0.85)
    opened = [a for batch in batches for a, ring in zip(batch.offsets, batch.rings, strict=True) if not ring.is_closed]
    assert pytest.approx(1.55 - 0.12) in opened
