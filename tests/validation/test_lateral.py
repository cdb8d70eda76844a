"""Published examples of single piles under lateral load and in driving."""

import numpy as np
import pytest

from pilegui.calc.lateral.curves import Place, sand_coefficients, springs_at
from pilegui.calc.lateral.reese_matlock import coefficients
from pilegui.model.soil import Layer
from pilegui.units.kinds import INCH
from tests.calc.lateral.projects import PIPE, in_ground, lateral
from tests.support import FT, KIP, results_of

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
    assert case.values["head_deflection"] * 1000 == pytest.approx(deflection, rel=0.01)
    assert case.values["max_moment"] == pytest.approx(moment, rel=0.01)
    assert case.status == "pass"


@pytest.mark.parametrize(("head", "deflection", "moment"), [("fixed", 3.3, 37.3), ("partly fixed", 8.4, 27.2)])
def test_lpile_micropile_of_fhwa_nhi_05_039(head, deflection, moment):
    values = lateral(MICROPILE, FHWA_SAND, head=head, H="44.482 kN", N="1423.4 kN").values
    assert values["head_deflection"] * 1000 == pytest.approx(deflection, rel=0.03)
    assert values["max_moment"] == pytest.approx(moment, rel=0.03)


@pytest.mark.parametrize(("load", "deflection", "moment"), [(20, 0.145, 661), (40, 0.623, 1740)])
def test_h_pile_in_stiff_clay_of_com624p(load, deflection, moment):
    """Example 1 of FHWA-SA-91-048, in inches and kip-in, as geotech-staff-engineer quotes it."""
    pile = {"width": "14.7 in", "length": "300 in", "bending_stiffness": f"{29_000 * 904 / 144} kip-ft2"}
    values = lateral(pile, [COM624P_CLAY], H=f"{load} kip", N="39 kip").values
    assert values["head_deflection"] / INCH == pytest.approx(deflection, rel=0.01)
    assert values["max_moment"] / (KIP * INCH) == pytest.approx(moment, rel=0.01)


@pytest.mark.parametrize(
    ("depth", "first", "last"), [(20, 395.17, 777.69), (60, 558.06, 1098.26), (150, 924.57, 1819.55)]
)
def test_stiff_clay_curves_of_com624p(depth, first, last):
    """The same example, in lb/in at 0.2744 in and 5.145 in."""
    layer = Layer(bottom="9 m", **COM624P_CLAY)
    at = np.array([[depth * INCH], [layer.unit_weight * depth * INCH], [layer.su], [0]])
    found = springs_at(Place("", layer, *at, 14.7 * INCH, 1)).reaction(np.array([[0.2744], [5.145]]) * INCH)
    assert (1000 * found[:, 0] * INCH / KIP).tolist() == pytest.approx([first, last], rel=1e-4)


def test_lpile_drilled_shaft_of_gec_9():
    """Example B.1 in sand and soft clay, in kip-ft. LPILE cracks the shaft, and here it is uncracked."""
    pile = {"width": "54 in", "length": "45 ft", "free_length": "1.5 ft", "fc": "4000 psi"}
    sand = REESE | {"phi": "30 deg"}
    layers = [
        sand | {"bottom": "13.5 ft", "unit_weight": "115 pcf", "k": "90 pci"},
        sand | {"bottom": "28.5 ft", "unit_weight": "52.6 pcf", "k": "60 pci"},
        {"soil": "clay", "bottom": "38.5 ft", "unit_weight": "47.6 pcf", "su": "300 psf", "eps50": 0.02},
        sand | {"unit_weight": "57.6 pcf", "k": "80 pci"},
    ]
    factored = lateral(pile, layers, H="14 kip", M="672 kip-ft", N="12 kip").values
    assert factored["max_moment"] / (KIP * FT) == pytest.approx(727, rel=0.015)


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
    """Appendix D, tables D-20 and D-21, in kip, inches and kip-ft. No k is typed: it follows from the densities."""
    assert gec_12_h_pile(load, multiplier) == pytest.approx((deflection, moment), rel=0.01)


