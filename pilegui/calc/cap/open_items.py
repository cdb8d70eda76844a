"""What could overturn a cap's verdict, on the evidence of its own inputs, and is not worked out."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from pilegui.calc.basis import Basis
from pilegui.calc.cap import topics
from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.geometry.layout import Footprint, Layout
from pilegui.calc.formula.check import Check, NotComputedError, Topic, left_open, not_computed
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Need
from pilegui.calc.loads.combinations import LoadTable
from pilegui.model.inputs import Input, input_of, setting
from pilegui.model.loads import CombinationKind
from pilegui.model.piles import PileType

LEFT_OUT = Topic("cases_left_out", "Load cases left out")
SEISMIC_TIES = Topic("seismic_ties", "Seismic ties")
COLUMN_SHAPE = Topic("column_shape", "Solid column or core", group="Connections")
ANCHOR_RODS = Topic("anchor_rods", "Anchor rods", group="Connections")
LIGHTWEIGHT = Topic("lightweight_concrete", "Lightweight concrete", group="Shear")

_LIGHTEST_NORMAL_CONCRETE = 21.0
_PLATE_FRICTION = 0.2
"""The least coefficient that either code gives for a base plate on grout."""


def unchecked_loads(table: LoadTable, actions: Actions, checks: Iterable[Check]) -> list[Check]:
    """Loads that no combination brings to these checks."""
    combinations = Input("combinations")
    if lost := table.left_out(actions.loaded_cases):
        reason = f"Load case “{lost[0]}” has loads but is in no combination."
        if any(case.name == lost[0] and case.kind.startswith("combined") for case in table.cases):
            reason += " Put a dead case with no column loads first, for the cap's weight."
            reason += " The first live case, for its surcharge, must be without them too."
        return [not_computed(topics.LOADS, NotComputedError(reason, Need(combinations, reason)))]
    reached, found = np.abs(actions.factors[actions.owners >= 0]).sum(axis=0), []
    # Loads that were combined before they were imported belong to one kind of combination only.
    combined = {case.name for case in table.cases if case.kind.startswith(("other", "combined"))}
    of_each_kind: dict[CombinationKind, Array] = {"service": actions.service, "strength": ~actions.service}
    for kind, rows in of_each_kind.items():
        if reached.any() and rows.any() and not reached[rows].any():
            reason = f"No {kind} combination includes any of this cap's column loads."
            return [not_computed(topics.LOADS, NotComputedError(reason, Need(combinations, reason)))]
        partly = sorted(set(table.left_out(actions.loaded_cases, kind)) - combined) if rows.any() else []
        if partly and (kind == "strength" or _meets(checks, set(np.array(actions.names)[rows]))):
            found.append(f"No {kind} combination includes load case {', '.join(partly)}.")
    return [left_open(LEFT_OUT, f"{' '.join(found)} Add one, or say why none is needed.")] if found else []


def _meets(checks: Iterable[Check], combinations: set[str]) -> bool:
    return any(check.combination in combinations for check in checks)


def open_items(layout: Layout, actions: Actions, piles: Sequence[PileType]) -> Iterator[Check]:
    if 0 < layout.basis.concrete_weight < _LIGHTEST_NORMAL_CONCRETE:
        reason = "The unit weight is that of lightweight concrete, which is weaker in shear and bond than taken here."
        yield left_open(LIGHTWEIGHT, f"{reason} For buoyancy, type the true weight and the water's height.")
    if "seismic" in actions.kinds:
        yield from _seismic_ties(layout.basis, piles)
    for index, footprint in enumerate(layout.columns):
        column = footprint.column
        if column.core_wall and column.size and not column.is_solid_core:
            reason = (
                f"Column “{column.name}” has a wall thickness, but its shape is “{column.shape}”. A hollow core bends "
                "the cap more than a solid column does. Choose the shape “core”, or clear the wall thickness."
            )
            yield not_computed(COLUMN_SHAPE, NotComputedError(reason, Need(input_of(column, "shape"), reason)))
        if column.plate and column.size and _needs_anchors(footprint, actions.factored(index)):
            reason = f"The base plate of {column.name} lifts, or its shear is more than friction holds."
            yield left_open(ANCHOR_RODS, f"{reason} Its anchor rods, and their hold in the cap, are not designed here.")


def _seismic_ties(basis: Basis, piles: Sequence[PileType]) -> Iterator[Check]:
    """Ties between caps stay open unless the inputs show that the code asks for none."""
    (requirement, least_sds), sds = basis.code.seismic_ties, basis.settings.sds
    detailed = any(pile.spiral and pile.spiral.seismic_category in ("C", "D to F") for pile in piles)
    if least_sds is None or detailed or (sds or 0) >= least_sds:
        yield left_open(SEISMIC_TIES, f"{requirement} Ties are not designed here.")
    elif sds is None:
        need = Need(setting("sds"), "There is seismic load. Type SDS, which decides whether the caps need ties.")
        yield left_open(SEISMIC_TIES, NotComputedError(f"{requirement} {need.reason}", need))


def _needs_anchors(footprint: Footprint, loads: Array) -> bool:
    """Given its loads by combination. A plate lifts once the load leaves its middle half."""
    axial, hx, hy, mx, my, mz = loads.T
    along_x, along_y = footprint.bearing_sides
    sliding = np.hypot(hx, hy) + 4 * abs(mz) / min(along_x, along_y)
    return bool(
        (np.maximum(4 * (abs(mx) / along_y + abs(my) / along_x), sliding / _PLATE_FRICTION) > axial + 1e-9).any()
    )
