"""The key of a plan. It lists only the symbols that the plan uses."""

from collections.abc import Callable, Iterator
from functools import partial

from pilegui.drawing.sheets import layers, symbols
from pilegui.drawing.sheets.blocks import heading
from pilegui.drawing.sheets.content import Page
from pilegui.drawing.sheets.items import corners
from pilegui.drawing.sheets.layers import Layer
from pilegui.drawing.sheets.lettering import LINE, wrapped
from pilegui.drawing.sheets.sheet import Pens, Piece, stacked
from pilegui.drawing.sheets.site import Site
from pilegui.drawing.sheets.view import View

Symbol = Callable[[View], object]
"""Draws about the origin."""


def key_of(site: Site, plan: View, pens: Pens, page: Page, width: float) -> Piece:
    em, rows = page.text_height, []
    used = {item.layer for item in plan.items}
    shown = {layer: pen for layer in used if (pen := pens.get(layer.name, layer))}
    for draw, meaning in _entries(site, shown, em):
        sketch, lines = page.sketch(), wrapped(meaning, width - 7 * em, em)
        draw(sketch)
        sketch.text((4 * em, 0), "\n".join(lines), 0, layer=layers.LETTERING)
        # The symbols keep their pens but leave their layers, so that a search of a layer finds only the real things.
        items = [item._replace(layer=item.layer._replace(name=layers.RULES.name)) for item in sketch.items]
        height = max(2.7, LINE * len(lines) + 0.4) * em
        rows.append(Piece(width, height, items).moved(3 * em, -height / 2))
    return stacked([heading("Key", width, em), *rows], 0)


def _entries(site: Site, shown: dict[Layer, Layer], em: float) -> Iterator[tuple[Symbol, str]]:
    results, origin = site.results, (0.0, 0.0)

    def box(layer: Layer, half: float, shaded: bool = False) -> Symbol:
        def draw(view: View) -> None:
            outline = corners((-half * em, -em, half * em, em))
            view.line(outline, shown[layer], closed=True)
            if shaded:
                view.hatch([outline], "lines", layers.SHADING)

        return draw

    def cross(angle: float) -> Symbol:
        return partial(symbols.cross, centre=origin, half=em, angle=angle, layer=layers.PILES_DESIGN)

    for is_square in (False, True):
        names = {name for each in site.piled for name in each.layout.type_names}
        if types := sorted(name for name in names if results.piles[name].pile.is_square == is_square):
            pen, listed = shown[layers.PILES], ", ".join(types[:4]) + " and others" * (len(types) > 4)
            yield (
                partial(symbols.pile, centre=origin, width=2 * em, is_square=is_square, angle=0, layer=pen),
                f"Pile: {listed}",
            )
    if layers.PILE_RAKES in shown:
        yield partial(symbols.rake, head=(-2.6 * em, 0), toe=(2.6 * em, 0)), "Raked pile, from head to toe"
    if layers.PILES_DESIGN in shown:
        yield cross(0), "Designed position of a surveyed pile"
        if any(cap.lost for cap in results.project.caps):
            yield cross(45), "Lost pile, which carries no load"
    nouns = {layers.CAPS: "cap", layers.BEAMS: "beam", layers.WALLS: "beam"}
    if concrete := [layer for layer in nouns if layer in shown]:
        yield (
            box(concrete[0], 2.6),
            f"{' or '.join(dict.fromkeys(nouns[each] for each in concrete)).capitalize()}, with its name and (mark)",
        )
    if layers.COLUMNS in shown:
        yield box(layers.COLUMNS, 1, layers.SHADING in shown), "Column or wall above"
    if layers.SPREAD_LOADS in shown:
        yield box(layers.SPREAD_LOADS, 2.6), "Loaded area"
    if results.caps:
        yield partial(symbols.setting_out_point, centre=origin), "Cap's setting-out point: on the grid unless shown"
    if layers.BOUNDARY in shown:
        yield lambda view: view.line([(-2.8 * em, 0), (2.8 * em, 0)], layers.BOUNDARY), "Site boundary"
    if layers.BOREHOLES in shown:
        for is_cone in sorted({bool(each.cone) for each in results.project.soil_profiles if each.x is not None}):
            yield partial(symbols.borehole, centre=origin, is_cone=is_cone), "Cone test" if is_cone else "Borehole"
