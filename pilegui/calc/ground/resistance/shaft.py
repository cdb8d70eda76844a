"""Shaft resistance, summed slice by slice."""

import math
from itertools import count, groupby
from typing import NamedTuple

import numpy as np

from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import PI, Array, Expr, Symbol, tan, total
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Row, Trace
from pilegui.calc.ground.needs import together
from pilegui.calc.ground.resistance.drag import block_sides, unit_grip
from pilegui.calc.ground.resistance.drilled_shaft import BARE_TOP, bare_from
from pilegui.calc.ground.resistance.embedded import Embedded, InLayer, is_driven, moving_depth
from pilegui.calc.ground.resistance.methods import bare_reason, is_socket, unit_shaft
from pilegui.calc.ground.resistance.usace import critical_depth, has_drained_strength
from pilegui.calc.ground.stress import SAME_DEPTH, Slice, slices, z_1, z_2
from pilegui.calc.ground.symbols import B, Q_s, Q_st, f_s, f_t, p, z
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SOIL

_CELL = 0.01
"""The step of integration, in metres. Cells are laid from the surface, so splitting a layer does not move them."""
_SLICES = "Shaft resistance, slice by slice"

d = Symbol("d", kinds.SIZE, "depth of the H section")
dQ_s = Symbol("ΔQ_s", kinds.FORCE, "shaft resistance in compression")
dQ_st = Symbol("ΔQ_st", kinds.FORCE, "shaft resistance in tension")
dQ_n = Symbol("ΔQ_n", kinds.FORCE, "force of the moving ground on the shaft")

_PERIMETERS: dict[str, Expr] = {
    "round": PI * B,
    "pipe": PI * B,
    "square": 4 * B,
    "H": 2 * (B + d),
    "octagon": 8 * tan(22.5) * B,
}
PERIMETER = {shape: Formula(p, expr, BY_GEOMETRY, SOIL) for shape, expr in _PERIMETERS.items()}
_FORCE = {
    result: Formula(result, f * p * (z_2 - z_1), frame=SOIL) for result, f in ((dQ_s, f_s), (dQ_st, f_t), (dQ_n, f_s))
}
_TOTALS = (Formula(Q_s, total(dQ_s)), Formula(Q_st, total(dQ_st)))


class Piece(NamedTuple):
    """One slice of the shaft."""

    part: Slice
    moving: bool
    edges: Array
    """The depths that bound its cells."""
    forces: Array
    """The shaft resistance in compression, indexed by cell."""
    uplift: float
    """The shaft resistance of the whole slice in tension."""
    block: tuple[float, float]
    """The shear on each metre of a block's perimeter, in compression and in tension."""
    lost: bool = False
    """Whether the ground here is absent, scoured, liquefied or given no support."""
    outdone: str = ""
    """Why the slice is left out in favour of a socket or of the soil. It is empty where the slice counts."""


KnownPieces = dict[tuple[Slice, bool], Piece]
"""The slices already computed for the same pile at other lengths, keyed by slice and by whether it is drained."""


class Shaft(NamedTuple):
    pieces: list[Piece]
    soil_tension: float = 0.0
    """The friction in tension of the soil alone, whether or not a socket outdoes it."""

    @property
    def supporting(self) -> list[Piece]:
        return [piece for piece in self.pieces if not (piece.moving or piece.lost)]

    @property
    def compression(self) -> float:
        return sum(float(piece.forces.sum()) for piece in self.supporting)

    @property
    def tension(self) -> float:
        return sum(piece.uplift for piece in self.supporting)

    def down_to(self, depth: float) -> float:
        """The force on the shaft above a depth, which must be a boundary between slices."""
        return sum(float(piece.forces.sum()) for piece in self.pieces if piece.part.bottom < depth + SAME_DEPTH)

    def cumulative(self) -> tuple[Array, Array]:
        """Depths from the head to the toe, and the force on the shaft above each."""
        depths = np.concatenate([self.pieces[0].edges[:1], *(piece.edges[1:] for piece in self.pieces)])
        return depths, np.concatenate([[0.0], *(piece.forces for piece in self.pieces)]).cumsum()


