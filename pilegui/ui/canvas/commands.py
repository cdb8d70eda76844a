"""Commands that lay out and rearrange a cap's piles. With no pile chosen, they act on all."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from pilegui.drawing.shapes import Point
from pilegui.model import arrange, edits, patterns
from pilegui.model.caps import Pile
from pilegui.model.module import module_of
from pilegui.model.project import Project
from pilegui.ui.canvas.prompt import Prompt, Question
from pilegui.ui.canvas.tools import pile_records, piles_of, with_piles
from pilegui.ui.document import Document
from pilegui.units import kinds
from pilegui.units.parse import quantity_of

Change = Callable[[Sequence[Point], Collection[int]], Sequence[Point]]


def _aimed(pile: Pile, direction: float | None) -> Pile:
    return pile.changed(direction=None if direction is None else quantity_of(direction % 360, kinds.ANGLE, "SI"))


class Commands:
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._parent, self._document = parent, document

    def standard_pattern(self) -> None:
        count = len(piles_of(self._document))
        questions = [Question("Piles", count if count in patterns.STANDARD_COUNTS else 4, 30), self._spacing("Spacing")]
        pattern = partial(patterns.standard_pattern, module=module_of(self._document.project).size)
        self._ask("Standard pattern", questions, lambda *a: self._laid_out(pattern(*a)))

    def grid(self) -> None:
        questions = [
            Question("Along x", 3, 20),
            Question("Along y", 2, 20),
            self._spacing("Spacing x"),
            self._spacing("Spacing y"),
        ]
        self._ask("Grid of piles", questions, lambda *a: self._laid_out(patterns.grid(*a)))

    def move_to(self) -> None:
        piles, chosen = piles_of(self._document), self._chosen
        if not chosen:
            return
        x, y = arrange.centre(piles, chosen)
        questions = [Question("x", x, kinds.LENGTH), Question("y", y, kinds.LENGTH)]
        title = f"Move pile {min(chosen) + 1}" if len(chosen) == 1 else "Move the piles' centre"
        self._ask(
            title, questions, lambda to_x, to_y: self._changed(lambda p, c: arrange.moved(p, c, to_x - x, to_y - y))
        )

    def rotate(self) -> None:
        about = self._pivot
        questions = [Question("Anticlockwise", 90, kinds.ANGLE)]
        self._ask(
            "Rotate",
            questions,
            lambda angle: self._changed(
                lambda p, c: arrange.rotated(p, c, angle, about), True, lambda old: old + angle
            ),
        )

    def array(self) -> None:
        questions = [
            Question("Along x", 2, 20),
            Question("Along y", 1, 20),
            self._spacing("Step x"),
            self._spacing("Step y"),
        ]
        self._ask("Array", questions, self._arrayed)

    def rake(self) -> None:
        """With no direction to keep, the first offer is away from the columns."""
        piles, chosen = pile_records(self._document), self._chosen
        if not chosen:
            return
        first = piles[min(chosen)]
        direction = (
            first.direction or 0.0 if first.rake else self._outward(arrange.centre(piles_of(self._document), chosen))
        )
        questions = [
            Question("Rake, such as 1/4; 0 is vertical", first.rake or 0.25, kinds.RATIO),
            Question("Toe towards, from x", direction or 0.0, kinds.ANGLE),
        ]
        self._ask("Rake piles", questions, lambda rake, towards: self._raked(rake, lambda _: towards))

    def splay(self) -> None:
        questions = [Question("Rake, such as 1/4; 0 is vertical", 0.25, kinds.RATIO)]
        self._ask("Rake piles outward", questions, lambda rake: self._raked(rake, self._outward))

    def mirror(self, axis: int) -> None:
        about = self._pivot
        self._document.attempt(
            "Mirror",
            lambda _: self._changed(
                lambda p, c: arrange.mirrored(p, c, axis, about), True, lambda old: (0 if axis else 180) - old
            ),
        )

    def align(self, axis: int) -> None:
        if len(self._document.chosen) < 2:
            self._document.said.emit("Select the piles to align first.")
        else:
            self._document.attempt("Align", lambda _: self._changed(lambda p, c: arrange.aligned(p, c, axis)))

    def centre_under_load(self) -> None:
        from pilegui.calc.design.cap import load_centre

        cap, piles = self._document.cap, piles_of(self._document)
        if cap and piles:
            (x, y), (to_x, to_y) = arrange.centre(piles, range(len(piles))), load_centre(cap)
            self._document.choose(())
            self._document.attempt(
                "Centre under the load",
                lambda _: self._changed(lambda p, c: arrange.moved(p, c, to_x - x, to_y - y), True),
            )

    @property
    def _chosen(self) -> Collection[int]:
        return self._document.chosen or range(len(piles_of(self._document)))

    @property
    def _pivot(self) -> Point:
        """Under the columns."""
        cap = self._document.cap
        x, y = cap.layout.centres.mean(axis=0).tolist() if cap and cap.layout.columns else (0.0, 0.0)
        return x, y

    def _spacing(self, title: str) -> Question:
        cap, project = self._document.cap, self._document.project
        least = cap.layout.pile.width * project.settings.min_spacing_ratio if cap else 1.0
        step = kinds.INCH if project.units == "US" else 0.01
        return Question(title, math.ceil(least / step - 1e-6) * step, kinds.LENGTH)

    def _ask(self, title: str, questions: Sequence[Question], change: Callable[..., Project]) -> None:
        if self._document.cap:
            Prompt(self._parent, self._document, title, questions, change).run()

    def _laid_out(self, points: Sequence[Point]) -> Project:
        """An outline drawn around other piles no longer applies, and three piles get their usual chamfers."""
        project = with_piles(self._document, arrange.moved(points, range(len(points)), *self._pivot), ())
        path = ("cap_types", self._document.type_index or 0)
        cap_type = edits.value_at(project, path)
        outline = "convex" if cap_type.outline == "convex" else "chamfered" if len(points) == 3 else "rectangle"
        return edits.assign(project, path, cap_type.changed(outline=outline, corners=()))

    def _outward(self, point: Point) -> float | None:
        dx, dy = point[0] - self._pivot[0], point[1] - self._pivot[1]
        return math.degrees(math.atan2(dy, dx)) if math.hypot(dx, dy) > 0.001 else None

    def _raked(self, rake: float, towards: Callable[[Point], float | None]) -> Project:
        """A pile with no direction stands vertical."""
        piles = list(pile_records(self._document))
        for index in self._chosen:
            direction = towards((piles[index].x, piles[index].y)) if rake else None
            piles[index] = _aimed(piles[index].changed(rake=None if direction is None else rake), direction)
        return with_piles(self._document, piles_of(self._document), piles)

    def _arrayed(self, across: int, up: int, dx: float, dy: float) -> Project:
        """Each copy has the rake and type of its original."""
        points, like = piles_of(self._document), list(pile_records(self._document))
        originals: dict[Point, Pile] = {}
        for row in range(up):
            for column in range(across):
                for index in sorted(self._chosen):
                    originals.setdefault((points[index][0] + column * dx, points[index][1] + row * dy), like[index])
        points = arrange.arrayed(points, self._chosen, across, up, dx, dy)
        return with_piles(self._document, points, like + [originals[copy] for copy in points[len(like) :]])

    def _changed(
        self, change: Change, with_outline: bool = False, turn: Callable[[float], float] | None = None
    ) -> Project:
        """A drawn outline goes with the piles when they all move as one. `turn` gives a rake's new direction."""
        piles, chosen = piles_of(self._document), self._chosen
        like = [
            _aimed(pile, turn(pile.direction or 0.0)) if turn and pile.rake and index in chosen else pile
            for index, pile in enumerate(pile_records(self._document))
        ]
        project = with_piles(self._document, change(piles, chosen), like)
        path = ("cap_types", self._document.type_index or 0, "corners")
        if with_outline and len(self._chosen) == len(piles) and (corners := edits.value_at(project, path)):
            return edits.assign(project, path, arrange.as_typed(change(corners, range(len(corners))), project.units))
        return project
