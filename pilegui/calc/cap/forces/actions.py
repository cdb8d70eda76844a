"""Everything that loads a cap, in the cap's axes, and its factor in each combination."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pilegui.calc.cap.geometry.layout import Layout, turning
from pilegui.calc.cap.symbols import h
from pilegui.calc.formula.check import missing
from pilegui.calc.formula.expression import Array, Expr, Symbol, minimum
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.notice import Need
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.stress import WATER, gamma_w
from pilegui.calc.loads.combinations import LoadTable
from pilegui.model.inputs import Input, input_of
from pilegui.model.loads import CaseKind
from pilegui.model.soil import SoilProfile
from pilegui.units import kinds
from pilegui.units.frames import SOIL

HIGH_WATER = ", high water"

A = Symbol("A", kinds.AREA, "plan area of the cap")
gamma_c = Symbol("γ_c", kinds.UNIT_WEIGHT, "unit weight of concrete")
gamma_f = Symbol("γ_f", kinds.UNIT_WEIGHT, "unit weight of the fill")
h_f = Symbol("h_f", kinds.SIZE, "depth of fill")
h_s = Symbol("h_s", kinds.SIZE, "slab thickness")
h_w = Symbol("h_w", kinds.LENGTH, "height of water above the underside")
p_s = Symbol("p_s", kinds.PRESSURE, "surcharge")
W_D = Symbol("W_D", kinds.FORCE, "dead weight")
W_L = Symbol("W_L", kinds.FORCE, "weight of the surcharge")
U = Symbol("U", kinds.FORCE, "buoyancy")

_DEPTHS: dict[bool, Expr] = {False: h, True: h + h_s}
_DEAD = {
    (slab, fill): Formula(W_D, A * (gamma_c * depth + gamma_f * h_f) if fill else A * gamma_c * depth, frame=SOIL)
    for slab, depth in _DEPTHS.items()
    for fill in (False, True)
}
_SURCHARGE = Formula(W_L, A * p_s, frame=SOIL)
_BUOYANCY = Formula(U, A * gamma_w * minimum(h_w, h + h_f + h_s), frame=SOIL)


@dataclass(frozen=True, eq=False)
class Actions:
    """The loads on a cap, as items, and the factor on each item in each row.

    An item is one column's load in one case, or a weight. A row is a combination, either dry or at high water, and in
    one of the boreholes where there is p-y analysis.
    """

    labels: list[str]
    """The name of each item."""
    owners: Array
    """The index of each item's column, or -1 for a weight that is spread over the plan."""
    places: Array
    """The point on plan at which each item acts."""
    loads: Array
    """Indexed by item, then component: N, Hx, Hy, Mx, My and Mz."""
    factors: Array
    """Indexed by item, then row."""
    names: tuple[str, ...]
    """The name of each row."""
    service: Array
    """Whether each row is a service combination."""
    increase: Array
    """The factor on the allowable loads in each row."""
    weights: Working
    """The working of the cap's weight, its surcharge and its buoyancy."""
    loaded_cases: Array
    """Whether each of the project's load cases puts any load on this cap."""
    set_a2: Array
    """Whether each row has Eurocode 7's second set of factors."""
    kinds: list[CaseKind | None]
    """The kind of each item's load case. Buoyancy has none."""
    boreholes: tuple[str, ...] = ()
    """The profiles for p-y analysis. With several, each in turn has all the combinations."""

    def factored(self, owner: int) -> Array:
        """The factored load of one column, or of the weights for -1, indexed by row, then component."""
        items = self.owners == owner
        return np.asarray(self.factors[items].T @ self.loads[items])


def actions_on(layout: Layout, table: LoadTable, piles: Mapping[str, PileResult]) -> Actions:
    """The actions on a cap. `piles` holds the result of each pile type that the cap type names."""
    actions = _combined(layout, table, piles[layout.pile.name].profiles)
    in_use = (piles[name] for name in dict.fromkeys(layout.type_names))
    boreholes = tuple({profile.name: None for pile in in_use if pile.pile.py_in_caps for profile in pile.profiles})
    if len(boreholes) < 2:
        return actions
    # Soft ground bends a pile more, and stiff ground can draw more load to it, so no one borehole is the worst.
    return replace(
        actions,
        names=(*actions.names, *(f"{name}, in {borehole}" for borehole in boreholes[1:] for name in actions.names)),
        factors=np.tile(actions.factors, len(boreholes)),
        service=np.tile(actions.service, len(boreholes)),
        increase=np.tile(actions.increase, len(boreholes)),
        set_a2=np.tile(actions.set_a2, len(boreholes)),
        boreholes=boreholes,
    )


