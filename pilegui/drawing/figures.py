"""Every kind of figure, ready to draw."""

from pilegui.drawing import ground_figures, pile_figures, site
from pilegui.drawing.figure import Room, draw

__all__ = ["Room", "draw", "ground_figures", "pile_figures", "site"]
