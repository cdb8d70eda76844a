"""What one combination puts on a cap, a wall or a beam, in a few figures."""

from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.building.frames.beam_studies import diagrams
from pilegui.calc.cap.result import CapResult
from pilegui.calc.study import Amount
from pilegui.model.loads import COMPONENTS
from pilegui.units import kinds

_COMPONENT_KINDS = (kinds.FORCE,) * 3 + (kinds.MOMENT,) * 3


def loads_in(owner: CapResult, combination: str) -> list[Amount]:
    """A beam's greatest forces, or the resultant about a cap's origin and its weight; then the extreme reactions."""
    actions, forces = owner.actions, owner.forces
    found = _beam_forces(owner, combination) if isinstance(owner, BeamResult) else _resultant(owner, combination)
    if actions and forces and forces.reactions.size and combination in actions.names:
        reactions = forces.reactions[actions.names.index(combination)]
        found += [
            Amount("Greatest R", float(reactions.max()), kinds.FORCE),
            Amount("Least R", float(reactions.min()), kinds.FORCE),
        ]
    return found


def _resultant(cap: CapResult, combination: str) -> list[Amount]:
    if not ((actions := cap.actions) and combination in actions.names):
        return []
    row, carried = actions.names.index(combination), actions.owners >= 0
    n, hx, hy, mx, my, mz = (actions.factors[:, row, None] * actions.loads)[carried].T
    x, y = actions.places[carried].T
    sums = (float(each.sum()) for each in (n, hx, hy, mx - n * y, my + n * x, mz + hy * x - hx * y))
    weight = Amount("Weight", float(actions.factored(-1)[row, 0]), kinds.FORCE)
    return [*map(Amount, COMPONENTS, sums, _COMPONENT_KINDS), weight]


def _beam_forces(beam: BeamResult, combination: str) -> list[Amount]:
    if not ((loaded := beam.loaded) and combination in loaded.rows.names):
        return []
    moment, *others = diagrams(loaded, [loaded.rows.names.index(combination)])
    return [
        Amount("Sagging", max(float(moment.greatest.max()), 0.0), kinds.MOMENT),
        Amount("Hogging", max(-float(moment.least.min()), 0.0), kinds.MOMENT),
        *(Amount(each.name, float(max(each.greatest.max(), -each.least.min())), each.kind) for each in others),
    ]
