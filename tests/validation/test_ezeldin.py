"""Ezeldin, Pile Foundations, examples 4C.1 to 4C.4."""

import pytest

from tests.support import IN, KIP, PSI, cap_of, example, printed, reactions, results_of
from tests.validation.sources import EZELDIN

PILES = EZELDIN.table("Single piles", "Round piles 12 in wide. The paper takes π as 3.14.")
CAP = EZELDIN.table(
    "A cap on fifteen piles",
    "The cap is 180 × 108 × 48 in, under a 28 in column. Its weight is left out of the factored loads, as in the "
    "paper.",
    at="Example 4C.4",
)


@pytest.mark.parametrize(
    ("number", "soil", "in_paper", "recomputed"),
    [
        (1, "sand", (129.871, 19.965, 49.945), (130.07, 19.98, 50.02)),
        (2, "clay", (83.21, 5.652, 35.545), (83.25, 5.655, 35.56)),
        (3, "silt", (98.001, 8.378, 35.46), (98.22, 8.407, 35.54)),
    ],
)
def test_single_piles(number, soil, in_paper, recomputed):
    (pile,) = results_of(example(f"ezeldin-4c{number}")).subjects.values()
    names = {
        "shaft_resistance": "Shaft resistance",
        "toe_resistance": "Toe resistance",
        "allowable_compression": "Allowable load",
    }
    note = "The paper has an effective stress of 1334 psf at 15 ft, for 1338." if soil == "silt" else ""
    for (key, name), theirs, right in zip(names.items(), in_paper, recomputed, strict=True):
        PILES.compare(
            f"{name} in {soil}",
            "kip",
            pile.values[key] / KIP,
            printed=theirs,
            recomputed=right,
            at=f"Example 4C.{number}",
            note=note,
        )


def weightless(**cap_type):
    """The paper leaves the cap's weight out of the factored loads."""
    data = example("ezeldin-4c4")
    data["settings"]["concrete_unit_weight"] = "0 pcf"
    data["caps"] = [{"name": "F1", "type": "PC15", "columns": ["C1"]}]
    data["cap_types"][0] |= cap_type
    return cap_of(data)


def test_service_load_includes_cap_fill_slab_and_surcharge():
    cap = cap_of(example("ezeldin-4c4"))
    note = "The paper gives it in two parts: 91.1 kip from the column, and 8.1 kip of cap, fill, slab and surcharge."
    CAP.compare(
        "Greatest service load on a pile",
        "kip",
        cap.by_id["pile_compression"].demand / KIP,
        recomputed=91.11 + 8.06,
        note=note,
    )
    assert cap.status == "pass"


def test_factored_rows():
    loads = reactions(weightless(), "1.4D+1.7L")[4::-1]
    expected = [(143.6, 143.56), (134.8, 134.78), (126, 126), (117.2, 117.22), (108.4, 108.44)]
    for row, (load, (theirs, right)) in enumerate(zip(loads, expected, strict=True), 1):
        CAP.compare(f"Factored load on a pile of row {row}", "kip", load / KIP, printed=theirs, recomputed=right)


def test_one_way_shear():
    check = weightless().by_id["one_way_shear_x"]
    CAP.compare("One-way shear, Vu", "kip", check.demand / KIP, printed=430.8, recomputed=430.7)
    CAP.compare("One-way shear strength, Vc", "kip", printed(check, "V_c") / KIP, printed=601, recomputed=601.1)
    CAP.compare("One-way design strength, φVc", "kip", check.capacity / KIP, recomputed=0.85 * 601.1)


def test_column_punching_counts_piles_on_the_perimeter_by_half():
    check = weightless().by_id["column_punching"]
    note = (
        "The paper counts the piles on the perimeter in full, to be conservative. ACI 318's rule counts half of each."
    )
    CAP.compare(
        "Punching shear at the column, Vu", "kip", printed(check, "V") / KIP, printed=1764, recomputed=1260, note=note
    )
    CAP.compare("Punching strength at the column, Vc", "kip", printed(check, "V_c") / KIP, printed=3206)
    # By hand: J = 44·72³/6 + 72·44³/6 + 44·72³/2 = 11.97e6 in⁴, and 0.4 × 790 kip·ft acts 36 in from the centroid.
    stress = 1260e3 / (288 * 44) + 0.4 * 790 * 12e3 * 36 / 11.97e6
    CAP.compare("Punching stress at the column, with its moment", "psi", check.demand / PSI, recomputed=stress)


def test_pile_punching_inside_the_cap_and_at_its_corner():
    inside, corner = weightless(edge="10 ft").by_id["pile_punching"], weightless().by_id["pile_punching"]
    note = "The paper uses the wrong perimeter. At d/2 from the pile it is π × 56 in."
    CAP.compare(
        "Punching strength at an interior pile, Vc",
        "kip",
        printed(inside, "V_c") / KIP,
        printed=1258,
        recomputed=1958,
        note=note,
    )
    CAP.compare("Punching shear at a corner pile, Vu", "kip", corner.demand / KIP, printed=143.6, recomputed=143.56)
    CAP.compare(
        "Punching perimeter of a corner pile", "in", printed(corner, "b_o") / IN, recomputed=3.14159 * 56 / 4 + 2 * 18
    )


def test_flexure_and_minimum_steel():
    checks = weightless().by_id
    long, short = checks["flexure_x"], checks["flexure_y"]
    CAP.compare("Moment the long way, Mu", "kip-in", long.demand / KIP / IN, printed=33_900, recomputed=33_874)
    note = "The paper slips in its product: 630 kip × 22 in is 13,860 kip-in."
    CAP.compare(
        "Moment the short way, Mu", "kip-in", short.demand / KIP / IN, printed=11_000, recomputed=13_860, note=note
    )
    note = "The paper rounds 200/fy to 0.0033."
    for axis, way, theirs, right in (("x", "long", 15.68, 15.84), ("y", "short", 26.1, 26.4)):
        area = checks[f"minimum_steel_{axis}"].demand / IN**2
        CAP.compare(f"Minimum steel the {way} way", "in²", area, printed=theirs, recomputed=right, note=note)
    # With 16 in² of steel, the stress block is 2.614 in deep.
    strength = 0.9 * 16 * 60 * (44 - 2.614 / 2)
    CAP.compare(
        "Bending strength the long way with 16 in², φMn", "kip-in", long.capacity / KIP / IN, recomputed=strength
    )
