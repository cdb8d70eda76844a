"""Where remedial piles would best relieve a surveyed cap."""

import math
from itertools import combinations

import numpy as np
import shapely

from pilegui.calc.cap.piles.base_spacing import spacing_width
from pilegui.calc.cap.result import CapResult
from pilegui.calc.design.cap import load_centre
from pilegui.calc.design.rounding import nearest
from pilegui.calc.formula.expression import Array

MOST_ADDED = 3
_DIRECTIONS = 24
_KEPT = 40
"""So many of the best sets of places are extended by one more pile."""
_FROM_A_LOST_PILE = 2.0
"""In pile widths."""
_GROWTH = 0.02
"""A place counts as this much worse for each pile spacing by which the cap must grow to reach it."""


def remedial_places(
    cap: CapResult, site: shapely.Polygon | None, others: Array, count: int, most: int, module: float
) -> list[Array]:
    """The best few sets of places on the site plan for this many more piles. `others` holds the neighbours' piles."""
    layout, centre = cap.layout, np.array(load_centre(cap))
    ratio = (cap.design or layout).basis.settings.min_spacing_ratio
    spacing = ratio * spacing_width(layout.pile, ratio) + 0.002
    places = _free_places(cap, site, others, spacing, module)
    beyond = (
        np.maximum(layout.cap_type.edge - layout.outline.edge_distances(places).min(axis=1), 0) / spacing
        if len(places)
        else np.zeros(0)
    )

    def merit(chosen: tuple[int, ...]) -> float:
        piles = np.vstack((layout.piles, places[list(chosen)]))
        return _greatest_share(piles, centre, layout.pile.width) * (1 + _GROWTH * float(beyond[list(chosen)].sum()))

    best: list[tuple[int, ...]] = [()]
    for _ in range(count):
        larger = {tuple(sorted((*chosen, index))) for chosen in best for index in range(len(places))}
        apart = (
            each
            for each in larger
            if all(math.dist(places[a], places[b]) >= spacing - 0.002 for a, b in combinations(each, 2))
        )
        ranked = sorted(sorted(apart), key=merit)
        # One pile of a balanced pair is a poor choice alone, so every single place is extended.
        best = ranked if len(best[0]) == 0 and count > 1 else ranked[:_KEPT]
        if not best:
            return []
    return [layout.on_site(places[list(chosen)]) for chosen in best[:most]]


def _free_places(cap: CapResult, site: shapely.Polygon | None, others: Array, spacing: float, module: float) -> Array:
    """Places on the module, in the cap's axes, a full spacing from every working pile and clear of the lost ones."""
    layout, drawn = cap.layout, cap.design or cap.layout
    surveyed = dict(enumerate(drawn.cap.as_driven, 1))
    lost = np.reshape(
        [surveyed.get(number) or drawn.on_site(drawn.piles[number - 1]) for number in drawn.cap.lost], (-1, 2)
    )
    lost, clear = layout.in_own_axes(lost), _FROM_A_LOST_PILE * layout.pile.width + 0.002
    angles = np.arange(_DIRECTIONS) * 2 * math.pi / _DIRECTIONS
    ring = np.column_stack((np.cos(angles), np.sin(angles)))
    slack = module * math.sqrt(0.5)
    rings = (layout.piles[:, None] + (spacing + slack) * ring, lost[:, None] + (clear + slack) * ring)
    places = nearest(np.vstack(rings).reshape(-1, 2), module)
    for points, least in ((np.vstack((layout.piles, layout.in_own_axes(others))), spacing), (lost, clear)):
        places = places[np.linalg.norm(places[:, None] - points, axis=2).min(axis=1, initial=np.inf) > least - 0.001]
    if site is not None:
        places = places[shapely.contains_xy(site.buffer(-layout.cap_type.edge), *layout.on_site(places).T)]
    return np.asarray(places[:: 1 + len(places) // 120])


def _greatest_share(piles: Array, centre: Array, width: float) -> float:
    """The greatest part of a load at the centre that one pile takes under a rigid cap."""
    arms, offset = piles - piles.mean(axis=0), centre - piles.mean(axis=0)
    inertia = arms.T @ arms + np.eye(2) * (0.01 * width) ** 2
    unresisted = (
        abs(np.linalg.eigh(inertia)[1][:, 0] @ offset) / width
        if np.linalg.eigvalsh(inertia)[0] < width**2 / 100
        else 0.0
    )
    return float(1 / len(piles) + (arms @ np.linalg.solve(inertia, offset)).max() + unresisted)
