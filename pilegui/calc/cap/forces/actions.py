"""Everything that loads a cap, in the cap's axes, and its factor in each combination."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import NamedTuple

import numpy as np

from pilegui.calc.basis import Basis
from pilegui.calc.cap.geometry.layout import Layout, turning
from pilegui.calc.cap.symbols import h
from pilegui.calc.formula.check import NotComputedError, missing
from pilegui.calc.formula.expression import Array, Expr, Symbol, minimum
from pilegui.calc.formula.formula import Formula
from pilegui.calc.formula.notice import Need
from pilegui.calc.formula.trace import Trace, Working
from pilegui.calc.frozen import frozen
from pilegui.calc.ground.result import PileResult
from pilegui.calc.ground.stress import WATER, gamma_w
from pilegui.calc.loads.combinations import LoadTable
from pilegui.calc.loads.patterns import NO_PATTERNS, LivePatterns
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


class Rows(NamedTuple):
    """The combinations, dry and then at high water where there is any."""

    names: tuple[str, ...]
    factors: Array
    """Indexed by load case with buoyancy last, then row."""
    service: Array
    increase: Array
    set_a2: Array

    @property
    def wet(self) -> bool:
        return bool(self.factors[-1].any())

    def patterned(self, patterns: LivePatterns) -> "Rows":
        """The same with the rows and the load cases that these patterns add."""
        if not patterns.splits:
            return self
        sources = patterns.sources(self.factors)
        by_row = (each[sources] for each in (self.service, self.increase, self.set_a2))
        return Rows(patterns.names(self.names, self.factors), patterns.factors(self.factors), *by_row)


@frozen
class Actions:
    """The loads on a cap, as items, and the factor on each item in each row.

    An item is one column's or beam's load in one case, or a weight. A row is a combination, either dry or at high
    water, and in one of the boreholes where there is p-y analysis.
    """

    labels: list[str]
    """The name of each item."""
    owners: Array
    """The index of each item among the layout's `footprints`, or -1 for a weight that is spread over the plan."""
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
    cases: Array = field(default_factory=lambda: np.zeros(0, dtype=int))
    """The index of each item's load case. That of buoyancy follows the table's last."""
    is_seismic: bool = False
    """Whether the job has a seismic load case, even if none of its loads is on this cap."""
    beam_weights: Array = field(default_factory=lambda: np.zeros(0, dtype=bool))
    """Whether each item is what beams pass on from the first dead case or buoyancy, and so may be only their weight."""
    slewing_pairs: range = range(0)
    """The index of the first of the two parts of each case that slews."""

    def in_every_borehole(self, values: Array) -> Array:
        """Values that are indexed first by the rows of one borehole, repeated for all."""
        return np.concatenate([values] * len(self.boreholes)) if len(self.boreholes) > 1 else values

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


def rows_of(table: LoadTable, basis: Basis, wet: bool) -> Rows:
    """The table's combinations. Water may be high or low, so where there is any each is tried both ways."""
    factors = np.vstack((table.factors.T, np.zeros(len(table.names))))
    if not wet:
        return Rows(table.names, factors, table.service, table.increase, table.set_a2)
    factors = np.tile(factors, 2)
    factors[-1, len(table.names) :] = np.where(table.service, 1.0, basis.buoyancy_factor)
    names = (*table.names, *(name + HIGH_WATER for name in table.names))
    return Rows(names, factors, *(np.tile(each, 2) for each in (table.service, table.increase, table.set_a2)))


