"""A sheet's items as DXF entities, with the layers and styles that they need."""

import math
import re
from typing import Any

from pilegui.drawing.sheets.items import (
    HATCH_SPACING,
    Arc,
    Circle,
    Dimension,
    Hatch,
    Item,
    Leader,
    Polyline,
    Text,
    direction,
    moved,
    strokes,
)
from pilegui.drawing.sheets.layers import DASHES, Layer, LineType
from pilegui.drawing.sheets.scales import PAPER, Scale, length_text
from pilegui.files.exports.text import dxf_text
from pilegui.units import kinds
from pilegui.units.kinds import System

_STYLES = {False: ("PILEGUI", "arial.ttf"), True: ("PILEGUI-BOLD", "arialbd.ttf")}
_NARROWING = 0.9
"""Arial at this width takes no more room than the font that the labels were fitted in."""
_WEIGHTS = (0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211)
_PATTERN_SPACING = 3.175
"""Of the lines in the metric ANSI31 and ANSI37."""
_OWN_BLOCK, _FIGURE_PLACED = 32, 128


class Styles:
    """Adds each layer, line type and dimension style when it is first used."""

    def __init__(self, document: Any, system: System) -> None:
        self.document, self.system = document, system
        self._layers: dict[str, Layer] = {}
        for name, font in _STYLES.values():
            document.styles.add(name, font=font).dxf.width = _NARROWING

    def line_type(self, name: LineType) -> str:
        if name not in self.document.linetypes:
            dashes = [-length if index % 2 else length for index, length in enumerate(DASHES[name])]
            self.document.linetypes.add(name, [sum(DASHES[name]), *dashes], description=name.capitalize())
        return name

    def layer(self, layer: Layer) -> dict[str, Any]:
        """The attributes of an entity that is drawn with this pen."""
        weight = min(_WEIGHTS, key=lambda each: abs(each - 100 * layer.weight))
        if layer.name not in self._layers:
            self._layers[layer.name] = layer
            line_type = self.line_type(layer.line_type)
            self.document.layers.add(layer.name, color=layer.colour, linetype=line_type, lineweight=weight)
        if layer == self._layers[layer.name]:
            return {"layer": layer.name}
        return {"layer": layer.name, "linetype": self.line_type(layer.line_type), "lineweight": weight}

    def dimension_style(self, scale: Scale, per_mm: float, text_height: float) -> str:
        """One for each scale. It gives what the sheets show if CAD draws a dimension again."""
        name = "PILEGUI-PAPER" if scale is PAPER else f"PILEGUI-{scale.ratio:g}"
        if name not in self.document.dimstyles:
            sizes = {"dimtxt": 1, "dimasz": 1, "dimtsz": 0.32, "dimexo": 0.5, "dimexe": 0.5, "dimgap": 0.4}
            figures = (
                {"dimlunit": 4, "dimlfac": 12, "dimdec": 3, "dimfrac": 2, "dimzin": 3}
                if self.system == "US"
                else {"dimlunit": 2, "dimlfac": 1000, "dimdec": 0, "dimzin": 8}
            )
            placing = {"dimscale": per_mm, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtofl": 1, "dimtmove": 2}
            settings = {key: share * text_height for key, share in sizes.items()} | figures | placing
            self.document.dimstyles.new(name, dxfattribs=settings | {"dimtxsty": _STYLES[False][0]})
        return name


class Pen:
    """Draws items that are already in the units of a space. `per_mm` is a millimetre on paper in those units."""

    def __init__(self, space: Any, styles: Styles, scale: Scale, per_mm: float, text_height: float = 2.5) -> None:
        self._space, self._styles, self._scale = space, styles, scale
        self._per_mm, self._text_height = per_mm, text_height

    def draw(self, item: Item, space: Any = None) -> None:
        space = self._space if space is None else space
        attributes = self._styles.layer(item.layer)
        match item:
            case Text():
                self._text(item, space)
            case Polyline():
                space.add_lwpolyline(item.points, "xy", close=item.closed, dxfattribs=attributes)
            case Arc():
                space.add_arc(item.centre, item.radius, item.start % 360, item.end % 360, dxfattribs=attributes)
            case Circle(filled=True):
                # A polyline as wide as its own diameter is the dot that CAD calls a donut.
                ends = [(*moved(item.centre, (side, 0), item.radius / 2), 1) for side in (-1, 1)]
                attributes |= {"const_width": item.radius, "lineweight": 0}
                space.add_lwpolyline(ends, "xyb", close=True, dxfattribs=attributes)
            case Circle():
                space.add_circle(item.centre, item.radius, dxfattribs=attributes)
            case Hatch():
                self._hatch(item, space)
            case Leader():
                plain = {"has_hookline": 0, "annotation_type": 3, "text_height": item.head, "text_width": 0}
                space.add_leader(item.points, self._dimension_style, dxfattribs=attributes | plain)
            case Dimension():
                self._dimension(item)

    @property
    def _dimension_style(self) -> str:
        return self._styles.dimension_style(self._scale, self._per_mm, self._text_height)

    def _text(self, text: Text, space: Any) -> None:
        if text.text:
            style = {"style": _STYLES[text.bold][0], "width": _NARROWING, "height": text.height, "rotation": text.angle}
            place = {"insert": text.at, "align_point": text.at, "halign": round(2 * text.align)}
            space.new_entity("TEXT", {"text": dxf_text(text.text), **self._styles.layer(text.layer), **style, **place})

    def _hatch(self, item: Hatch, space: Any) -> None:
        hatch = space.add_hatch(color=256, dxfattribs=self._styles.layer(item.layer))
        if item.pattern != "solid":
            spacing = HATCH_SPACING * self._per_mm
            angles = (45, 135) if item.pattern == "cross" else (45,)
            lines = [[angle, item.loops[0][0], moved((0, 0), direction(angle + 90), spacing), []] for angle in angles]
            hatch.set_pattern_fill("ANSI37" if item.pattern == "cross" else "ANSI31", color=256, style=0, definition=[])
            hatch.set_pattern_definition(lines)
            hatch.dxf.pattern_scale = spacing / _PATTERN_SPACING
        hatch.dxf.hatch_style = 0
        for loop in item.loops:
            hatch.paths.add_polyline_path(loop)

    def _dimension(self, item: Dimension) -> None:
        """Its block holds the very lines of the PDF. Its figure stays live wherever it is the measured length."""
        system, figure = self._styles.system, item.figure
        block = self._styles.document.blocks.new_anonymous_block("D")
        for stroke in strokes(item):
            self.draw(stroke, block)
        measured = math.dist(*item.feet)
        length = length_text(measured * kinds.LENGTH.scale(system), system)
        words = _as_paragraph(figure.text)
        if self._scale is not PAPER:
            words = re.sub(rf"(?<!\S){re.escape(length)}(?!\S)", "<>", words, count=1)
        attributes = {
            "dimstyle": self._dimension_style,
            "geometry": block.name,
            "dimtype": _OWN_BLOCK | _FIGURE_PLACED,
            "defpoint": item.feet[1],
            "defpoint2": item.start,
            "defpoint3": item.end,
            "angle": item.angle,
            "text": words,
            "text_midpoint": moved(figure.at, direction(figure.angle + 90), figure.height / 2),
            "actual_measurement": measured,
        }
        self._space.new_entity("DIMENSION", attributes | self._styles.layer(item.layer))


def _as_paragraph(text: str) -> str:
    """A dimension's text is read as MTEXT, in which backslashes, braces and <> are codes."""
    return re.sub(r"([\\{}])", r"\\\1", dxf_text(text)).replace("<>", "< >")
