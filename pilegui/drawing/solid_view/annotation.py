"""The words of the view: names on the foundations, the axes, the key, and what is under the pointer."""

import numpy as np

from pilegui.calc.formula.check import Status, utilisation_text
from pilegui.calc.words import SHOWN, SIGN
from pilegui.drawing.figure import Room
from pilegui.drawing.palette import NEAR
from pilegui.drawing.shapes import Circle, Line, Shape, Text, arrow, box, centred
from pilegui.drawing.solid_view.backdrop import Block
from pilegui.drawing.solid_view.camera import Camera
from pilegui.drawing.solid_view.raster import Frame
from pilegui.drawing.solid_view.scene import LOST, Scene, Thing
from pilegui.units import kinds
from pilegui.units.show import with_unit

_VERDICTS = {
    "pass": SHOWN[Status.PASS],
    "near": f"{SHOWN[Status.PASS]}, over {NEAR:.2f}",
    "fail": SHOWN[Status.FAIL],
    "not computed": SHOWN[Status.NOT_COMPUTED],
    LOST: "Lost pile",
}
_MOST_NAMES = 150
"""With more than this many in view, only those that fail are written."""


def names(scene: Scene, frame: Frame, room: Room) -> list[Shape]:
    """The name of each foundation that is in sight and has room for it. Those that fail come first."""
    size, wanted = 0.9 * room.text, list[tuple[float, float, str, str]]()
    places = frame.camera.project(np.reshape([point for _, point in scene.label_points], (-1, 3)))
    in_view = np.flatnonzero(((places[:, :2] > 0) & (places[:, :2] < (room.width, room.height))).all(axis=1)).tolist()
    for index in in_view:
        (foundation, _), (x, y, _) = scene.label_points[index], places[index].tolist()
        fails = foundation.result.status is Status.FAIL
        is_large = frame.camera.scale * np.ptp(foundation.result.site_corners, axis=0).max() > 1.2 * room.text
        if not (fails or (is_large and len(in_view) <= _MOST_NAMES)):
            continue
        if (hit := frame.hit(x, y, 2)) and scene.things[hit[0]].foundation is foundation:
            # A beam's name lies on it, where it cannot be taken for that of the beam behind.
            y += size * (foundation.kind == "beam")
            wanted.append((x, y, f"{SIGN[Status.FAIL]} " * fails + foundation.name[:14], "fail" if fails else "text"))
    wanted.sort(key=lambda each: each[3] != "fail")
    for profile, top in scene.boreholes:
        x, y, _ = frame.camera.project(top).tolist()
        wanted.append((x, y, profile.name[:14], "steel"))
    shapes, taken = list[Shape](), list[tuple[float, float, float]]()
    for x, y, words, ink in wanted:
        half = room.measure(words, "regular", size) / 2 + 2
        if len(taken) < _MOST_NAMES and not any(abs(x - a) < half + c and abs(y - b) < 1.3 * size for a, b, c in taken):
            taken.append((x, y, half))
            shapes += [box(x - half, y - 1.6 * size, x + half, y - 0.4 * size, None, "paper")]
            shapes += [centred(x, y - size, words, size, ink)]
    return shapes


def triad(camera: Camera, room: Room) -> list[Shape]:
    """The site's axes, in the top right corner. One that points at the eye is left out."""
    origin, shapes = np.array((room.width - 3.8 * room.text, 3.8 * room.text)), list[Shape]()
    for name, along in zip("xyz", camera.axes[:2].T, strict=True):
        if (length := float(np.hypot(*along))) > 0.25:
            tip, (x, y) = origin + 2.3 * room.text * along, origin + room.text * along * (2.3 + 0.7 / length)
            shapes += arrow((origin[0], origin[1]), (tip[0], tip[1]), 0.5 * room.text, "faint")
            shapes.append(centred(x, y, name, room.text, "faint", "symbol"))
    return shapes


def key(scene: Scene, block: Block | None, room: Room) -> tuple[list[Shape], float]:
    """The colours that are in use, along the foot of the view, and the height that they take."""
    inks, text = {thing.ink for thing in scene.things}, room.text
    entries: list[tuple[str | None, str]] = [(ink, words) for ink, words in _VERDICTS.items() if ink in inks]
    inks |= {soil for _, _, soil in block.strata} if block else set()
    entries += [(soil, soil.capitalize()) for soil in ("sand", "silt", "clay", "rock") if soil in inks]
    if any(thing.pile and thing.pile.pile.length is None for thing in scene.things):
        entries.append((None, "Piles with no length are drawn as stubs."))
    x, row, placed = text, 0, []
    for ink, words in entries:
        width = room.measure(words, "regular", text) + (2.6 if ink else 1.2) * text
        if x + width > room.width and x > text:
            x, row = text, row + 1
        placed.append((x, row, ink, words))
        x += width
    height = (1.5 * row + 2) * text
    top = room.height - height
    shapes: list[Shape] = [
        box(0, top, room.width, room.height, None, "paper"),
        Line([(0, top), (room.width, top)], "rule"),
    ]
    for x, row, ink, words in placed:
        y = top + (1.5 * row + 0.5) * text
        if ink in _VERDICTS:
            fill = "concrete" if ink == "not computed" else ink
            shapes.append(Circle((x + text / 2, y + text / 2), 0.45 * text, ink, 0.8, fill))
        elif ink:
            shapes.append(box(x, y, x + text, y + text, "faint", ink))
        shapes.append(Text((x + 1.4 * text * bool(ink), y + 0.86 * text), words, text, "text" if ink else "faint"))
    return shapes, height


def description(scene: Scene, thing: Thing) -> str:
    project, foundation = scene.project, thing.foundation

    def level(value: float) -> str:
        return with_unit(round(value, 3), kinds.LENGTH, project.units, 5).replace("-", "−")

    if thing.record is not None and thing.kind == "column":
        return f"Column {project.columns[thing.record].name}" + " has no cap" * (foundation is None)
    if foundation is None:
        profile = project.soil_profiles[thing.record or 0]
        return f"{profile.name}: {thing.ink}. Ground level {level(scene.ground_level(profile))}"
    if solid := thing.pile:
        toe = "no length yet" if solid.toe_level is None else f"toe {level(solid.toe_level)}"
        state = "" if solid.state == "as designed" else f", {solid.state}"
        return f"Pile {foundation.name}-{solid.label}, {solid.pile.name}{state}. Cut-off {level(solid.head[2])}, {toe}"
    result = foundation.result
    used = "" if result.governing.utilisation is None else f" {utilisation_text(result.governing.utilisation)}"
    verdict = f"{SHOWN[result.status]}. {result.governing.topic.title}{used}"
    return f"{foundation.kind.capitalize()} {foundation.name}: {verdict}. Top {level(foundation.top)}"
