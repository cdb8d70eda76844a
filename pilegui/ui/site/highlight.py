"""The outline round what is selected on the site plan. Caps and beams are drawn as selected by the plan itself."""

import numpy as np

from pilegui.drawing.shapes import Circle, Line, Shape, View
from pilegui.drawing.site import column_corners
from pilegui.ui.document import Document
from pilegui.ui.inspector.selection import PILES, selected

_WEIGHT = 2


def highlight(document: Document, view: View) -> list[Shape]:
    selection, cap = selected(document), document.cap
    if selection is None:
        return []
    if selection.key == PILES and cap:
        layout = cap.layout
        numbers = layout.numbers or range(len(layout.piles))
        centres = cap.site_piles[np.isin(numbers, list(document.chosen))]
        radius = max(0.75 * layout.pile.width * view.scale, 4)
        return [Circle((x, y), radius, "accent", _WEIGHT) for x, y in view.all(centres)]
    record = selection.record(document.project) if selection.key != PILES else None
    if record and selection.key == "columns":
        return [Line(view.all(column_corners(record)), "accent", _WEIGHT, closed=True)]
    if record and selection.key == "soil_profiles" and None not in (record.x, record.y):
        return [Circle(view(record.x, record.y), view.text, "accent", _WEIGHT)]
    if record and document.shown[0] == "walls" and (wall := document.results.walls.get(record.name)):
        return [Line(view.all(wall.site_corners), "accent", _WEIGHT, closed=True)]
    return []
