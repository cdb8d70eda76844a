"""A cap on plan: its setting out, and its bars."""

from collections.abc import Sequence

import numpy as np
import shapely

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.geometry.outline import AXES
from pilegui.calc.detailing.cage import BarGroup, Batch, Cage
from pilegui.calc.detailing.caps import as_drawn
from pilegui.calc.formula.expression import Array
from pilegui.drawing.details.callouts import Callout, call_up, callout, in_a_column, in_steps, tag
from pilegui.drawing.details.strokes import OTHER_BARS, pile_on_plan, range_line
from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.content import Table
from pilegui.drawing.sheets.items import readable
from pilegui.drawing.sheets.scales import length_text
from pilegui.drawing.sheets.view import View

_MOST_CORNERS = 12
"""An outline with more corners than this is set out from a table."""
_SHARES = (0.3, 0.68, 0.2, 0.8, 0.42, 0.56, 0.12, 0.88)
"""Where along their bars the range lines of one plan are drawn, so that none lies on another."""


def setting_out(view: View, cage: Cage, cuts: Sequence[float]) -> View:
    """The outline, piles and columns with their dimensions. `cuts` are the y of section A and the x of section B."""
    layout, em = _concrete(view, cage, layers.CONCRETE), view.em
    low, high = layout.outline.low, layout.outline.high
    for footprint in (each for each in layout.columns if each.has_a_shape and each.role != "spread"):
        view.hatch(footprint.loops)
    for axis, name in enumerate("xy"):
        ends = np.array([low[axis] - em, high[axis] + em])[:, None] * AXES[axis]
        if is_tabled(view, layout):
            view.line(ends, layers.CENTRES)
            view.text(ends[1] + em * AXES[axis] + em * AXES[1 - axis], name)
    view.section_mark((low[0] - em, cuts[0]), (high[0] + em, cuts[0]), "A")
    view.section_mark((cuts[1], low[1] - em), (cuts[1], high[1] + em), "B")
    for centre, label, name in zip(layout.piles, layout.labels, layout.type_names, strict=True):
        pile = cage.members[0].piles[name].pile
        radius = pile.width / 2
        for way in AXES * min(radius / 2, 0.6 * em):
            view.line([centre - way, centre + way], layers.THIN)
        ways = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1)]) * (
            radius * (1 if pile.shape in ("square", "H") else 0.75) + 0.9 * em
        )
        tag(view, list(centre + ways), label, may_omit=True)
    for axis in (0, 1):
        _chains(view, layout, axis)
    return view


def _chains(view: View, layout: Layout, axis: int) -> None:
    """The piles are set out below or to the left, and the columns opposite. Each corner goes to its nearer side."""
    outline, out = layout.outline, AXES[1 - axis] * view.em
    low, high, is_chained = outline.low, outline.high, not is_tabled(view, layout)
    corners = outline.points if is_chained else np.zeros((0, 2))
    is_near = corners[:, 1 - axis] < outline.centroid[1 - axis]

    def centre_lines(points: Array, edge: Array, sense: int) -> Array:
        """Draws one through each row of points out to an edge, and gives where its extension line starts."""
        starts = []
        for at in np.unique(points[:, axis].round(4)).tolist():
            row = points[abs(points[:, axis] - at) < 1e-3]
            at_edge = at * AXES[axis] + edge * AXES[1 - axis]
            view.line([row[(sense * row[:, 1 - axis]).argmin()] - sense * out, at_edge + sense * out], layers.CENTRES)
            starts.append(at_edge + sense * 5 * out)
        return np.reshape(starts, (-1, 2))

    ends = _extremes(outline.points, axis, -1)
    if is_chained:
        view.chain(np.vstack((ends, corners[is_near], centre_lines(layout.piles, low, -1))), low - 8.5 * out, 90 * axis)
    view.chain(ends, low - (13 if is_chained else 8) * out, 90 * axis)
    far = corners[~np.isin(corners[:, axis].round(3), corners[is_near, axis].round(3))]
    # Columns and round loads are set out by their centres, and walls by their outer faces.
    by_centre = np.array([each.role == "column" or each.is_round for each in layout.columns], bool)
    walls = [each for each in layout.columns if each.role == "wall" and not each.is_round and each.has_a_shape]
    centres, faces = layout.centres[by_centre], [_extremes(each.boundary, axis, 1) for each in walls]
    if 0 < len(np.unique(centres[:, axis].round(3))) + len(faces) + len(far) <= _MOST_CORNERS:
        points = _extremes(outline.points, axis, 1), far, centre_lines(centres, high, 1), *faces
        view.chain(np.vstack(points), high + 8 * out, 90 * axis)