def record_perimeter(trace: Trace, pile: PileType, width: float, remark: str = "", shape: str = "") -> None:
    """Record the perimeter `p` at a width. `shape` is that of a base which differs from the pile's own."""
    trace.given(B, width, remark)
    if (shape or pile.shape) == "H":
        trace.chosen(d, pile.depth, width, "taken as its width")
    trace.apply(PERIMETER[shape or pile.shape])


def support_changes(ground: Embedded) -> list[float]:
    """The depths, other than the layers' boundaries, at which the ground starts or stops holding the pile."""
    depths = [ground.head, ground.pile.support_depth, ground.scour, ground.moving_depth]
    return depths + [depth for zone in ground.liquefied for depth in zone]


def shaft_of(ground: Embedded, known: KnownPieces | None = None) -> Shaft:
    """The shaft's resistance, slice by slice. `known` is used only where a slice does not depend on the length."""
    profile = ground.profile
    if known is None or ground.pile.toe_width or ground.method in ("semple-rigden", "unified"):
        known = {}
    cuts = [
        *support_changes(ground),
        ground.base_top,
        ground.cased_to,
        *(moving_depth(profile, way) for way in ("settling", "swelling")),
    ]
    if _has_bare_ends(ground):
        cuts += [ground.head + BARE_TOP, bare_from(ground)]
    unaffected_to = min(ground.base_top, bare_from(ground) if _has_bare_ends(ground) else math.inf) + SAME_DEPTH
    for top, layer in zip(profile.tops, profile.layers, strict=True):
        granular = layer.soil in ("sand", "silt") and ground.method in ("usace", "semple-rigden")
        limited = granular or (ground.drained and has_drained_strength(layer))
        if limited and top < critical_depth(ground, layer) < layer.bottom:
            cuts.append(critical_depth(ground, layer))
    parts = [part for part in slices(profile, ground.toe, tuple(cuts)) if part.top > ground.head - SAME_DEPTH]
    errors, pieces = [], []
    for part in parts:
        store = known if part.bottom < unaffected_to else {}
        try:
            if (part, ground.drained) not in store:
                store[part, ground.drained] = _piece(ground, part)
            pieces.append(store[part, ground.drained])
        except NotComputedError as error:
            errors.append(error)
    if errors:
        raise together(errors)
    return _socket_or_soil(ground, pieces)


def _has_bare_ends(ground: Embedded) -> bool:
    """Whether clay follows the rules for drilled shafts, which leave out its top and its bottom."""
    return ground.method == "drilled-shaft" or (ground.method == "beta" and not is_driven(ground.pile))


def _socket_or_soil(ground: Embedded, pieces: list[Piece]) -> Shaft:
    """The shaft with the lesser left out, of the friction in soil and the side that GEC 10 gives a socket."""
    layers = ground.profile.layers
    held = [(index, layers[piece.part.layer]) for index, piece in enumerate(pieces) if not (piece.moving or piece.lost)]
    in_soil = [index for index, layer in held if layer.soil != "rock"]
    in_socket = [index for index, layer in held if layer.soil == "rock" and is_socket(ground, layer)]
    soil_tension = sum(pieces[index].uplift for index in in_soil)
    if in_socket and (side := sum(pieces[index].forces.sum() for index in in_socket)):
        by_socket = side > sum(pieces[index].forces.sum() for index in in_soil)
        reason = "the socket's side is greater" if by_socket else "the friction in the soil is greater"
        for index in in_soil if by_socket else in_socket:
            pieces[index] = pieces[index]._replace(forces=0 * pieces[index].forces, uplift=0.0, outdone=reason)
    return Shaft(pieces, soil_tension)


def _piece(ground: Embedded, part: Slice) -> Piece:
    inner = np.arange(math.floor(part.top / _CELL + 1e-3) + 1, math.ceil(part.bottom / _CELL - 1e-3)) * _CELL
    edges = np.concatenate(([part.top], inner, [part.bottom]))
    at, heights, trace = InLayer(ground, part.layer, (edges[:-1] + edges[1:]) / 2), np.diff(edges), Trace()
    moving = part.top < ground.moving_depth - SAME_DEPTH
    _record_unit(trace, at, moving)
    in_compression, in_tension = trace[f_s], trace.values.get(f_t, trace[f_s])
    shape, width = ground.outline_at(at.depth)
    areas = PERIMETER[shape].evaluate({B: width, d: ground.pile.depth or ground.pile.width}) * heights
    sides = block_sides(at, in_compression, in_tension, moving)
    block = float((sides[0] * heights).sum()), float((sides[1] * heights).sum())
    uplift, lost = float((in_tension * areas).sum()), bool(at.loss) and not moving
    return Piece(part, moving, edges, in_compression * areas, uplift, block, lost)


