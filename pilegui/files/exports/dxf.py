"""The drawing set as a DXF: everything at true size in model space, and a layout for each sheet."""

import io
import re
from collections.abc import Sequence
from typing import Any

from pilegui.drawing.sheets import layers
from pilegui.drawing.sheets.items import Box, Point, Text, bounds, corners, moved, transformed, turned
from pilegui.drawing.sheets.scales import PAPER
from pilegui.drawing.sheets.sheet import DrawingSet, Sheet, Window
from pilegui.drawing.sheets.view import View
from pilegui.files.exports.dxf_entities import Pen, Styles
from pilegui.files.exports.progress import KeepGoing, always
from pilegui.garbage import without_collection
from pilegui.units import kinds

_PLAN_LAYERS = (
    *(layers.GRID, layers.BOUNDARY, layers.CAPS, layers.WALLS, layers.BEAMS, layers.COLUMNS, layers.PILES),
    *(layers.PILES_DESIGN, layers.PILE_NUMBERS, layers.PILE_RAKES, layers.TEXT, layers.CONCRETE),
    *(layers.BARS, layers.DIMENSIONS, layers.RULES),
)
"""These are in every file, whether or not anything is on them."""
_VIEWPORTS = "SHEET-VIEWPORTS"
_APART = 14
"""Between the views in model space, in text heights."""


@without_collection()
def as_dxf(drawings: DrawingSet, keep_going: KeepGoing = always) -> bytes:
    """The model is in metres, or in feet for a project in US units. The layouts are in millimetres."""
    from ezdxf import units, zoom
    from ezdxf.filemanagement import new

    system = drawings.project.units
    unit = kinds.LENGTH.scale(system)
    document = new("R2010", units=units.FT if system == "US" else units.M)
    # Dashes are in millimetres on paper, whatever the scale of the viewport.
    document.header["$PSLTSCALE"] = 1
    document.header["$LWDISPLAY"] = 1
    styles = Styles(document, system)
    for layer in _PLAN_LAYERS:
        styles.layer(layer)
    document.layers.add(_VIEWPORTS, color=9, plot=False)
    shifts, extent = _arranged(drawings)
    for index, (view, (dx, dy)) in enumerate(shifts.items()):
        space = _block(document, view, (dx, dy), unit) if view.block else document.modelspace()
        pen = Pen(space, styles, view.scale, view.mm(1) / unit, view.em / view.mm(1))
        for count, item in enumerate((*view.items, *_title(view, drawings.stamp))):
            if not count % 200 and not keep_going(0.7 * index / len(shifts)):
                return b""
            pen.draw(transformed(item, 1 / unit, dx / unit, dy / unit, view.site_turn or 0.0))
    zoom.window(document.modelspace(), (extent[0] / unit, extent[1] / unit), (extent[2] / unit, extent[3] / unit))
    for index, sheet in enumerate(drawings.sheets):
        if not keep_going(0.7 + 0.2 * index / len(drawings.sheets)):
            return b""
        layout = _layout(document, drawings, sheet, is_first=not index)
        for window in sheet.windows:
            _viewport(layout, styles, window, shifts[window.view], unit)
        pen = Pen(layout, styles, PAPER, 1.0)
        for item in sheet.items:
            pen.draw(item)
    text = io.StringIO()
    document.write(text)
    return bytes(document.encode(text.getvalue()))


def _block(document: Any, view: View, shift: Point, unit: float) -> Any:
    """The block of a view's detail. It is inserted at its own base point, so it has the coordinates of the model."""
    if view.block not in document.blocks:
        left, _, _, top = view.extent
        corner = (left + shift[0]) / unit, (top + shift[1]) / unit
        document.blocks.new(view.block, base_point=corner)
        document.modelspace().add_blockref(view.block, corner, dxfattribs={"layer": layers.CONCRETE.name})
    return document.blocks.get(view.block)


def _arranged(drawings: DrawingSet) -> tuple[dict[View, Point], Box]:
    """How far each view is moved, and the box round the plan. The details stand in columns to its right."""
    views = dict.fromkeys(window.view for sheet in drawings.sheets for window in sheet.windows)
    plans = [view for view in views if view.site_turn is not None]
    points = [turned(corner, view.site_turn or 0.0) for view in plans for corner in corners(view.extent)]
    _, bottom, right, top = extent = bounds(points or [(0.0, 0.0), (1.0, 1.0)])
    shifts = dict.fromkeys(plans, (0.0, 0.0))
    x = reach = right + 3
    y = top
    block = ""
    for view in (each for each in views if each.site_turn is None):
        left, low, far, high = view.extent
        if y < top and y - (high - low) < min(bottom, top - 30) and not (block and view.block == block):
            x, y = reach, top
        block = view.block
        shifts[view] = x - left, y - high
        y, reach = y - (high - low) - _APART * view.em, max(reach, x + far - left + _APART * view.em)
    return shifts, extent


def _title(view: View, stamp: Sequence[str]) -> list[Text]:
    """A detail's title or the plan's stamp, for those who work in model space. It lies outside the viewport."""
    left, bottom, _, _ = view.extent
    words, layer = (view.title, layers.CALLOUTS) if view.site_turn is None else ("\n".join(stamp), layers.STAMP)
    return view.lines_of((left, bottom - 2.2 * view.em), words, 0, 1, 1.3, bold=True, layer=layer)


def _layout(document: Any, drawings: DrawingSet, sheet: Sheet, is_first: bool) -> Any:
    # The end of a long number is what tells the sheets apart.
    name = re.sub(r"[^\w .()-]", "-", sheet.number)[-200:].strip()
    if is_first:
        document.layouts.rename("Layout1", name)
    layout = document.layouts.get(name) if is_first else document.layouts.new(name)
    paper = drawings.paper
    layout.page_setup((paper.width, paper.height), (0, 0, 0, 0), "mm", name=paper.name.replace(" ", "_"))
    layout.dxf.current_style_sheet = "monochrome.ctb"
    layout.use_plot_styles(True)
    layout.print_lineweights(True)
    return layout


def _viewport(layout: Any, styles: Styles, window: Window, shift: Point, unit: float) -> None:
    """A viewport's centre is given in its own turned axes, which for the plan are the view's."""
    (left, bottom, right, top), box = window.on_paper, window.box
    centre = moved(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2), shift, 1)
    viewport = layout.add_viewport(
        ((left + right) / 2, (bottom + top) / 2),
        (right - left, top - bottom),
        (centre[0] / unit, centre[1] / unit),
        (box[3] - box[1]) / unit,
        dxfattribs={"layer": _VIEWPORTS, "view_twist_angle": -(window.view.site_turn or 0.0) % 360},
    )
    viewport.dxf.flags |= _ZOOM_LOCKED
    known = layout.doc.layers
    viewport.frozen_layers = [name for name, pen in window.pens.items() if not pen and name in known]
    for name, pen in window.pens.items():
        if pen and name in known:
            overrides = known.get(name).get_vp_overrides()
            overrides.set_linetype(viewport.dxf.handle, styles.line_type(pen.line_type))
            overrides.set_lineweight(viewport.dxf.handle, round(100 * pen.weight))
            overrides.commit()


_ZOOM_LOCKED = 0x4000
