"""A DXF plan: its lines, and the round and rectangular things on it."""

import cmath
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from pilegui.files.importers import code_pages
from pilegui.files.importers.interview import Interview, UnreadableError
from pilegui.files.importers.rows import tidy
from pilegui.files.importers.source import Source

MOST_ENTITIES = 100_000
_DEEPEST_BLOCK = 12
_PARTS_OF_AN_ENTITY = {"VERTEX", "SEQEND", "ENDSEC"}
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_CURVES = {"LINE", "CIRCLE", "ARC", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE", "SOLID"}


class Member(NamedTuple):
    """What may be a column or a pile."""

    centre: complex
    sides: tuple[float, float]
    is_round: bool
    rotation: float = 0.0
    layer: str = ""
    inherits: bool = False
    """Whether it is drawn on layer 0 of a block, and so shows on the layer of the block's insertion."""

    def scaled(self, scale: float) -> "Member":
        return self._replace(centre=self.centre * scale, sides=(self.sides[0] * scale, self.sides[1] * scale))


@dataclass
class Plan:
    """In the drawing's own unit."""

    unit: str | None
    lines: list[list[complex]] = field(default_factory=list)
    members: dict[str, list[Member]] = field(default_factory=dict)
    """By `layer.NAME` or `block.NAME`."""
    labels: list[tuple[complex, str]] = field(default_factory=list)
    ignored: set[str] = field(default_factory=set)
    entities: int = 0
    frozen: set[str] = field(default_factory=set)
    off: set[str] = field(default_factory=set)
    """Like `frozen`, the names of layers in lower case."""
    hidden: Counter[str] = field(default_factory=Counter)
    """How many entities were left out, by where or why they are hidden."""


_parsed: WeakKeyDictionary[Source, Plan] = WeakKeyDictionary()


def read_plan(source: Source, interview: Interview) -> Plan:
    """Kept with the source, so that a changed answer does not parse the drawing again."""
    if source not in _parsed:
        _parsed[source] = _parse(source, interview)
    return _parsed[source]


def declared_code_page(source: Source) -> str | None:
    """For a drawing that is not UTF-8."""
    from ezdxf.tools.codepage import toencoding

    declared = re.search(r"\$DWGCODEPAGE\s+3\s+(\S+)", source.text[:5000], re.IGNORECASE)
    if not declared:
        return None
    number = re.sub(r"\D", "", declared[1])
    name = f"cp{number}" if f"cp{number}" in code_pages.CODE_PAGES else toencoding(declared[1].upper())
    return "gb18030" if name == "gbk" else name


def _parse(source: Source, interview: Interview) -> Plan:
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader

    try:
        # The strict readers: the recovering one would guess at a damaged coordinate.
        stream = io.TextIOWrapper(
            io.BytesIO(re.sub(r"(?<![ \t])[ \t]+\n", "\n", source.text.strip()).encode()), "utf-8"
        )
        tags = ascii_tags_loader(stream) if source.text else binary_tags_loader(source.content)
        document = Drawing.load(_within_the_limit(tags, interview))
        plan, space = Plan(_UNITS.get(document.header.get("$INSUNITS", 0))), document.modelspace()
        plan.frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}
        plan.off = {layer.dxf.name.lower() for layer in document.layers if layer.is_off()}
        for index, entity in enumerate(space):
            interview.progress(index / len(space))
            _take(entity, plan)
    except UnreadableError:
        raise
    except Exception as error:  # A damaged drawing raises nearly anything.
        raise UnreadableError(f"The drawing is damaged: {tidy(str(error))[:120].rstrip('.')}.") from error
    if not plan.lines:
        hidden = " Those that it has are invisible, or on layers that are frozen or off." * bool(plan.hidden)
        raise UnreadableError(f"The drawing has no lines in its model space.{hidden}")
    if not all(cmath.isfinite(point) for line in plan.lines for point in line):
        raise UnreadableError("The drawing is damaged: a coordinate is not a number.")
    return plan


def _within_the_limit(tags: Iterable[Any], interview: Interview) -> Iterator[Any]:
    """Stops at the first entity too many, before any is built. Blocks may be defined and not used, so get more room."""
    section, previous, counts = "", None, Counter[str]()
    for tag in tags:
        if tag.code == 0 and tag.value not in _PARTS_OF_AN_ENTITY:
            counts[section] += 1
            if counts["ENTITIES"] > MOST_ENTITIES + 1 or counts["BLOCKS"] > 3 * MOST_ENTITIES + 100:
                raise _too_large()
            if not counts[section] % 1000:
                interview.progress(0)
        elif tag.code == 2 and previous == (0, "SECTION"):
            section = tag.value
        previous = tag.code, tag.value
        yield tag


