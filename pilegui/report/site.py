"""The building on the sheets: its plan to scale, and its schedules."""

from pilegui.calc.analysis.results import Results
from pilegui.calc.analysis.schedules import SCHEDULES
from pilegui.drawing.plan import axes
from pilegui.drawing.shapes import View, box
from pilegui.drawing.site import scale_bar, site_extent, site_plan
from pilegui.report.story import Story
from pilegui.report.studies import write_grid
from pilegui.units import kinds

_POINTS_PER_METRE = 72 / 0.0254
_SCALES = {
    "SI": (20, 50, 100, 125, 150, 200, 250, 300, 400, 500, 750),
    "US": (24, 48, 64, 96, 128, 192, 240, 360, 480, 720),
}
_TALLEST_PLAN, _MARGIN = 540.0, 22.0
_LEFT_TO_THE_DRAWINGS = {"summary": {"piles", "bars", "bending"}, "standard": {"bars", "bending"}, "full": {"bending"}}


def write_plan(story: Story, results: Results) -> None:
    left, bottom, right, top = site_extent(results)
    tallest = min(290 + 8 * len(results.foundations), _TALLEST_PLAN)
    needed = _POINTS_PER_METRE * max(
        (right - left) / (story.width - 2 * _MARGIN), (top - bottom) / (tallest - 2 * _MARGIN - 20)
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
    note = f"Scale 1:{ratio} when printed at full size. Each foundation shows its governing utilisation."
    story.text(note, "faint", leads=True)
    shapes = [
        *site_plan(results, view, window),
        box(0, 0, story.width, height, "text", None),
        *axes((story.width - 30, height - 8), 7),
    ]
    story.drawing(shapes + scale_bar(view, (10, height - 9), bar * unit, f"{bar} {kinds.LENGTH.unit(story.system)}"))


def write_schedules(story: Story, results: Results) -> None:
    story.chapter("Schedules")
    for name, make in SCHEDULES.items():
        if name in _LEFT_TO_THE_DRAWINGS[story.depth]:
            continue
        grid = make(results)
        if grid.rows:
            story.part(grid.title)
            if name == "piles":
                note = "Where no cut-off level is entered, levels are measured up from the ground surface."
                story.text(note, "faint", leads=True)
            write_grid(story, grid)
        elif name == "survey" and any(cap.design for cap in results.caps.values()):
            story.part(grid.title)
            story.text("Every surveyed pile is within tolerance, and every surveyed cap passes.")
