"""The plates of a helical pile, pushed and pulled."""

from dataclasses import replace

import numpy as np

from pilegui.calc.formula.expression import PI, Symbol, minimum, total
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.notice import Notice
from pilegui.calc.formula.trace import Row, Trace
from pilegui.calc.ground.resistance.embedded import Embedded, InLayer, plate_heights
from pilegui.calc.ground.resistance.helical import HELICAL
from pilegui.calc.ground.resistance.methods import unit_toe
from pilegui.calc.ground.resistance.shaft import Shaft, support_changes
from pilegui.calc.ground.resistance.toe import Toe, bearing_of, is_taken_as_closed
from pilegui.calc.ground.stress import SAME_DEPTH, slices
from pilegui.calc.ground.symbols import B, Q_st, Q_t, q_t, z
from pilegui.model.inputs import input_of
from pilegui.units import kinds
from pilegui.units.frames import SOIL

UPLIFT_REACH = 3
"""A plate that is pulled bears on the ground within this many of its diameters above it."""

A_s = Symbol("A_s", kinds.AREA, "area that the shaft takes from the plate")
A_h = Symbol("A_h", kinds.AREA, "bearing area of the plate")
Q_h = Symbol("Q_h", kinds.FORCE, "resistance of the plate")
Q_s1 = Symbol("Q_s1", kinds.FORCE, "friction on the shaft above the plates")
Q_s2 = Symbol("Q_s2", kinds.FORCE, "that friction, with the shear on the cylinder")
Q_all = Symbol("Q_all", kinds.FORCE, "resistance of all the plates")

_PLATE = (Formula(A_h, PI * B**2 / 4 - A_s, BY_GEOMETRY, SOIL), Formula(Q_h, q_t * A_h, HELICAL, SOIL))
_SUM = Formula(Q_t, total(Q_h), HELICAL)
_ONE_PLATE_PULLED = Formula(Q_st, Q_s1 + Q_h, HELICAL)
_PLATES_PULLED = Formula(Q_st, minimum(Q_s1 + Q_all, Q_s2 + Q_h), HELICAL)


def _at_each_plate(ground: Embedded) -> list[Embedded]:
    return [replace(ground, toe=ground.toe - up, plate=index) for index, up in enumerate(plate_heights(ground.pile))]


def plates_bearing(trace: Trace, ground: Embedded) -> Toe:
    """The bearing of all the plates in compression, or of the lowest under a cylinder. It is recorded as `Q_t`."""
    pile, plates, forces = ground.pile, list[Toe](), list[float]()
    for each in _at_each_plate(ground)[: 1 if ground.cylinder else None]:
        plates.append(bearing_of(trace, each, f"Plate {each.plate + 1}"))
        trace.given(z, each.toe)
        trace.bind(B, each.toe_width)
        if each.plate or pile.toe_condition == "open":
            trace.given(A_s, pile.gross_area)
        else:
            trace.given(A_s, 0.0, "none, since the end of the shaft bears too")
        forces.append(float(trace.apply(*_PLATE)))
    trace.heading("All the plates" if len(forces) > 1 else "The plate that bears")
    trace.bind(Q_h, np.array(forces)[:, None, None])
    trace.bind(Q_t, trace.apply(_SUM).item())
    notices = [notice for plate in plates for notice in plate.notices]
    if is_taken_as_closed(ground):
        message = "The end of the shaft is taken as closed, and an open one bears less. Choose its toe's condition."
        notices.append(Notice("toe_taken_as_closed", message, input_of(pile, "toe_condition")))
    return plates[0]._replace(
        force=float(trace[Q_t]),
        notices=notices,
        is_shallow=plates[0].is_shallow,
        unknown_below=[error for plate in plates for error in plate.unknown_below],
    )


def plates_in_uplift(trace: Trace, ground: Embedded, alone: Shaft, with_cylinder: Shaft | None = None) -> float:
    """The resistance in tension, recorded as `Q_st`: the lesser of all the plates, and the top one on a cylinder."""
    forces = []
    for each in _at_each_plate(ground):
        trace.heading(f"Plate {each.plate + 1} in tension", Row("Plates in tension", f"Plate {each.plate + 1}"))
        trace.typed(B, each.toe_width)
        trace.given(A_s, ground.pile.gross_area)
        remark = f"just above the plate, or the mean over {UPLIFT_REACH} diameters above it if that is less"
        trace.given(q_t, _resistance_above(each), remark)
        forces.append(float(trace.apply(*_PLATE)))
    trace.heading("The pile in tension")
    trace.given(Q_s1, alone.tension)
    if with_cylinder is None:
        return float(trace.apply(_ONE_PLATE_PULLED))
    trace.given(Q_s2, with_cylinder.tension)
    trace.given(Q_all, sum(forces))
    trace.given(Q_h, forces[-1], "of the top plate")
    return float(trace.apply(_PLATES_PULLED))


def _resistance_above(plate: Embedded) -> float:
    def unit(layer: int, depth: float) -> float:
        return unit_toe(Trace(), InLayer(plate, layer, depth)) if depth > plate.moving_depth else 0.0

    reach = UPLIFT_REACH * plate.toe_width
    cut = slices(plate.profile, plate.toe, (plate.toe - reach, *support_changes(plate)))
    parts = [part for part in cut if part.top > plate.toe - reach - SAME_DEPTH]
    mean = sum(unit(layer, (top + bottom) / 2) * (bottom - top) for top, bottom, layer in parts) / reach
    return min(mean, unit(parts[-1].layer, plate.toe - 2 * SAME_DEPTH))
