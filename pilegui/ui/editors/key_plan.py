"""A small site plan beside an editor at full width, where the window's own plan is out of sight."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from pilegui.drawing.shapes import Circle, Shape, fitted
from pilegui.ui.document import Document
from pilegui.ui.paint import TEXT, Picture

_MARGIN = 30
_MOST_COLUMNS = 5000


def key_plan(document: Document, column: Callable[[], int | None] = lambda: None) -> QWidget:
    """It marks the cap or the beam on show, or else rings the column that `column` gives."""

    def shapes(width: float, height: float) -> list[Shape]:
        from pilegui.drawing.site import site_extent, site_plan

        results, project, ringed = document.results, document.project, column()
        if not (project.columns or results.foundations) or len(project.columns) > _MOST_COLUMNS:
            return []
        extent = site_extent(results)
        view = fitted(extent[:2], extent[2:], (_MARGIN, _MARGIN, width - _MARGIN, height - _MARGIN), TEXT)
        room = _MARGIN / view.scale
        window = extent[0] - room, extent[1] - room, extent[2] + room, extent[3] + room
        if ringed is None:
            cap, beam = document.cap, document.beam
            return site_plan(results, view, window, [cap.name] if cap else [], picked_beam=beam.name if beam else None)
        place = view(project.columns[ringed].x, project.columns[ringed].y)
        return [*site_plan(results, view, window), Circle(place, 1.4 * TEXT, "accent", 1.6)]

    picture = Picture("Key plan", shapes, f"A key plan is drawn here for 1 to {_MOST_COLUMNS:,} columns, or for beams.")
    document.changed.connect(picture.update)
    return picture