@pytest.mark.parametrize(("quake", "blows"), [(0.12, 56), (0.40, 94)])
def test_grlweap_blow_count_of_gec_12(quake, blows):
    """Example 6, an air hammer on a pipe, in blows a foot at 400 kip. Our ram is rigid, and gravity is left out."""
    pipe = {"material": "steel", "shape": "pipe", "width": "14 in", "wall": "0.375 in", "length": "66 ft"}
    light_sand = {"soil": "sand", "unit_weight": "60 pcf", "density": "dense"}  # for a triangle of shaft resistance
    data = in_ground(pipe | {"free_length": "13.5 ft", "method": "api"}, [light_sand])
    hammer = {"hammer": "air", "ram_weight": "14 kip", "stroke": "3 ft", "helmet_weight": "1.67 kip"}
    cushion = {"hammer_cushion": "8112 kip/in", "hammer_restitution": 0.91}
    soil = {"resistance": "400 kip", "shaft_share": 0.3, "toe_quake": f"{quake} in"}
    data["driving_cases"] = [{"name": "D", "pile_type": "P"} | hammer | cushion | soil]
    values = results_of(data).subjects["driving_cases", "D"].values
    assert values["blow_count"] * FT == pytest.approx(blows, rel=0.04)


def test_broms_short_pile_in_clay_from_reese():
    pile, clay = {"width": "305 mm", "length": "2.44 m"}, {"soil": "clay", "su": "47.9 kPa"}
    values = lateral(pile, [clay], method="broms", H="10 kN", M="6.1 kN-m", yield_moment="300 kN-m").values
    assert (values["ultimate_load"], values["max_moment"]) == pytest.approx((59.49, 76.96), rel=0.001)


@pytest.mark.parametrize(
    ("width", "length", "weight", "strength", "ultimate"),
    [(254, 25, 18, 240.2, 148.7), (400, 4.8, 17, 215.8, 158.0), (400, 4.8, 17, 5000, 289.1)],
)
def test_broms_in_sand(width, length, weight, strength, ultimate):
    """The sources read charts; these are their equations solved."""
    pile = {"width": f"{width} mm", "length": f"{length} m"}
    sand = {"soil": "sand", "phi": "35 deg", "unit_weight": f"{weight} kN/m3"}
    case = lateral(pile, [sand], method="broms", yield_moment=f"{strength} kN-m")
    assert case.values["ultimate_load"] == pytest.approx(ultimate, rel=0.001)


def test_reese_and_matlock_from_das():
    pile = {"width": "254 mm", "length": "25 m", "bending_stiffness": f"{207 * 123} kN-m2"}
    values = lateral(pile, [{"soil": "sand", "k": "12000 kN/m3"}], method="reese-matlock", H="53.27 kN").values
    assert values["stiffness_length"] == pytest.approx(1.162, rel=0.001)
    assert values["head_deflection"] == pytest.approx(0.008, rel=0.005)
    assert values["max_moment"] == pytest.approx(0.772 * 53.27 * 1.162, rel=0.005)


@pytest.mark.parametrize(
    ("length", "expected"),
    [(10, (2.435, 1.623, 0.93, -0.93)), (3, (2.727, 1.758, 1.028, -0.967)), (2, (4.737, 3.418, 1.101, -1.064))],
)
def test_coefficients_at_the_head(length, expected):
    free, fixed = coefficients(length, 0, False), coefficients(length, 0, True)
    assert (*free.deflection[:, 0], fixed.deflection[0, 0], fixed.moment[0, 0]) == pytest.approx(expected, rel=0.005)


def test_api_sand_coefficients():
    assert sand_coefficients(35) == pytest.approx((2.970, 3.419, 53.79), rel=0.001)
