"""Published examples of single piles under lateral load, and closed forms."""

import math

import numpy as np
import pytest

from pilegui.calc.lateral.curves import Place, sand_coefficients, springs_at
from pilegui.calc.lateral.reese_matlock import coefficients
from pilegui.model.soil import Layer
from pilegui.units.kinds import INCH
from tests.calc.lateral.projects import PIPE, PIPE_EI, in_ground, lateral
from tests.support import FT, KIP, results_of
from tests.validation.sources import BROMS, COM624P, DAS, GEC_9, GEC_12, INDEPENDENT, MICROPILE_MANUAL, REESE_MATLOCK

API_PIPE = INDEPENDENT.table(
    "A 610 mm steel pipe in API sand",
    "The pipe is 20 m long with a free head, in sand with φ = 35°. The values are from an independent p-y solver, "
    "which is not in the repository. The open package openpile 1.0.3 is reported to agree with them within 0.6 %.",
    tolerance=0.01,
    why="two nonlinear solvers differ in their meshes and in when they stop iterating.",
)
API_SAND = INDEPENDENT.table(
    "Coefficients of the API sand curve",
    "They are worked from the formulas as the open package openpile gives them.",
    tolerance=0.001,
)
HETENYI = INDEPENDENT.table(
    "Hetényi's beam on uniform springs",
    "The same pipe stands on springs of 20 MPa. The references are his closed forms for a long beam.",
    tolerance=0.002,
)
MICROPILE_TABLE = MICROPILE_MANUAL.table(
    "A micropile in sand, by LPILE 4",
    "The pile is 197 mm wide, in Reese's static sand, under 44.5 kN of shear and 1423 kN of compression.",
    at="Appendix E, problem 2",
    tolerance=0.03,
    why="the deflections are printed to two figures, and two inputs are inferred. EI is that of the casing with "
    "uncracked grout, and 50 % fixity is taken as half the fixed head's moment.",
)
STIFF_CLAY_PILE = COM624P.table(
    "An H pile in stiff clay",
    "The head is free, under 39 kip of compression.",
    at="Example 1",
    tolerance=0.01,
    why="the results are printed to three figures, by a nonlinear solver with a mesh of its own.",
)
STIFF_CLAY_CURVES = COM624P.table("Its p-y curves", at="Example 1", tolerance=1e-4)
DRILLED_SHAFT = GEC_9.table(
    "A 54 in drilled shaft in sand over soft clay, by LPILE",
    at="Example B.1",
    tolerance=0.015,
    why="LPILE cracks the shaft, and PileGUI's is uncracked.",
)
CYCLIC_SAND = GEC_12.table(
    "An HP 12x74 in Reese's cyclic sand, by LPILE",
    "Table D-20 has a p-multiplier of 0.9, and table D-21 of 0.625. The test applies it by dividing EI and the loads. "
    "No k is typed: it follows from the sands' densities.",
    tolerance=0.01,
    why="the stiffness of 29,000 ksi × 569 in⁴, the fixed head and the 100 cycles are inferred, and the curve's "
    "coefficients are read from charts.",
)
BROMS_CLAY = BROMS.table(
    "A short pile in clay",
    "It is from appendix A of Reese's book on laterally loaded piles, in a poor scan (Scribd document 283751585). The "
    "book's equation for the load is legible, and its answer and the clay's strength are not. A strength of 47.9 "
    "kPa gives that equation.",
    at="Appendix A",
    tolerance=0.001,
)
BROMS_SAND = BROMS.table(
    "A 400 mm pile in sand",
    "It is from a student's worksheet (Studylib document 25845888).",
    at="The worksheet",
    tolerance=0.001,
)
DAS_LATERAL = DAS.table("Lateral load on a 254 mm pile in sand", at="Example 11.7")
HEAD_COEFFICIENTS = REESE_MATLOCK.table(
    "Coefficients at the head", "L/T is the pile's length over its stiffness length.", at="Textbook tables"
)


