"""What is reported of a cap that was solved with six freedoms."""

import math

import numpy as np

from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.displacement import CapDisplacement
from pilegui.calc.cap.forces.rigid_cap import NOMINAL_LATERAL, PASSIVE_TRAVEL
from pilegui.calc.lateral.head_shapes import HeadShapes
from pilegui.calc.lateral.single import DEPTH
from pilegui.calc.study import Amount, Axis, Chart, Context, Figure, Grid, Series, Study
from pilegui.model.lateral import SPRING
from pilegui.units import kinds
from pilegui.units.kinds import Kind

_FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")
_TURNING = Kind("a moment for each radian", "MN·m", "kip·ft", force=1, length=1)


def movement_study(solution: CapDisplacement, actions: Actions) -> Study:
    """Gives the cap's deflection and stiffness in the service combination that moves it most, with its figures."""
    frame, sway = solution.frame, solution.sway.max(axis=1)
    effort = sway if sway.max() > 1e-9 else solution.axial.max(axis=1)
    in_service = int(np.where(actions.service | ~actions.service.any(), effort, -np.inf).argmax())
    values = {}
    if frame.known_stiffness:
        values["lateral_deflection"] = Amount(
            "Head deflection in service", round(float(sway[in_service]), 9), kinds.SIZE
        )
    if solution.tables:
        greatest = round(float(solution.peak_moments.max()), 6)
        values["pile_moment"] = Amount("Greatest moment in a pile", greatest, kinds.MOMENT)
    for index, name in enumerate(_FREEDOMS if frame.known_stiffness else ()):
        label = f"Stiffness along {name}" if index < 3 else f"Stiffness about {name[1]}, per radian"
        stiffness = float(solution.stiffness[in_service, index, index])
        values[f"stiffness_{name}"] = Amount(label, stiffness, SPRING if index < 3 else _TURNING)

    def figures(context: Context) -> list[Figure]:
        worst = int(effort.argmax())
        found: list[Figure] = [_head_forces_grid(solution, worst)]
        found += [_moments_chart(solution, worst)] if solution.tables and sway.max() > 1e-9 else []
        return [*found, _stiffness_grid(solution, in_service, context)] if frame.known_stiffness else found

    shown = (
        f"The head forces and moments shown are for {actions.names[int(effort.argmax())]}. "
        + f"The stiffness is the secant for {actions.names[in_service]}, at the centroid of the pile heads, "
        "in the cap's axes with z upward and rotations in radians." * frame.known_stiffness
    )
    return Study("Cap movement", values, notes=[*_notes(solution), shown], figures=figures)


def _notes(solution: CapDisplacement) -> list[str]:
    frame = solution.frame
    notes = [
        f"A rigid cap with six freedoms, on {frame.layout.cap_type.pile_heads} pile heads. Unless it is entered, a "
        "pile's axial stiffness is EA / L. The piles do not resist twist."
    ]
    if solution.tables:
        direct = any(isinstance(tables[0], HeadShapes) for tables in solution.tables)
        sources = "; ".join(dict.fromkeys(table.sources for tables in solution.tables for table in tables))
        load = "at least its own axial load" if direct else "at least the greatest axial load on any pile of its type"
        notes.append(
            f"Across its axis a pile has the secant stiffness of a p-y analysis ({sources}), under {load}. The "
            "p-multipliers are AASHTO's for each pile's row in the direction of the shear, and reach 1 at eight widths."
        )
        notes += ["Every combination is worked in each borehole; one with no borehole in its name is in the first."] * (
            len(solution.tables) > 1
        )
    elif not all(group.result.pile.lateral_stiffness for group in frame.groups):
        notes.append(
            f"Unless it is entered, a pile's lateral stiffness is {NOMINAL_LATERAL:.0%} of its axial stiffness."
        )
    if frame.layout.is_raked:
        notes.append("A raked pile has the resistance of a vertical one. Ground that settles would also bend it.")
    if frame.passive_limit:
        notes.append(
            f"The passive pressure acts on the cap's least width, and grows in proportion until the cap has moved "
            f"{PASSIVE_TRAVEL:.0%} of its thickness. It does not relieve overturning. That soil must never be dug away."
        )
    return notes


def _head_forces_grid(solution: CapDisplacement, row: int) -> Grid:
    layout = solution.frame.layout
    columns = {("Axial", kinds.FORCE): solution.axial[row]}
    columns["Shear", kinds.FORCE] = np.linalg.norm(solution.shear[row], axis=1)
    if solution.frame.fixed:
        columns["Moment", kinds.MOMENT] = np.linalg.norm(solution.couples[row], axis=1)
    if solution.tables:
        columns["Pm", kinds.RATIO] = solution.multipliers[row]
    numbers = (values.round(4).tolist() for values in columns.values())
    words = {"Pile": layout.labels}
    if len(solution.frame.groups) > 1:
        words["Type"] = layout.type_names
    if layout.is_raked:
        words["Rake"] = [_rake(x, y) for x, y in layout.leans.tolist()]
    rows = list(zip(*words.values(), *numbers, strict=True))
    return Grid("Head forces", [*((name, None) for name in words), *columns], rows)


def _rake(x: float, y: float) -> str:
    return f"1:{1 / math.hypot(x, y):.3g} to {math.degrees(math.atan2(y, x)) % 360:.4g}°" if x or y else "vertical"


def _moments_chart(solution: CapDisplacement, row: int) -> Chart:
    """Charts the moment along the most and the least bent pile of each type."""
    series = []
    for members, table, (moments,) in solution.bending(slice(row, row + 1)):
        peaks, labels = moments.max(axis=1), np.array(solution.frame.layout.labels)[members]
        for pile in dict.fromkeys((peaks.argmax(), peaks.argmin())):
            series.append(Series(f"Pile {labels[pile]}", moments[pile], table.depths))
    return Chart("Pile moments", Axis("Resultant moment", kinds.MOMENT), DEPTH, series)


def _stiffness_grid(solution: CapDisplacement, row: int, context: Context) -> Grid:
    system, matrix = context.project.units, solution.stiffness[row]
    force, length = (1000.0, 1.0) if system == "SI" else (kinds.FORCE.scale(system), kinds.LENGTH.scale(system))
    matrix = np.where(np.abs(matrix) > 1e-7 * np.abs(matrix).max(), matrix, 0.0)
    shown = matrix * np.repeat((length, 1), 3) / np.repeat((force, force * length), 3)[:, None]
    head = [("MN, m, rad" if system == "SI" else "kip, ft, rad", None), *((name, kinds.RATIO) for name in _FREEDOMS)]
    names = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
    return Grid("Stiffness", head, [[name, *line] for name, line in zip(names, shown.tolist(), strict=True)])
