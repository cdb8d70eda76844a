"""The wave equation against GRLWEAP, closed forms and independent solutions."""

import math

import numpy as np
import pytest

from pilegui.calc.driving.wave import Cushion, Hammer, Rod, Soil, strike
from tests.calc.driving.test_driving import HAMMER, STEEL, soil
from tests.calc.lateral.projects import PIPE, SAND, by_id, in_ground
from tests.support import FT, results_of
from tests.validation.sources import GEC_12, INDEPENDENT

GRLWEAP = GEC_12.table(
    "Blow counts by GRLWEAP",
    "An air hammer drives a 14 in pipe to 400 kip. Each row is one point of a bearing graph.",
    at="Example 6",
    tolerance=0.04,
    why="the models differ: PileGUI's ram is rigid, and it leaves out gravity.",
)
ENERGY = INDEPENDENT.table(
    "The energy of a hammer blow",
    "The soil's work, the cushions' losses and what is left in the pile must add up to the ram's kinetic energy.",
    tolerance=0.01,
    why="the work is summed over finite time steps.",
)
ROD = INDEPENDENT.table(
    "Waves in a long steel rod", "The references are closed forms for a continuous rod with no soil."
)
TOE = INDEPENDENT.table(
    "Stresses in driving",
    "The references are from separate solutions, whose scripts are not in the repository. They use the method of "
    "characteristics unless a note says otherwise.",
    tolerance=0.03,
    why="PileGUI lumps the pile into segments, which changes the peak of a sharp wave.",
)
LUMPED = "The tolerance is wider because the rod is lumped into segments, and the helmet has some mass."


@pytest.mark.parametrize(("quake", "blows"), [(0.12, 56), (0.40, 94)])
def test_grlweap_blow_count_of_gec_12(quake, blows):
    pipe = {"material": "steel", "shape": "pipe", "width": "14 in", "wall": "0.375 in", "length": "66 ft"}
    light_sand = {"soil": "sand", "unit_weight": "60 pcf", "density": "dense"}  # for a triangle of shaft resistance
    data = in_ground(pipe | {"free_length": "13.5 ft", "method": "api"}, [light_sand])
    hammer = {"hammer": "air", "ram_weight": "14 kip", "stroke": "3 ft", "helmet_weight": "1.67 kip"}
    cushion = {"hammer_cushion": "8112 kip/in", "hammer_restitution": 0.91}
    soil = {"resistance": "400 kip", "shaft_share": 0.3, "toe_quake": f"{quake} in"}
    data["driving_cases"] = [{"name": "D", "pile_type": "P"} | hammer | cushion | soil]
    values = results_of(data).subjects["driving_cases", "D"].values
    GRLWEAP.compare(
        f"Blow count with a toe quake of {quake:.2f} in", "blows/ft", values["blow_count"] * FT, printed=blows
    )


@pytest.mark.parametrize(("name", "under"), [("no pile cushion", None), ("a pile cushion", Cushion(3e5, 0.5))])
def test_the_rams_energy_is_all_accounted_for(name, under):
    resistances = [300, 1000, 2500]
    blow = strike(Hammer(5, 3.5, Cushion(1.5e6, 0.8), 0.8, under), STEEL, soil(resistances), audit=True)
    for resistance, energy in zip(resistances, sum(blow.energies), strict=True):
        ENERGY.compare(f"Energy against {resistance} kN, with {name}", "kJ", energy, recomputed=5 * 3.5**2 / 2)


def test_rod_impact_through_a_cushion():
    """Until the toe's echo returns, the rod is a dashpot of EA / c, and the force a damped sine."""
    ram, spring, impedance = 3.0, 4e5, STEEL.rigidity / STEEL.wave_speed
    blow = strike(Hammer(ram, 3, Cushion(spring, 1), 0.005), STEEL, soil([1e-6], 150))
    times = blow.step * np.arange(1, len(blow.head_force) + 1)
    decay = spring / (2 * impedance)
    omega = np.emath.sqrt(spring / ram - decay**2)
    exact = (3 * spring / omega * np.exp(-decay * times) * np.sin(omega * times)).real
    early = times < 0.011
    assert blow.head_force[early, 0] == pytest.approx(exact[early], abs=0.04 * exact.max())
    peak = blow.head_force[early, 0].max()
    ROD.compare(
        "Peak force from a ram through a cushion", "kN", peak, recomputed=exact.max(), tolerance=0.02, note=LUMPED
    )