MICROPILE = {"width": "196.85 mm", "length": "12.19 m", "head_depth": "0.305 m", "bending_stiffness": "8107 kN-m2"}
REESE = {"soil": "sand", "py_curve": "Reese sand"}
FHWA_SAND = (
    REESE | {"bottom": "3.353 m", "phi": "32 deg", "unit_weight": "18.838 kN/m3", "k": "24430 kN/m3"},
    REESE | {"phi": "30 deg", "unit_weight": "17.644 kN/m3", "k": "16287 kN/m3"},
)
COM624P_CLAY = {"soil": "clay", "py_curve": "stiff clay", "su": "14 psi", "unit_weight": "119.232 pcf", "eps50": 0.007}


@pytest.mark.parametrize(
    ("load", "deflection", "moment"), [(100, 5.76, 139.0), (200, 15.07, 329.7), (300, 30.57, 590.0)]
)
def test_steel_pipe_in_api_sand(load, deflection, moment):
    case = lateral(PIPE | {"fy": "345 MPa", "deflection_limit": "40 mm"}, H=f"{load} kN")
    API_PIPE.compare(
        f"Head deflection under {load} kN", "mm", case.values["head_deflection"] * 1000, recomputed=deflection
    )
    API_PIPE.compare(f"Greatest moment under {load} kN", "kN·m", case.values["max_moment"], recomputed=moment)
    assert case.status == "pass"


@pytest.mark.parametrize(("head", "deflection", "moment"), [("fixed", 3.3, 37.3), ("partly fixed", 8.4, 27.2)])
def test_lpile_micropile_of_fhwa_nhi_05_039(head, deflection, moment):
    values = lateral(MICROPILE, FHWA_SAND, head=head, H="44.482 kN", N="1423.4 kN").values
    held = "a fixed head" if head == "fixed" else "50 % fixity"
    MICROPILE_TABLE.compare(f"Head deflection with {held}", "mm", values["head_deflection"] * 1000, printed=deflection)
    MICROPILE_TABLE.compare(f"Greatest moment with {held}", "kN·m", values["max_moment"], printed=moment)


@pytest.mark.parametrize(("load", "deflection", "moment"), [(20, 0.145, 661), (40, 0.623, 1740)])
def test_h_pile_in_stiff_clay_of_com624p(load, deflection, moment):
    pile = {"width": "14.7 in", "length": "300 in", "bending_stiffness": f"{29_000 * 904 / 144} kip-ft2"}
    values = lateral(pile, [COM624P_CLAY], H=f"{load} kip", N="39 kip").values
    STIFF_CLAY_PILE.compare(
        f"Head deflection under {load} kip", "in", values["head_deflection"] / INCH, printed=deflection
    )
    STIFF_CLAY_PILE.compare(
        f"Greatest moment under {load} kip", "kip-in", values["max_moment"] / (KIP * INCH), printed=moment
    )


@pytest.mark.parametrize(
    ("depth", "first", "last"), [(20, 395.17, 777.69), (60, 558.06, 1098.26), (150, 924.57, 1819.55)]
)
def test_stiff_clay_curves_of_com624p(depth, first, last):
    layer = Layer(bottom="9 m", **COM624P_CLAY)
    at = np.array([[depth * INCH], [layer.unit_weight * depth * INCH], [layer.su], [0]])
    found = springs_at(Place("", layer, *at, 14.7 * INCH, 1)).reaction(np.array([[0.2744], [5.145]]) * INCH)
    for y, ours, theirs in zip((0.2744, 5.145), 1000 * found[:, 0] * INCH / KIP, (first, last), strict=True):
        STIFF_CLAY_CURVES.compare(f"Soil reaction {depth} in deep, at y = {y} in", "lb/in", ours, printed=theirs)


def test_lpile_drilled_shaft_of_gec_9():
    pile = {"width": "54 in", "length": "45 ft", "free_length": "1.5 ft", "fc": "4000 psi"}
    sand = REESE | {"phi": "30 deg"}
    layers = [
        sand | {"bottom": "13.5 ft", "unit_weight": "115 pcf", "k": "90 pci"},
        sand | {"bottom": "28.5 ft", "unit_weight": "52.6 pcf", "k": "60 pci"},
        {"soil": "clay", "bottom": "38.5 ft", "unit_weight": "47.6 pcf", "su": "300 psf", "eps50": 0.02},
        sand | {"unit_weight": "57.6 pcf", "k": "80 pci"},
    ]
    factored = lateral(pile, layers, H="14 kip", M="672 kip-ft", N="12 kip").values
    DRILLED_SHAFT.compare(
        "Greatest moment under the factored loads", "kip-ft", factored["max_moment"] / (KIP * FT), printed=727
    )