def _record_unit(trace: Trace, at: InLayer, moving: bool) -> None:
    """Record `f_s`: the grip of ground that moves, or that holds only while the pile is new, or else the support."""
    for_now = at.ground.as_built and at.layer.no_support and at.middle > at.ground.pile.support_depth
    with np.errstate(divide="ignore", invalid="ignore"):  # Clay of no strength divides by zero, and gets α = 1.
        (unit_grip if moving or for_now else unit_shaft)(trace, at)


def record_shaft(trace: Trace, ground: Embedded, shaft: Shaft) -> None:
    numbers, counted = count(1), list[Piece]()
    for reason, run in groupby(shaft.pieces, lambda piece: _why_none(ground, piece)):
        pieces = list(run)
        if reason:
            number = next(numbers)
            trace.heading(f"Slice {number} of the shaft", Row(_SLICES, f"Slice {number}"))
            trace.given(z_1, pieces[0].part.top)
            trace.given(z_2, pieces[-1].part.bottom)
            trace.given(dQ_s, 0.0, reason)
        for piece in () if reason else pieces:
            what = ", moving ground that gives no support" * piece.moving
            number, layer = next(numbers), ground.layer_name(piece.part.layer)
            row = Row(_SLICES, f"Slice {number}: {layer}" + ", moving" * piece.moving)
            trace.heading(f"Slice {number} of the shaft: {layer}{what}", row)
            _record_piece(trace, ground, piece)
            counted += [piece] * (not piece.moving)
    trace.heading("Whole shaft")
    forces = [(piece.forces.sum(), piece.uplift) for piece in counted] or [(0.0, 0.0)]
    if len({math.isclose(*pair) for pair in forces if any(pair)}) > 1:
        trace.remark("A slice that has no force in tension of its own resists the same both ways.")
    for symbol, values in zip((dQ_s, dQ_st), np.array(forces).T, strict=True):
        trace.bind(symbol, values[:, None, None])
    for formula in _TOTALS:
        trace.bind(formula.result, trace.apply(formula).item())


def _why_none(ground: Embedded, piece: Piece) -> str:
    """Why a slice gives nothing whatever its strength. It is empty where the slice has working to show."""
    at = InLayer(ground, piece.part.layer, (piece.part.top + piece.part.bottom) / 2)
    if piece.moving:
        return ""
    return at.loss or bare_reason(at) or (piece.outdone and f"left out, since {piece.outdone}")


def _record_piece(trace: Trace, ground: Embedded, piece: Piece) -> None:
    """Record a slice's working at its mid-depth, and its mean where the resistance does not vary in a straight line."""
    top, bottom, layer = piece.part
    middle = (top + bottom) / 2
    trace.given(z_1, top)
    trace.given(z_2, bottom)
    at = InLayer(ground, layer, middle)
    trace.given(z, middle, "at mid-slice, for the values below")
    shape, width = ground.outline_at(middle)
    if (shape, width) != (ground.pile.shape, ground.pile.width):
        remark = "the mean of the plates" if ground.cylinder else "at mid-slice"
        record_perimeter(trace, ground.pile, width, remark, shape)
    trace.values.pop(f_t, None)
    _record_unit(trace, at, piece.moving)
    results = [(dQ_n if piece.moving else dQ_s, f_s, float(piece.forces.sum()))]
    if f_t in trace.values and not piece.moving:
        results.append((dQ_st, f_t, piece.uplift))
    for result, unit, force in results:
        mean = force / (trace[p] * (bottom - top))
        if not math.isclose(mean, trace[unit], rel_tol=1e-6):
            trace.given(unit, mean, "its mean over the slice, by numerical integration")
        trace.apply(_FORCE[result])