def test_a_heavy_ram_gives_the_stress_e_v_over_c():
    blow = strike(Hammer(1000, 2, Cushion(2e6, 1), 0.005), STEEL, soil([1e-6], 60))
    ringing = blow.head_force[round(0.002 / blow.step) : round(0.011 / blow.step), 0]
    exact = 2.1e6 * 2 / math.sqrt(2.1e6 / 0.0785)
    ROD.compare(
        "Force EA v/c under a very heavy ram", "kN", ringing.mean(), recomputed=exact, tolerance=0.01, note=LUMPED
    )


def test_a_free_toe_sends_a_short_pulse_back_as_tension():
    blow = strike(Hammer(0.1, 3, Cushion(1e5, 1), 0.005), STEEL, soil([1e-6], 100))
    ratio = blow.tension[0] / blow.compression[0]
    ROD.compare(
        "Tension reflected from a free toe, over the compression", "", ratio, recomputed=1, tolerance=0.03, note=LUMPED
    )


@pytest.mark.parametrize(("name", "quake", "stress"), [("1 mm", None, 318), ("10.2 mm", "10.2 mm", 241)])
def test_a_toe_in_rock(name, quake, stress):
    rock = {"soil": "rock", "unit_weight": "24 kN/m3", "unit_toe": "20 MPa"}
    layers = [SAND | {"bottom": "19.9 m", "unit_shaft": "1 kPa", "unit_toe": "100 kPa"}, rock]
    data = in_ground(PIPE | {"fy": "345 MPa", "method": "typed", "toe_condition": "closed"}, layers)
    data["driving_cases"] = [{"name": "D", "pile_type": "P", "toe_quake": quake} | HAMMER]
    ours = by_id(results_of(data).subjects["driving_cases", "D"])["driving_compression"].demand / 1000
    TOE.compare(f"Compression in a pipe on rock, with a toe quake of {name}", "MPa", ours, recomputed=stress)


def test_the_toes_damping_force_compresses_the_pile():
    area, ground = 0.02383, Soil(np.full((27, 1), 38 / 27), np.array([3000.0]), 0.00254, 0.0102, 0.16, 0.49)
    blow = strike(Hammer(7.138, 3.961, Cushion(2e6, 0.8), 1.02), Rod(20, 210e6 * area, 7.85 * area), ground)
    TOE.compare(
        "Compression at a toe of 3000 kN, with its damping force",
        "MPa",
        blow.compression[0] / area / 1000,
        recomputed=199,
    )


def test_the_tension_of_the_rebound():
    ground = soil([1000], 20, damping=(0.3, 0.49))._replace(toe_quake=0.005)
    blow = strike(Hammer(5, 3.5, Cushion(1.5e6, 0.8), 1), Rod(15, 210e6 * 0.0238, 7.85 * 0.0238), ground)
    note = (
        "The reference is a plain Smith scheme, run for 200 ms in steps of 20 µs. The tolerance is wide because the "
        "peak comes after many reflections, long after the toe has stopped. It tests that the peak is waited for."
    )
    TOE.compare("Greatest tension in the rebound", "kN", blow.tension[0], recomputed=486, tolerance=0.1, note=note)


def test_finer_segments_change_little():
    coarse, fine = (strike(Hammer(5, 3.5, Cushion(1.5e6, 0.8), 0.8), STEEL, soil([1200], n)) for n in (40, 160))
    note = "This compares PileGUI with itself. A ratio of 1 would mean that the segments' length has no effect."
    for name, ratio in (("Set", coarse.set / fine.set), ("Compression", coarse.compression / fine.compression)):
        TOE.compare(f"{name}, over that with segments a quarter as long", "", ratio[0], recomputed=1, note=note)