def is_tabled(view: View, layout: Layout) -> bool:
    """Whether the piles or the corners are too many or too close for chains of dimensions."""
    for axis in (0, 1):
        gaps = np.diff(np.unique(layout.piles[:, axis].round(3))).tolist()
        if sum(gap < view.width_of(length_text(gap, view.system)) + view.em / 2 for gap in gaps) > 3:
            return True
    return len(layout.outline.points) > _MOST_CORNERS


def coordinates(view: View, cage: Cage) -> Table:
    layout = as_drawn(cage.members[0])
    names = [*(f"Pile {label}" for label in layout.labels), *(["Corner"] * len(layout.outline.points))]
    points = np.vstack((layout.piles, layout.outline.points)).tolist()
    cells = [[name, *(length_text(at, view.system) for at in point)] for name, point in zip(names, points, strict=True)]
    cells += [[""] * 3] * (-len(cells) % 3)
    third = len(cells) // 3
    rows = [[*cells[row], *cells[row + third], *cells[row + 2 * third]] for row in range(third)]
    return Table(f"{cage.name} setting out", ("Point", "x", "y") * 3, rows, "lrr" * 3, ["From the axes on the plan."])


def _extremes(points: Array, axis: int, side: int) -> Array:
    """The two corners that lie furthest apart along an axis, and nearest to one side across it."""
    order = np.argsort(-side * points[:, 1 - axis], kind="stable")
    along = points[order, axis].round(6)
    return np.asarray(points[order[[along.argmin(), along.argmax()]]])


def _concrete(view: View, cage: Cage, layer: layers.Layer = layers.THIN) -> Layout:
    layout = as_drawn(cage.members[0])
    view.line(layout.outline.points, layer, closed=True)
    view.keep_clear(layout.outline.points, closed=True)
    for centre, name in zip(layout.piles, layout.type_names, strict=True):
        pile_on_plan(view, cage.members[0].piles[name].pile, centre)
    for footprint in (each for each in layout.columns if each.has_a_shape):
        for loop in footprint.loops:
            view.line(loop, layers.HIDDEN if footprint.role == "spread" else layers.THIN, closed=True)
            view.keep_clear(loop, closed=True)
    return layout


def layers_on_plan(view: View, cage: Cage, groups: Sequence[BarGroup]) -> View:
    """Each group as one bar of each mark, with a line across its range that leads out to its call-up."""
    outline = _concrete(view, cage).outline
    right, above, ranges = list[Callout](), list[Callout](), []
    varies = any(len(group.rows) > len(group.by_mark) for group in groups)
    for index, group in enumerate(groups):
        ranges.append(_Range(view, group, _SHARES[index % len(_SHARES)], outline.centroid, with_all_bars=varies))
    for each in ranges:
        text, (first, last) = call_up(each.group, cage.practice, each.places), each.ends
        is_level = abs(last - first)[0] >= abs(last - first)[1] if each.places.size > 1 else abs(each.along[1]) > 0.7
        tip = max(each.ends, key=lambda end: float(end[0 if is_level else 1]))
        (right if is_level else above).append(callout(tip, text, has_arrow=False))
    margin = 2.5 * view.em
    in_steps(view, above, float(outline.high[1]) + margin)
    in_a_column(view, right, float(outline.high[0]) + margin)
    for each in ranges:
        each.name_bars()
    for each in ranges:
        each.name_lengths(outline.low)
    return view


def zones_table(view: View, cage: Cage, groups: Sequence[BarGroup]) -> Table:
    """Where each zone's bars lie, from the cap's left and lower edges on plan."""
    low, rows = cage.members[0].layout.outline.low, []
    for group in groups:
        points = np.concatenate([row.paths.reshape(-1, 3) for row in group.rows])[:, :2] - low
        limits = np.array((points.min(axis=0), points.max(axis=0))).T.ravel().tolist()
        bars = call_up(group, cage.practice).replace("\n", ", ")
        rows.append(
            [bars, *(length_text(round(at / cage.practice.step) * cage.practice.step, view.system) for at in limits)]
        )
    notes = ["From the left and lower edges of the cap on plan. Spread the bars evenly between those of their layer."]
    return Table(f"{cage.name} extra bars", ("Bars", "x from", "x to", "y from", "y to"), rows, "lrrrr", notes)


