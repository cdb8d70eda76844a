"""The piles of each cap type, dimensioned from the cap's setting-out point."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from pilegui.calc.cap.result import CapResult
from pilegui.calc.words import counted
from pilegui.drawing.sheets import layers, symbols
from pilegui.drawing.sheets.content import Page
from pilegui.drawing.sheets.pile_labels import ON_PILE, Numbered, dimension_piles, number_piles
from pilegui.drawing.sheets.scales import Scale
from pilegui.drawing.sheets.site import Site
from pilegui.drawing.sheets.view import View, points_of

_MOST_NAMED = 4


def pile_groups(site: Site, page: Page) -> Iterator[View]:
    by_type: dict[str, list[CapResult]] = {}
    for cap in (each for each in site.results.caps.values() if each.outline and len(each.layout.piles)):
        by_type.setdefault(cap.layout.cap.type, []).append(cap)
    largest, share = (25, 0.3) if page.width > 500 else (48, 0.8)
    for caps in by_type.values():
        yield from page.fitted(partial(_group, site, page, caps), largest, share, share)


def _group(site: Site, page: Page, caps: Sequence[CapResult], scale: Scale) -> list[View]:
    """As designed and unrotated, whatever a survey has found."""
    cap, unaltered = caps[0], [each for each in caps if not (each.layout.cap.remedial or each.layout.cap.lost)]
    layout, marks = cap.design or cap.layout, sorted({site.results.marks.of(each).name for each in unaltered})
    named = ", ".join(marks[:_MOST_NAMED]) + "…" * (len(marks) > _MOST_NAMED) or f"{layout.cap.type}, as designed"
    view = page.view(f"Piles of {named}", scale)
    view.subtitle = counted(len(unaltered or caps), "cap")
    outline, centres = layout.outline.points, points_of(layout.piles)
    view.line(outline, layers.HIDDEN, closed=True)
    view.keep_clear(outline, closed=True)
    piles = [site.results.piles[name].pile for name in layout.type_names]
    for centre, pile in zip(centres, piles, strict=True):
        view.taken.add(symbols.pile(view, centre, pile.width, pile.is_square, 0, layers.CONCRETE), ON_PILE)
    symbols.setting_out_point(view, (0, 0), layers.THIN)
    widths = [pile.width for pile in piles]
    numbered = zip(centres, widths, layout.labels, strict=True)
    number_piles(view, [Numbered(*each, (0, 0)) for each in numbered], layers.CALLOUTS)
    if not dimension_piles(view, layout.piles, widths, outline, np.zeros(2), 2.5 * view.em, layers.DIMENSIONS):
        view.subtitle += ". Set out by coordinates"
    return [view]