def _take(entity: Any, plan: Plan) -> None:
    if entity.dxftype() == "INSERT" and entity.mcount > 1:
        for copy in entity.multi_insert():
            _take(copy, plan)
        return
    lines, members, drawn_on = [], list[Member](), ""
    for part, layer in _parts(entity, plan, 0, "0"):
        if part.dxftype() in ("TEXT", "MTEXT", "ATTRIB"):
            at = part.dxf.insert if part.dxftype() == "MTEXT" else part.ocs().to_wcs(part.dxf.insert)
            plan.labels.append((complex(at.x, at.y), tidy(_unescaped(part.plain_text()))))
        elif part.dxftype() in _CURVES and not getattr(part, "is_poly_face_mesh", False):
            if len(line := _points(part)) > 1:
                lines.append(line)
                inherits = layer != "0" == part.dxf.layer
                members += [member._replace(layer=layer, inherits=inherits)] if (member := _member(line)) else []
                drawn_on = layer
        else:
            plan.ignored.add(part.dxftype())
    plan.lines += lines
    if entity.dxftype() == "INSERT" and len(members) <= 2:
        # The insertion point is often off the centre, so the block's own outline is measured.
        ends = list({_rounded(end): end for line in lines if len(line) == 2 for end in line}.values())
        middle = sum(ends) / max(len(ends), 1)
        loop = sorted(ends, key=lambda end: cmath.phase(end - middle))
        whole = max(members, key=lambda each: each.sides, default=None) or _member(loop + loop[:1])
        if whole:
            whole = whole._replace(layer=tidy(_unescaped(whole.layer or drawn_on)))
            plan.members.setdefault(f"block.{tidy(_unescaped(entity.dxf.name))}", []).append(whole)
            return
    for member in members:
        plan.members.setdefault(f"layer.{tidy(_unescaped(member.layer))}", []).append(member)


def _unescaped(text: str) -> str:
    from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

    return decode_mif_to_unicode(decode_dxf_unicode(text))


def _too_large() -> UnreadableError:
    limit = f"{MOST_ENTITIES:,} entities, in blocks nested at most {_DEEPEST_BLOCK} deep"
    return UnreadableError(f"The limit for a drawing is {limit}. Export only the foundation's layers.")


def _count(plan: Plan, depth: int) -> None:
    plan.entities += 1
    if plan.entities > MOST_ENTITIES or depth > _DEEPEST_BLOCK:
        raise _too_large()


def _parts(entity: Any, plan: Plan, depth: int, inherited: str) -> Iterator[tuple[Any, str]]:
    """What a CAD program shows of an entity, each part with its layer.

    Inside a block, layer 0 means the layer that the block is inserted on. Freezing that layer hides the whole block;
    turning it off hides only the parts that are on it.
    """
    own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
    layer, is_block = inherited if own == "0" else own, entity.dxftype() == "INSERT"
    invisible = entity.dxf.is_supported("invisible") and entity.dxf.get("invisible", 0)
    if invisible or (entity.dxftype() == "ATTRIB" and entity.is_invisible):
        _count(plan, depth)
        plan.hidden["invisible"] += 1
    elif layer.lower() in plan.frozen or (layer.lower() in plan.off and not is_block):
        _count(plan, depth)
        plan.hidden[f"on layer {tidy(_unescaped(layer))}"] += 1
    elif not is_block:
        _count(plan, depth)
        yield entity, layer
    else:
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            _count(plan, depth)
            for part in (*copy.attribs, *copy.virtual_entities()):
                yield from _parts(part, plan, depth + 1, layer)


def _points(entity: Any) -> list[complex]:
    from ezdxf.path import make_path

    if entity.dxftype() == "CIRCLE":
        return [complex(point.x, point.y) for point in entity.vertices(range(0, 361, 15))]
    path = make_path(entity)
    corners = [complex(point.x, point.y) for point in path.control_vertices()]
    if not corners or not all(map(cmath.isfinite, corners)):
        return corners
    span = max(abs(corner - corners[0]) for corner in corners)
    return [complex(point.x, point.y) for point in path.flattening(span / 100, 6)] if span else []


def _rounded(point: complex) -> tuple[float, float]:
    return round(point.real, 4), round(point.imag, 4)


def _member(line: list[complex]) -> Member | None:
    """The circle or rectangle that a closed line draws."""
    if len(line) < 5:
        return None
    points = line[:-1]
    centre = sum(points) / len(points)
    radii = [abs(point - centre) for point in points]
    if not min(radii) > 0.98 * max(radii) or abs(line[0] - line[-1]) > 0.01 * max(radii):
        return None
    if len(points) >= 8:
        return Member(centre, (2 * max(radii),) * 2, True)
    if len(points) != 4:
        return None
    first, second = points[1] - points[0], points[2] - points[1]
    turns, rotation = divmod(round(math.degrees(cmath.phase(first)), 3) + 45, 90)
    sides = (abs(second), abs(first)) if turns % 2 else (abs(first), abs(second))
    return Member(centre, sides, False, round(rotation - 45, 3)) if min(sides) else None