class _Range:
    """One layer, band or zone of bars."""

    def __init__(self, view: View, group: BarGroup, share: float, middle: Array, with_all_bars: bool) -> None:
        self._view, self.group = view, group
        start, end = _ends_on_plan(group.lines[0][0])
        along = (end - start) / np.hypot(*(end - start))
        self.along = along if tuple(along.round(6)) > (0, 0) else -along
        self._across = self.along[::-1] * (-1, 1)
        self._angle = readable(float(np.degrees(np.arctan2(*self.along[::-1]))))
        self.places = np.array([line[0].paths[0, 0, :2] @ self._across for line in group.lines])
        self._spans = [[np.sort(_ends_on_plan(bar) @ self.along) for bar in line] for line in group.lines]
        self._drawn = self._typical(share)
        for index in range(len(self.places)) if with_all_bars else ():
            for span in self._spans[index] if index not in self._drawn else ():
                view.line(self._points(span, self.places[index]), OTHER_BARS)
        for index in self._drawn:
            self._draw(index)
        # The range line crosses the part that the bars drawn have in common, so that it meets each of them.
        low = max(min(span[0] for span in self._spans[index]) for index in self._drawn)
        high = min(max(span[1] for span in self._spans[index]) for index in self._drawn)
        at = low + share * (high - low) if high > low else float(middle @ self.along)
        self.ends = [at * self.along + place * self._across for place in (self.places.min(), self.places.max())]
        range_line(view, self.ends[0], self.ends[1], at * self.along + self.places[self._drawn, None] * self._across)

    def _typical(self, share: float) -> list[int]:
        """One line for each arrangement of marks. Lines whose ends alternate are drawn a little apart."""
        kinds: dict[tuple[str, ...], list[int]] = {}
        for index, (line, spans) in enumerate(zip(self.group.lines, self._spans, strict=True)):
            ordered = sorted(
                zip((span[0] for span in spans), (self.group.row_of(bar).mark for bar in line), strict=True)
            )
            kinds.setdefault(tuple(mark for _, mark in ordered), []).append(index)
        drawn: list[int] = []
        for indices in kinds.values():
            wanted = self.places[indices[min(int(share * len(indices)), len(indices) - 1)]]
            apart = [i for i in indices if all(abs(self.places[i] - self.places[j]) > 3 * self._view.em for j in drawn)]
            drawn.append(min(apart or indices, key=lambda index: abs(self.places[index] - wanted)))
        return drawn

    def _points(self, span: Array, place: float) -> Array:
        return np.asarray(span[:, None] * self.along + place * self._across)

    def _draw(self, index: int) -> None:
        """Lapped bars are drawn a little apart, and a hook is turned down into the plan as a short leg."""
        view = self._view
        for number, (bar, span) in enumerate(zip(self.group.lines[index], self._spans[index], strict=True)):
            points = self._points(span, self.places[index] + 0.35 * view.em * (number % 2) * bool(bar.piece))
            path = bar.paths[0]
            bent_at = [point[:2] @ self.along for point in path[1:-1]]
            hooks = [
                [end - view.em * self._across] * any(abs(at - each) < 1e-4 for each in bent_at)
                for end, at in zip(points, span, strict=True)
            ]
            view.line([*hooks[0], *points, *hooks[1]], layers.BARS)
            view.keep_clear(points, cost=3)

    def name_bars(self) -> None:
        for index in self._drawn:
            for bar, (start, end) in zip(self.group.lines[index], self._spans[index], strict=True):
                places = [
                    (start + share * (end - start)) * self.along
                    + (self.places[index] + side * self._view.em) * self._across
                    for share in (0.5, 0.15, 0.85, 0.4, 0.6, 0.25, 0.75)
                    for side in (1.1, -1.1)
                ]
                tag(self._view, places, self.group.row_of(bar).name, self._angle, may_omit=True)

    def name_lengths(self, corner: Array) -> None:
        """The letter of each bar of a varying mark, in a row beside the plan, or at the end of a slanting bar."""
        view, is_square = self._view, abs(self.along).max() > 1 - 1e-9
        for line, spans, place in zip(self.group.lines, self._spans, self.places.tolist(), strict=True):
            rows = [self.group.row_of(line[index]) for index in np.argsort([span[0] for span in spans])]
            if text := ", ".join(row.suffix for row in rows if row.suffix):
                start = float(corner @ self.along) if is_square else min(span[0] for span in spans) - view.em
                at = (start - view.em - view.width_of(text) / 2) * self.along + place * self._across
                tag(view, [at], text, 90 * (len(text) > 2 and self.along[1] > 0.7), may_omit=True)


