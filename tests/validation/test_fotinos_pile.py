"""Fotinos, Design of Prestressed Concrete Pile Foundations (1974): the pile itself."""

import pytest

from pilegui.calc.formula.check import Status
from pilegui.calc.pile.handling import LIFTS
from pilegui.calc.pile.spiral import spiral_zones
from pilegui.model.piles import PileType
from tests.pile_support import KIP_FT, bent, checks_of, four, pile_of, published
from tests.support import FT, IN, KIP, PSI, printed
from tests.validation.sources import FOTINOS

PILE = published("fotinos-prestressed")
ALLOWABLE = FOTINOS.table(
    "Allowable loads of prestressed piles",
    "f′c is 6000 psi and the prestress 750 psi. The table follows with 1 in chamfers, and drops the fraction of a ton.",
    at="Table 2",
)
DETAILS = FOTINOS.table(
    "The 16 in pile, 90 ft long",
    "The paper's spiral of No. 5 gauge wire fails in PileGUI, since ACI 318-19 asks for W4.",
    at="Pile prestress",
)
STRESSES = FOTINOS.table(
    "The same pile under wind",
    "The moment is the 75 kip-ft that the paper assumes, and the prestress 750 psi. Compression is positive.",
    at="Lateral load analysis",
)


def with_750_psi(inches=16):
    """The paper's stresses use its target prestress, not that of the nine strands."""
    count = round(0.75 * (inches**2 - 2) / 0.153 / 150)
    strands = {"count": count, "effective_stress": f"{0.75 * (inches**2 - 2) / 0.153 / count} ksi"}
    return PILE | {"width": f"{inches} in", "strands": strands}


@pytest.mark.parametrize(
    ("inches", "in_paper", "tons"),
    [(10, 87, 87.1), (12, 126, 126.2), (14, 172, 172.4), (16, 225, 225.7), (18, 286, 286.2), (20, 353, 353.7)],
)
def test_table_2(inches, in_paper, tons):
    ours = pile_of(with_750_psi(inches)).values["structural_allowable"] / KIP / 2
    ALLOWABLE.compare(f"Allowable load, {inches} in square pile", "ton", ours, printed=in_paper, recomputed=tons)


def test_the_section_strands_and_dowels():
    pile = pile_of(PILE)
    values = pile.values
    assert pile.status is Status.PASS
    DETAILS.compare("Area of the section", "in²", values["section_area"] / IN**2, printed=254)
    DETAILS.compare("Section modulus", "in³", values["section_modulus"] / IN**3, printed=668, at="Pickup points")
    DETAILS.compare(
        "Force in a strand after losses", "kip", values["strand_force"] / KIP, printed=23.55, recomputed=23.56
    )
    DETAILS.compare(
        "Strands needed, before rounding", "strands", values["strands_needed"], printed=8.1, recomputed=8.09
    )
    DETAILS.compare("Strands provided", "strands", values["strand_count"], printed=9, tolerance=0)
    DETAILS.compare("Effective prestress", "psi", values["effective_prestress"] / PSI, printed=835, recomputed=834)
    DETAILS.compare("Least area of dowels", "in²", values["least_dowel_area"] / IN**2, printed=3.81, at="Pile dowels")


def test_the_spiral_has_three_pitches():
    zones = spiral_zones(PileType.model_validate(PILE), 90 * FT)
    expected = [
        ("first five turns", 1, 5 / 12),
        ("first third", 3, 30),
        ("middle third", 6, 60),
        ("last third", 3, 90 - 5 / 12),
        ("last five turns", 1, 90),
    ]
    for zone, (name, pitch, end) in zip(zones, expected, strict=True):
        DETAILS.compare(f"Pitch of the spiral's {name}", "in", zone.pitch / IN, printed=pitch)
        DETAILS.compare(f"Distance to the end of its {name}", "ft", zone.end / FT, recomputed=end)


def test_its_number_5_gauge_wire_is_now_too_light():
    assert checks_of(pile_of(PILE | {"spiral": {"diameter": "0.207 in"}}))["spiral"].status is Status.FAIL


def test_the_three_point_lift():
    values, lift, at = pile_of(PILE).values, LIFTS[3], "Pickup points"
    note = "The paper rounds the coefficient and the pile's weight."
    DETAILS.compare(
        "Moment in a three-point lift, over wL²", "", lift.coefficient, printed=0.0095, recomputed=0.00954, at=at
    )
    DETAILS.compare("Overhang in that lift, over L", "", lift.points[0], recomputed=0.138, at=at)
    DETAILS.compare(
        "Lifting moment with 50 % impact",
        "kip-ft",
        values["lift_moment_3"] / KIP_FT,
        printed=31.5,
        recomputed=31.6,
        at=at,
        note=note,
    )
    DETAILS.compare(
        "Bending stress in the lift", "psi", values["lift_stress"] / PSI, printed=565, recomputed=568, at=at, note=note
    )
    DETAILS.compare("Longest pile that lifts without tension", "ft", values["longest_pile"] / FT, printed=109, at=at)


def under_wind(kips):
    data = four(with_750_psi(), kips, {"Hx": "0.001 kip"})
    data["combinations"][0]["one_third_increase"] = True
    return bent(data, 75)


def test_the_least_axial_load_with_75_kip_ft():
    checks = under_wind(68)
    STRESSES.compare(
        "Greatest fibre stress under 68 kip", "psi", checks["pile_fibre_compression"].demand / PSI, printed=2365
    )
    least = printed(checks["pile_fibre_tension"], "f_net") / PSI
    STRESSES.compare("Least fibre stress under 68 kip", "psi", least, printed=-329, recomputed=-330)
    assert checks["pile_fibre_tension"].status is Status.PASS


def test_the_greatest_axial_load_with_75_kip_ft():
    checks = under_wind(356)
    compression, combined = checks["pile_fibre_compression"], checks["pile_combined_stress"]
    least = printed(checks["pile_fibre_tension"], "f_net") / PSI
    STRESSES.compare("Greatest fibre stress under 356 kip", "psi", compression.demand / PSI, printed=3499)
    STRESSES.compare("Least fibre stress under 356 kip", "psi", least, printed=805, recomputed=804)
    STRESSES.compare(
        "Allowable compression, with the one-third increase", "psi", compression.capacity / PSI, printed=3600
    )
    STRESSES.compare("Sum of the stress ratios, fa/Fa + fb/Fb", "", combined.demand, printed=1.287, recomputed=1.288)
    STRESSES.compare("Limit on that sum", "", combined.capacity, printed=1.33)
