"""The building on the sheets: its plan to scale, its schedules, and the caps that share a type."""

from collections.abc import Sequence

from pilegui.calc.analysis.results import Results
from pilegui.calc.analysis.schedules import SCHEDULES
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import Check, governing, utilisation_text
from pilegui.drawing.plan import axes
from pilegui.drawing.shapes import View, box
from pilegui.drawing.site import scale_bar, site_extent, site_plan
from pilegui.report.story import Cell, Story
from pilegui.report.studies import write_grid
from pilegui.report.summary import verdict
from pilegui.units import kinds

_POINTS_PER_METRE = 72 / 0.0254
_SCALES = {
    "SI": (20, 50, 100, 125, 150, 200, 250, 300, 400, 500, 750),
    "US": (24, 48, 64, 96, 128, 192, 240, 360, 480, 720),
}
_PLAN_HEIGHT, _MARGIN = 590.0, 22.0


def write_plan(story: Story, results: Results) -> None:
    left, bottom, right, top = site_extent(results)
    needed = _POINTS_PER_METRE * max(
        (right - left) / (story.width - 2 * _MARGIN), (top - bottom) / (_PLAN_HEIGHT - 2 * _MARGIN - 20)
    )
    ratio = next(
        scale * 10**power for power in range(12) for scale in _SCALES[story.system] if scale * 10**power >= needed
    )
    scale = _POINTS_PER_METRE / ratio
    height = (top - bottom) * scale + 2 * _MARGIN + 20
    view = View(scale, (story.width / 2 - scale * (left + right) / 2, _MARGIN + scale * top), 6.5)
    window = (-view.origin[0] / scale, bottom, (story.width - view.origin[0]) / scale, top + _MARGIN / scale)
    unit = kinds.LENGTH.scale(story.system)
    bar = next(size * 10**power for power in range(12) for size in (1, 2, 5) if size * 10**power * unit * scale > 45)
    story.chapter("Site plan")
    story.text(f"Scale 1:{ratio} when printed at full size. Each foundation shows its greatest utilisation.", "faint")
    shapes = [
        *site_plan(results, view, window),
        box(0, 0, story.width, height, "text", None),
        *axes((story.width - 30, height - 8), 7),
    ]
    story.drawing(
        shapes + scale_bar(view, (10, height - 9), bar * unit, f"{bar} {kinds.LENGTH.unit(story.system)}"), height + 6
    )


def write_schedules(story: Story, results: Results) -> None:
    story.chapter("Schedules")
    for name, make in SCHEDULES.items():
        grid = make(results)
        if grid.rows:
            story.part(grid.title)
            if name == "piles":
                story.text(
                    "Where no cut-off level is entered, levels are measured up from the ground surface.", "faint"
                )
            write_grid(story, grid)
        elif name == "survey" and any(cap.design for cap in results.caps.values()):
            story.part(grid.title)
            story.text("Every surveyed pile is within tolerance, and every surveyed cap passes.")


def write_others(story: Story, caps: Sequence[CapResult], whole_type: bool) -> None:
    """For the caps that share the working of the one that governs."""
    story.part("Every cap of this type" if whole_type else "Every cap with these bars")
    rows: list[list[str | Cell]] = [
        [
            cap.name,
            ", ".join(cap.layout.cap.columns),
            cap.governing.topic.title,
            cap.governing.combination or "–",
            utilisation_text(cap.governing.utilisation),
            verdict(cap.status),
        ]
        for cap in caps
    ]
    story.table(
        ("Cap", "Columns", "Governing check", "Combination", "Utilisation", "Verdict"),
        rows,
        (2, 2, 4, 3.3, 1.8, 2.4),
        {4},
    )
    found: dict[str, dict[int, tuple[Check, str]]] = {}
    for cap in caps:
        for check in cap.checks:
            found.setdefault(check.id, {})[id(check)] = check, cap.name
    worst = [each[id(governing(check for check, _ in each.values()))] for each in found.values()]
    shown = {id(check) for check in caps[0].checks}
    rows = [
        [check.topic.title, name, check.combination or "–", utilisation_text(check.utilisation), verdict(check.status)]
        for check, name in worst
        if id(check) not in shown
        and utilisation_text(check.utilisation)
        != utilisation_text(getattr(caps[0].by_id.get(check.id), "utilisation", None))
    ]
    if rows:
        story.text(f"These checks are harder worked in another cap than in {caps[0].name}.")
        story.table(("Check", "Cap", "Combination", "Utilisation", "Verdict"), rows, (4, 2, 3.3, 1.8, 2.4), {3})