def _ends_on_plan(bar: Batch) -> Array:
    """The two ends of a bar's main straight."""
    path = bar.paths[0, :, :2]
    longest = int(np.hypot(*np.diff(path, axis=0).T).argmax())
    return np.asarray(path[longest : longest + 2])


def uprights_on_plan(view: View, cage: Cage, groups: Sequence[BarGroup]) -> View:
    """Side bars, link legs with their carriers, and dowels. Column dowels are those of the mark's first cap."""
    outline, callouts, drawn = _concrete(view, cage).outline, list[Callout](), list[tuple[Array, str]]()
    for number, group in enumerate(groups):
        paths = [path[:, :2] for bars in group.bars for path in bars.paths[: 1 if group.role == "side" else None]]
        if group.role == "side":
            paths = [_drawn_apart(path, outline.polygon, view.em * 0.5 * (i % 2)) for i, path in enumerate(paths)]
            drawn += [(path, group.row_of(bars).name) for path, bars in zip(paths, group.bars, strict=True)]
        for path in paths:
            if group.role in ("side", "carriers"):
                view.line(path, layers.BARS if group.role == "side" else layers.LINKS)
                view.keep_clear(path)
            elif group.role == "legs":
                view.circle(path[1], max(group.size.diameter / 2, view.mm(0.25)), layers.LINKS, filled=True)
            else:
                view.circle(path[1], max(group.size.diameter / 2, view.mm(0.35)), layers.BARS, filled=True)
                view.line(path[1:], layers.THIN)
        points = np.array([_middle(path) if group.role in ("side", "carriers") else path[1] for path in paths])
        level = outline.low[1] + outline.size[1] * (number + 0.5) / len(groups)
        tip = points[(points[:, 0] - 0.3 * abs(points[:, 1] - level)).argmax()]
        callouts.append(callout(tip, call_up(group, cage.practice)))
    in_a_column(view, callouts, float(outline.high[0]) + 2 * view.em)
    for path, name in drawn if len({name for _, name in drawn}) > 1 else ():
        ways = np.vstack((AXES, -AXES)) * (view.em + view.width_of(name) / 2)
        tag(view, list(_middle(path) + ways), name, may_omit=True)
    dowels = [group for group in groups if group.role == "column dowels"]
    for group in dowels if len(dowels) > 1 else ():
        for bars in group.bars:
            tag(view, [bars.paths[:, 1, :2].max(axis=0) + 1.2 * view.em * AXES[1]], group.marks, may_omit=True)
    legs = [group.bars[0].paths[:, 1, :2] for group in groups if group.role == "legs"]
    for axis in (0, 1) if 0 < len(legs) <= 4 else ():
        limits = [_extremes(points, axis, -1) for points in (outline.points, *legs)]
        view.chain(np.vstack(limits), outline.low - 4 * view.em * AXES[1 - axis], 90 * axis)
    return view


def _drawn_apart(path: Array, outline: shapely.Polygon, gap: float) -> Array:
    """A bar moved a little away from the cap's side, so that its laps can be seen."""
    moved = (shapely.offset_curve(shapely.LineString(path), side * gap, join_style="mitre") for side in (1, -1))
    inner = max(moved, key=lambda line: shapely.distance(line, outline.exterior) if line.length else -1.0)
    return shapely.get_coordinates(inner) if gap and inner.length else path


def _middle(path: Array) -> Array:
    longest = int(np.hypot(*np.diff(path, axis=0).T).argmax()) if len(path) < 8 else len(path) // 2
    return np.asarray(path[longest : longest + 2].mean(axis=0))