def _combined(layout: Layout, table: LoadTable, profiles: Sequence[SoilProfile]) -> Actions:
    """The column loads, the weights and the buoyancy, with a row for each combination, dry and at high water."""
    by_case = table.by_case([footprint.column for footprint in layout.columns])
    owners, cases = (indices.tolist() for indices in np.nonzero(by_case.any(axis=2)))
    loads = by_case[owners, cases]
    if layout.cap.rotation:
        into_cap_axes = turning(-layout.cap.rotation)
        loads[:, 1:3], loads[:, 3:5] = loads[:, 1:3] @ into_cap_axes, loads[:, 3:5] @ into_cap_axes
    labels = [f"{layout.columns[o].column.name}, {table.cases[c].name}" for o, c in zip(owners, cases, strict=True)]

    trace, weights = _weights(layout, profiles), []
    weight_cases: tuple[tuple[Symbol, CaseKind, str], ...] = ((W_D, "dead", "Weight"), (W_L, "live", "Surcharge"))
    for symbol, kind, label in weight_cases:
        if weight := trace.values.get(symbol):
            if (case := table.first_case(kind)) is None:
                reason = f"Add a {kind} load case: the cap's {label.lower()} belongs to it."
                raise missing(Need(Input("load_cases"), reason, (*table.cases, {"name": f"({kind})", "kind": kind})))
            cases.append(case)
            weights.append(weight)
            labels.append(f"{label}, {table.cases[case].name}")

    factors, names, service, increase = table.factors[:, cases].T, table.names, table.service, table.increase
    set_a2, case_kinds = table.set_a2, list[CaseKind | None](table.cases[case].kind for case in cases)
    if buoyancy := trace.values.get(U):
        # Water may be high or low, so every combination is tried both ways.
        wet = np.where(service, 1.0, layout.basis.buoyancy_factor)
        factors = np.vstack((np.tile(factors, 2), np.concatenate((0 * wet, wet))))
        names += tuple(name + HIGH_WATER for name in names)
        service, increase, set_a2 = np.tile(service, 2), np.tile(increase, 2), np.tile(set_a2, 2)
        case_kinds.append(None)
        weights.append(-buoyancy)
        labels.append("Buoyancy")
    owners += [-1] * len(weights)
    return Actions(
        labels,
        np.array(owners, dtype=int),
        np.concatenate((layout.centres, layout.outline.centroid[None]))[owners],
        np.array([*loads.tolist(), *([weight, 0, 0, 0, 0, 0] for weight in weights)], dtype=float).reshape(-1, 6),
        factors,
        names,
        service,
        increase,
        Working(trace),
        np.bincount(np.array(cases, dtype=int), minlength=len(table.cases)) > 0,
        set_a2,
        case_kinds,
    )


def _weights(layout: Layout, profiles: Sequence[SoilProfile]) -> Trace:
    """The working of the dead weight `W_D`, and of the surcharge `W_L` and the buoyancy `U` where there are any."""
    cap, trace = layout.cap, Trace()
    trace.given(A, layout.outline.area)
    trace.typed(h, layout.cap_type.thickness)
    trace.chosen(gamma_c, layout.basis.settings.concrete_unit_weight, layout.basis.concrete_weight)
    water = cap.water_height
    if water is None and (depths := [profile.water_depth for profile in profiles if profile.water_depth is not None]):
        water = (layout.pile.head_depth or 0.0) - min(depths)
    for symbol, depth in ((h_s, cap.slab_thickness), (h_f, cap.fill_depth)):
        if depth:
            trace.typed(symbol, depth)
        else:
            trace.bind(symbol, 0.0)
    if cap.fill_depth:
        if cap.fill_unit_weight is None:
            reason = f"The fill on cap “{cap.name}” needs a unit weight."
            raise missing(Need(input_of(cap, "fill_unit_weight"), reason, "19 kN/m3"))
        trace.typed(gamma_f, cap.fill_unit_weight)
    trace.apply(_DEAD[bool(cap.slab_thickness), bool(cap.fill_depth)])
    if cap.surcharge:
        trace.typed(p_s, cap.surcharge)
        trace.apply(_SURCHARGE)
    if water and water > 0:
        trace.chosen(h_w, cap.water_height, water, "from the highest water table and the depth of the pile head")
        trace.given(gamma_w, WATER)
        trace.apply(_BUOYANCY)
    return trace
