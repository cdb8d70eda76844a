"""Fotinos, Design of Prestressed Concrete Pile Foundations (PCI Journal, 1974): the footings."""

import pytest

from tests.calc.building.test_site import wall_of
from tests.support import FT, IN, KIP, PSI, cap_of, column, example, job, printed, reactions
from tests.validation.sources import FOTINOS

FOOTING = FOTINOS.table(
    "The typical interior footing",
    "Six 16 in piles under an 11 × 7 ft cap, with d = 48 in. The cap's weight is left out of the factored loads, "
    "and the moments allow for piles 6 in out of place, as in the paper.",
)
WALL = FOTINOS.table("The perimeter wall and its footings", "The piles are allowed 200 tons each.")


def footing(**cap_type):
    """Weightless, as the paper's factored loads are."""
    data = example("fotinos-interior")
    data["settings"]["concrete_unit_weight"] = "0 pcf"
    data["cap_types"][0] |= cap_type
    return cap_of(data)


def test_six_piles_carry_the_service_load():
    data = example("fotinos-interior")
    data["settings"]["concrete_unit_weight"] = f"{80_000 / (11 * 7 * 56 / 12)} pcf"  # the paper's 80 kip footing
    needed = cap_of(data).by_id["pile_compression"].utilisation * 6
    FOOTING.compare("Piles needed, before rounding", "piles", needed, printed=5.75, at="Number of piles")


def test_factored_pile_load_and_punching():
    cap = footing()
    loads = reactions(cap, "1.4D+1.7L")
    assert len(loads) == 6
    for name, load in (("Least", min(loads)), ("Greatest", max(loads))):
        FOOTING.compare(f"{name} factored load on a pile", "kip", load / KIP, printed=561, at="Moment steel")
    # The paper counts the four outer piles in full. They are 15 in outside the section, so that holds here too.
    stress = cap.by_id["column_punching"].demand / 0.85 / PSI
    FOOTING.compare("Punching stress at the column, Vu/φbd", "psi", stress, printed=176, at="Punching shear")


def test_moments_with_six_inches_of_tolerance():
    checks, at = footing().by_id, "Moment steel"
    long, short = checks["flexure_x"], checks["flexure_y"]
    FOOTING.compare("Moment the long way, Mu", "kip-ft", long.demand / KIP / FT, printed=3640, recomputed=3646, at=at)
    note = "The paper slips in its product: 3 × 561 kip × 1.25 ft is 2104 kip-ft."
    FOOTING.compare(
        "Moment the short way, Mu", "kip-ft", short.demand / KIP / FT, printed=1683, recomputed=2104, at=at, note=note
    )
    FOOTING.compare(
        "Steel needed the long way", "in²", printed(long, "A_s,req") / IN**2, printed=17.5, recomputed=17.56, at=at
    )
    least, note = checks["minimum_steel_y"].demand / IN**2, "The paper rounds 200/fy to 0.0033."
    FOOTING.compare("Minimum steel the short way", "in²", least, printed=20.91, recomputed=21.1, at=at, note=note)


def test_centre_band():
    area, note = (
        footing().by_id["centre_band"].demand / IN**2,
        "The paper takes the band's share of 21 in². Its 16.3 in² is scaled here to 21.1 in².",
    )
    FOOTING.compare(
        "Steel in the centre band",
        "in²",
        area,
        printed=16.34,
        recomputed=16.3 * 21.1 / 21,
        at="Steel distribution",
        note=note,
    )


@pytest.mark.parametrize(("size", "in_paper", "length"), [(11, 59, 59.2), (10, 48, 48.2), (9, 38, 37.9)])
def test_development_length(size, in_paper, length):
    ours = footing(bars_x=f"12 #{size}", bar_ends="straight").by_id["development_x"].demand / IN
    FOOTING.compare(
        f"Development length of a No. {size} bar",
        "in",
        ours,
        printed=in_paper,
        recomputed=length,
        at="Development length",
    )


def test_zero_sectional_shear_is_not_enough():
    cap = footing()
    FOOTING.compare(
        "One-way shear at d from the column",
        "kip",
        cap.by_id["one_way_shear_x"].demand / KIP,
        recomputed=0,
        at="Beam shear",
    )
    deep = cap.by_id["deep_shear_x"]
    FOOTING.compare("One-way shear at the column's face, Vu", "kip", deep.demand / KIP, printed=1122, at="Beam shear")
    # By hand: m = 39/48; v = (48/39)(3.5 − 2.5m)(1.9 + 0.1/m) = 3.657 √f′c, on 84 × 48 in.
    strength = 0.85 * 3.657 * 4000**0.5 * 84 * 48 / 1000
    note = "The paper deepens the cap until no pile is beyond d, and has no deep-cap check. Its footing fails CRSI's."
    FOOTING.compare(
        "CRSI's strength at the column's face, φVc", "kip", deep.capacity / KIP, recomputed=strength, note=note
    )
    assert cap.status == "fail"


def test_wall():
    unsheared = wall_of(increase=True, loads={"D": {"w": "65.2 kip/ft"}})
    note = (
        "The paper leaves out the moment of the wall's shear about the pile heads, and so does this row. It adds 1 % "
        "to the load."
    )
    WALL.compare(
        "Greatest spacing of the piles under wind",
        "ft",
        unsheared.values["greatest_spacing"] / FT,
        printed=8.16,
        at="Perimeter wall footing",
        note=note,
    )
    shear = wall_of(increase=True).by_id["pile_lateral"].demand / KIP
    WALL.compare("Shear on each of 14 piles", "kip", shear, printed=26.4, at="Lateral load analysis")


@pytest.mark.parametrize(
    ("at", "load", "in_paper", "piles"),
    [("Perimeter wall footing", 713, 1.78, 1.78), ("Footing at transfer beam", 1062, 2.65, 2.66)],
)
def test_mullion_and_transfer_footings(at, load, in_paper, piles):
    cap = cap_of(job(columns=[column(N=f"{load} kip")], pile={"allowable_compression": "200 tons"}))
    needed = 4 * cap.by_id["pile_compression"].utilisation
    WALL.compare(
        f"Piles needed for {load} kip, before rounding", "piles", needed, printed=in_paper, recomputed=piles, at=at
    )