GEC_12_SAND = [
    REESE | {"bottom": f"{bottom} ft", "unit_weight": f"{weight} pcf", "phi": f"{phi} deg", "density": density}
    for bottom, weight, phi, density in ((20, 105, 33, "loose"), (45, 112, 36, "medium"), (92, 125, 36, "dense"))
]


def gec_12_h_pile(load, multiplier):
    """HP 12x74 with a fixed head. Dividing EI and the loads by a p-multiplier is as applying it to the soil."""
    pile = {"width": "12.2 in", "length": "45 ft", "load_cycles": 100}
    data = in_ground(pile | {"bending_stiffness": f"{29_000 * 569 / 144 / multiplier} kip-ft2"}, GEC_12_SAND)
    data["soil_profiles"][0]["water_depth"] = "10 ft"
    loads = {"H": f"{load / multiplier} kip", "N": f"{323 / multiplier} kip"}
    data["lateral_cases"] = [{"name": "L", "pile_type": "P", "head": "fixed"} | loads]
    values = results_of(data).subjects["lateral_cases", "L"].values
    return values["head_deflection"] / INCH, values["max_moment"] * multiplier / (KIP * FT)


@pytest.mark.parametrize(
    ("multiplier", "load", "deflection", "moment"),
    [
        (0.9, 20, 0.249, 95.5),
        (0.9, 47, 0.677, 244.3),
        (0.9, 60, 0.953, 327.3),
        (0.625, 20, 0.320, 104.7),
        (0.625, 47, 0.910, 273.2),
        (0.625, 60, 1.315, 369.3),
    ],
)
def test_lpile_h_pile_in_cyclic_sand_of_gec_12(multiplier, load, deflection, moment):
    ours, at = gec_12_h_pile(load, multiplier), "Table D-20" if multiplier == 0.9 else "Table D-21"
    CYCLIC_SAND.compare(f"Head deflection under {load} kip", "in", ours[0], printed=deflection, at=at)
    CYCLIC_SAND.compare(f"Greatest moment under {load} kip", "kip-ft", ours[1], printed=moment, at=at)


def test_broms_short_pile_in_clay_from_reese():
    pile, clay = {"width": "305 mm", "length": "2.44 m"}, {"soil": "clay", "su": "47.9 kPa"}
    values = lateral(pile, [clay], method="broms", H="10 kN", M="6.1 kN-m", yield_moment="300 kN-m").values
    BROMS_CLAY.compare("Ultimate lateral load", "kN", values["ultimate_load"], recomputed=59.49)
    BROMS_CLAY.compare("Greatest moment at that load", "kN·m", values["max_moment"], recomputed=76.96)


def broms_in_sand(width, length, weight, strength):
    pile = {"width": f"{width} mm", "length": f"{length} m"}
    sand = {"soil": "sand", "phi": "35 deg", "unit_weight": f"{weight} kN/m3"}
    return lateral(pile, [sand], method="broms", yield_moment=f"{strength} kN-m").values["ultimate_load"]


@pytest.mark.parametrize(
    ("mode", "strength", "in_worksheet", "ultimate", "note"),
    [
        ("short", 5000, 291.1, 289.1, "The worksheet reads a chart."),
        (
            "long",
            215.8,
            200.8,
            158.0,
            "The worksheet's value does not follow from Broms's equation with its own inputs.",
        ),
    ],
)
def test_broms_in_sand(mode, strength, in_worksheet, ultimate, note):
    ours = broms_in_sand(400, 4.8, 17, strength)
    BROMS_SAND.compare(
        f"Ultimate lateral load as a {mode} pile", "kN", ours, printed=in_worksheet, recomputed=ultimate, note=note
    )