def _combined(layout: Layout, table: LoadTable, profiles: Sequence[SoilProfile]) -> Actions:
    """The loads of the columns and beams, the weights and the buoyancy, with a row for each combination."""
    framing, buoyancy_case = layout.framing, len(table.cases)
    solved = framing.solved if framing else None
    trace = _weights(layout, profiles) if solved is None else _no_weight()
    if framing and framing.fault:
        raise NotComputedError(str(framing.fault), *framing.fault.needs)
    by_case = _loads_by_case(layout, table)
    owners, cases = (indices.tolist() for indices in np.nonzero(by_case.any(axis=2)))
    if solved is not None:
        cases = np.flatnonzero(solved.reactions.any(axis=1) | solved.shears.any(axis=(1, 2))).tolist()
        owners = [0] * len(cases)
    loads, footprints, weights = by_case[owners, cases], layout.footprints, []
    patterns = framing.patterns if framing else NO_PATTERNS
    parts = [table.cases[case] for case in patterns.cases]
    case_names = (*(case.name for case in table.cases), "buoyancy", *(f"part of {case.name}" for case in parts))
    case_kinds = (*(case.kind for case in table.cases), None, *(case.kind for case in parts))
    labels = [f"{footprints[o].column.name}, {case_names[c]}" for o, c in zip(owners, cases, strict=True)]

    weight_cases: tuple[tuple[Symbol, CaseKind, str], ...] = ((W_D, "dead", "Weight"), (W_L, "live", "Surcharge"))
    for symbol, kind, label in weight_cases:
        if weight := trace.values.get(symbol):
            if (case := table.first_case(kind)) is None:
                reason = f"Add a {kind} load case: the cap's {label.lower()} belongs to it."
                raise missing(Need(Input("load_cases"), reason, (*table.cases, {"name": f"({kind})", "kind": kind})))
            cases.append(case)
            weights.append(weight)
            labels.append(f"{label}, {table.cases[case].name}")
    if buoyancy := trace.values.get(U):
        cases.append(buoyancy_case)
        weights.append(-buoyancy)
        labels.append("Buoyancy")

    owners += [-1] * len(weights)
    rows, indices = (
        rows_of(table, layout.basis, bool(buoyancy or (framing and framing.wet))).patterned(patterns),
        np.array(cases, dtype=int),
    )
    first_beam = len(layout.columns) if solved is None else 0
    centres = np.reshape([each.centre for each in footprints], (-1, 2)) if framing else layout.centres
    return Actions(
        labels,
        np.array(owners, dtype=int),
        np.concatenate((centres, layout.outline.centroid[None]))[owners],
        np.array([*loads.tolist(), *([weight, 0, 0, 0, 0, 0] for weight in weights)], dtype=float).reshape(-1, 6),
        rows.factors[indices],
        rows.names,
        rows.service,
        rows.increase,
        Working(trace),
        np.bincount(indices, minlength=buoyancy_case + 1)[:buoyancy_case] > 0,
        rows.set_a2,
        [case_kinds[case] for case in cases],
        cases=indices,
        slewing_pairs=table.slewing_pairs,
        is_seismic=table.first_case("seismic") is not None,
        beam_weights=np.array(
            [
                owner >= first_beam and case in (table.first_case("dead"), buoyancy_case)
                for owner, case in zip(owners, cases, strict=True)
            ],
            dtype=bool,
        ),
    )


def _loads_by_case(layout: Layout, table: LoadTable) -> Array:
    """The load on each footprint in the cap's axes, indexed by footprint, load case and component.

    With beams there is one more case for their buoyancy, and then those of any patterns of live load. A beam on its
    own piles has one load: their resultant.
    """
    framing = layout.framing
    if framing and (solved := framing.solved) is not None:
        (x, y), shears = (layout.piles - layout.centres[0]).T, solved.shears
        twist = shears[:, :, 1] @ x - shears[:, :, 0] @ y
        moments = np.column_stack((-solved.reactions @ y, solved.reactions @ x, twist))
        return np.column_stack((solved.reactions.sum(axis=1), shears.sum(axis=1), moments))[None]
    loads = table.by_case([footprint.column for footprint in layout.columns])
    if layout.cap.rotation:
        into_cap_axes = turning(-layout.cap.rotation)
        loads[..., 1:3], loads[..., 3:5] = loads[..., 1:3] @ into_cap_axes, loads[..., 3:5] @ into_cap_axes
    if not framing:
        return loads
    with_buoyancy = np.concatenate((loads, np.zeros((len(loads), 1 + len(framing.patterns.cases), 6))), axis=1)
    return np.concatenate((with_buoyancy, *(end.loads[None].round(9) for end in framing.ends)))


def _no_weight() -> Trace:
    """A beam's weight is among the loads of the grillage, so none is added to its piles here."""
    trace = Trace()
    trace.bind(W_D, 0.0)
    return trace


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
