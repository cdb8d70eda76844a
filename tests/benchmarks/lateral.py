"""Times the p-y and wave equation solvers, beside geotech-staff-engineer if its interpreter is given.

python -m tests.benchmarks.lateral [PYTHON]
"""

import json
import subprocess
import sys
import timeit

LOADS = [3.0 * step for step in range(1, 101)]
RESISTANCES = [400.0 * step for step in range(1, 11)]
AREA = 0.023831


def best(run):
    """In milliseconds, after a first run that loads the libraries."""
    run()
    return 1000 * min(timeit.repeat(run, number=1, repeat=5))


def ours():
    import numpy as np

    from pilegui.calc.driving.wave import GRAVITY, Cushion, Hammer, Rod, Soil, strike
    from pilegui.calc.lateral.beam import Head, solve
    from pilegui.calc.lateral.embedded import embed
    from pilegui.model.project import Project
    from tests.calc.lateral.projects import PIPE, SAND, in_ground

    project = Project.model_validate(in_ground(PIPE, [SAND]))
    hammer = Hammer(70 / GRAVITY, (2 * GRAVITY * 0.8) ** 0.5, Cushion(2e6, 0.8), 10 / GRAVITY)
    totals = np.array(RESISTANCES)
    soil = Soil(np.outer(np.full(20, 0.5 / 20), totals), totals / 2, 0.0025, 0.0025, 0.16, 0.5)
    return [
        best(lambda: solve(embed(project.pile_types[0], project.soil_profiles[0]).beam, Head(LOADS))),
        best(lambda: strike(hammer, Rod(20, 210e6 * AREA, 78.5 * AREA / GRAVITY), soil)),
    ]


def peer():
    import wave_equation as wave
    from lateral_pile import LateralPileAnalysis, Pile, SoilLayer
    from lateral_pile.py_curves import SandAPI

    pile = Pile(length=20, diameter=0.61, E=210e6, thickness=0.0127)
    analysis = LateralPileAnalysis(pile, [SoilLayer(0, 20, SandAPI(phi=35, gamma=9, k=16300))])
    driven = wave.Hammer("ram", 70, 1.0, 0.8), wave.Cushion(2e6, 0.8), wave.discretize_pile(20, AREA, 210e6)
    return [
        best(lambda: [analysis.solve(Vt=load, n_elements=100) for load in LOADS]),
        best(lambda: wave.generate_bearing_graph(*driven, R_min=400, R_max=4000, R_step=400, helmet_weight=10)),
    ]


def main(arguments):
    if arguments == ["--as-peer"]:
        print(json.dumps(peer()))
        return
    theirs = json.loads(subprocess.check_output([arguments[0], __file__, "--as-peer"])) if arguments else [None] * 2
    for task, own, other in zip(("100 p-y load cases", "10-point bearing graph"), ours(), theirs, strict=True):
        print(
            f"{task}: {own:.1f} ms" + (f"; the peer {other:.0f} ms, {other / own:.1f} times as long" if other else "")
        )


if __name__ == "__main__":
    main(sys.argv[1:])
