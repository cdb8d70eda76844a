"""The piles of each cap type, dimensioned from the cap's setting-out point."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from pilegui.calc.cap.result import CapResult
from pilegui.drawing.sheets import layers, symbols
from pilegui.drawing.sheets.content import Page
from pilegui.drawing.sheets.lettering import shortened
from pilegui.drawing.sheets.scales import Scale
from pilegui.drawing.sheets.site import Site
from pilegui.drawing.sheets.site_view import ON_PILE, Numbered, number_piles
from pilegui.drawing.sheets.view import View, points_of

_MOST_NAMED = 4
_FEW, _CLOSEST = 6, 2.6
"""A chain of more than a few stations could not be read if they were fewer text heights apart than this."""
_BY_COORDINATES = ". Set out by coordinates"


def pile_groups(site: Site, page: Page) -> Iterator[View]:
    by_type: dict[str, list[CapResult]] = {}
    for cap in (each for each in site.results.caps.values() if each.outline and len(each.layout.piles)):
        by_type.setdefault(cap.layout.cap.type, []).append(cap)
    largest, share = (25, 0.3) if page.width > 500 else (48, 0.8)
    for caps in by_type.values():
        yield from page.fitted(partial(_group, site, page, caps), largest, share, share)


def _group(site: Site, page: Page, caps: Sequence[CapResult], scale: Scale) -> list[View]:
    """As designed and unrotated, whatever a survey has found."""
    cap, marks = caps[0], list(dict.fromkeys(site.results.marks.of(each).name for each in caps))
    layout = cap.design or cap.layout
    view = page.view(f"Piles of {', '.join(sorted(marks)[:_MOST_NAMED])}" + "…" * (len(marks) > _MOST_NAMED), scale)
    view.subtitle = f"{len(caps)} caps" if len(caps) > 1 else f"Cap {shortened(cap.name, 20, 1)}"
    em, outline, centres = view.em, layout.outline.points, points_of(layout.piles)
    view.line(outline, layers.HIDDEN, closed=True)
    view.keep_clear(outline, closed=True)
    piles = [site.results.piles[name].pile for name in layout.type_names]
    for centre, pile in zip(centres, piles, strict=True):
        view.taken.add(symbols.pile(view, centre, pile.width, pile.is_square, 0, layers.CONCRETE), ON_PILE)
    symbols.setting_out_point(view, (0, 0), layers.THIN)
    numbered = zip(centres, (pile.width for pile in piles), layout.labels, strict=True)
    number_piles(view, [Numbered(*each, (0, 0)) for each in numbered], layers.CALLOUTS)
    low, high = np.minimum(outline.min(axis=0), 0), np.maximum(outline.max(axis=0), 0)
    for axis, along in enumerate(np.eye(2)):
        out = along[::-1] * (-1 if axis else 1)
        # An extension line starts at the pile's edge, so that it does not run through the number.
        points = np.vstack((layout.piles + out * [[pile.width / 2] for pile in piles], out * em / 2))
        edges = np.isclose(outline[:, axis, None], (outline[:, axis].min(), outline[:, axis].max())).any(axis=1)
        points = np.vstack((points, outline[edges]))
        stations = np.unique(points[:, axis].round(3))
        if len(stations) > _FEW and high[axis] - low[axis] < _CLOSEST * em * len(stations):
            view.subtitle = view.subtitle.removesuffix(_BY_COORDINATES) + _BY_COORDINATES
        else:
            view.chain(points, (low if axis else high) + 2.5 * em * out, 90 * axis)
    return [view]