def test_reese_and_matlock_from_das():
    pile = {"width": "254 mm", "length": "25 m", "bending_stiffness": f"{207 * 123} kN-m2"}
    values = lateral(pile, [{"soil": "sand", "k": "12000 kN/m3"}], method="reese-matlock", H="53.27 kN").values
    DAS_LATERAL.compare(
        "Stiffness length T, by Reese and Matlock", "m", values["stiffness_length"], recomputed=1.162, tolerance=0.001
    )
    note = "Books print Ay = 2.435, and the differential equation gives 2.429."
    DAS_LATERAL.compare("Head deflection under 53.27 kN", "mm", values["head_deflection"] * 1000, printed=8, note=note)
    DAS_LATERAL.compare("Greatest moment, 0.772 H T", "kN·m", values["max_moment"], recomputed=0.772 * 53.27 * 1.162)


def test_broms_long_pile_from_das():
    ours, note = broms_in_sand(254, 25, 18, 240.2), "Das reads a chart, and the recomputed value solves its equation."
    DAS_LATERAL.compare(
        "Ultimate lateral load, by Broms",
        "kN",
        ours,
        printed=152.4,
        recomputed=148.7,
        at="Example 11.8",
        tolerance=0.001,
        note=note,
    )


@pytest.mark.parametrize(
    ("length", "expected"),
    [(10, (2.435, 1.623, 0.93, -0.93)), (3, (2.727, 1.758, 1.028, -0.967)), (2, (4.737, 3.418, 1.101, -1.064))],
)
def test_coefficients_at_the_head(length, expected):
    free, fixed = coefficients(length, 0, False), coefficients(length, 0, True)
    names = (
        "Deflection from shear, Ay",
        "Deflection from moment, By",
        "Deflection of a fixed head, Fy",
        "Moment at a fixed head, Fm",
    )
    found = (*free.deflection[:, 0], fixed.deflection[0, 0], fixed.moment[0, 0])
    for name, ours, theirs in zip(names, found, expected, strict=True):
        HEAD_COEFFICIENTS.compare(f"{name}, at L/T = {length}", "", ours, printed=theirs)


def test_api_sand_coefficients():
    for number, (ours, right) in enumerate(zip(sand_coefficients(35), (2.970, 3.419, 53.79), strict=True), 1):
        API_SAND.compare(f"Coefficient C{number} of the ultimate reaction, at φ = 35°", "", ours, recomputed=right)


SPRINGS = {"soil": "clay", "unit_weight": "8 kN/m3", "py_curve": "linear", "spring_modulus": "20 MPa"}
BETA = (20_000 / (4 * PIPE_EI)) ** 0.25


@pytest.mark.parametrize(
    ("under", "case", "deflection", "moment"),
    [
        ("100 kN on a free head", {"H": "100 kN"}, 200 * BETA / 20_000, 0.3224 * 100 / BETA),
        ("100 kN on a fixed head", {"H": "-100 kN", "head": "fixed"}, 100 * BETA / 20_000, 50 / BETA),
        ("100 kN·m on a free head", {"M": "100 kN-m"}, 200 * BETA**2 / 20_000, 100),
    ],
)
def test_hetenyis_beam_on_uniform_springs(under, case, deflection, moment):
    values = lateral(layers=[SPRINGS], **case).values
    HETENYI.compare(f"Head deflection, {under}", "mm", 1000 * values["head_deflection"], recomputed=1000 * deflection)
    HETENYI.compare(f"Greatest moment, {under}", "kN·m", values["max_moment"], recomputed=moment)


def test_hetenyis_beam_column():
    critical = math.sqrt(20_000 * PIPE_EI)
    alpha = math.sqrt(BETA**2 - 0.5 * critical / (4 * PIPE_EI))
    exact = 100 / 20_000 * 4 * BETA**2 * alpha / (3 * alpha**2 - (2 * BETA**2 - alpha**2))
    ours = lateral(layers=[SPRINGS], H="100 kN", N=f"{critical / 2} kN").values["head_deflection"]
    HETENYI.compare(
        "Head deflection, 100 kN with half the buckling load",
        "mm",
        1000 * ours,
        recomputed=1000 * exact,
        tolerance=0.005,
    )
