"""The drawings of a cap, a wall or a beam: on its opening page, and beside its checks."""

from pilegui.calc.analysis.results import Results
from pilegui.calc.building.frames.beam_result import BeamResult
from pilegui.calc.building.frames.beam_studies import BeamDiagrams, diagrams
from pilegui.calc.cap.result import CapResult
from pilegui.calc.formula.check import Check
from pilegui.drawing.beam_elevation import cross_section, side_view
from pilegui.drawing.figures import Room, draw
from pilegui.drawing.plan import axes, bar_plan, extent, pile_loads, plan, plan_view
from pilegui.drawing.section import section
from pilegui.drawing.shapes import Shape, centred, placed, shortened
from pilegui.drawing.surroundings import boundary_near
from pilegui.drawing.working import Aside
from pilegui.report.paint import measure
from pilegui.report.story import Story, trimmed
from pilegui.units import kinds

_TEXT = 6.5
_TWO_PLANS = 230.0
"""In less height than this, the top bars are shown only in section."""
_SKETCHED = {"Bending", "Shear"}


def write(story: Story, results: Results, lead: CapResult, key: str, height: float) -> None:
    if isinstance(lead, BeamResult):
        _beam(story, lead, height)
    elif len(lead.layout.piles) and key == "walls":
        story.drawing(_loaded_plan(story, results, lead, story.width, height / 2))
        story.drawing(section(lead, 1, story.system, story.width, height / 2 - 10, _TEXT, measure))
    elif len(lead.layout.piles):
        story.drawing(_cap(story, results, lead, height))


def write_bar_plans(story: Story, cap: CapResult) -> None:
    """Larger than on the opening page, so that the zones can be read."""
    assert cap.steel
    half, faces = story.width / 2, [False, True][: 1 + bool(cap.steel.top)]
    plans = (placed(_bar_plan(story, cap, top, half, 240), top * half, 0) for top in faces)
    story.drawing([shape for shapes in plans for shape in shapes])


def sketch(story: Story, cap: CapResult, check: Check) -> Aside | None:
    """The plan with the check's critical section. A cap of many piles has a larger one."""
    if not (check.topic.group in _SKETCHED and check.demand and check.site.lines):
        return None
    width = 175.0 if len(cap.layout.piles) <= 20 else 205.0
    height = _plan_height(cap, width, 125 if len(cap.layout.piles) <= 20 else 180, 5.5)
    low, high = extent(cap)
    width = min(width, 50 + (height - 35) * (high[0] - low[0]) / (high[1] - low[1]))
    width = max(width, 105)
    shapes = plan(cap, plan_view(cap, width, height, 5.5), story.system, check)
    strip = trimmed([*shapes, _label(f"Reactions in {kinds.FORCE.unit(story.system)}", width, height + 2, 5.5)])
    return Aside(width, strip.height + 2, strip.shapes)


def _cap(story: Story, results: Results, cap: CapResult, height: float) -> list[Shape]:
    """The plan with its reactions at the left. At the right are the bars on plan, and a section each way."""
    if not cap.outline:
        return _loaded_plan(story, results, cap, story.width, height)
    low, high = extent(cap)
    is_wide = high[0] - low[0] > 1.25 * (high[1] - low[1])
    faces = [False, True][: 1 + bool(cap.steel.top)] if cap.steel else []
    if is_wide or height >= 280:
        # The plans are in a row above the sections.
        upper = min(0.6 * height, _plan_height(cap, 0.55 * story.width, height, _TEXT) + 10)
        first = story.width * (1, 0.54, 0.4)[len(faces)]
        each = (story.width - first) / max(len(faces), 1)
        plans = [(first + index * each, 0.0, each, upper) for index in range(len(faces))]
        lower = min(height - upper - 4, 135)
        sections = [(axis * story.width / 2, upper + 4, story.width / 2 - 6, lower) for axis in (0, 1)]
    else:
        upper, first, faces = height, story.width * 0.38, faces if height >= _TWO_PLANS else faces[:1]
        plans = [(first, i * height / len(faces), story.width * 0.28, height / len(faces)) for i in range(len(faces))]
        sections = [(story.width * 0.66, axis * height / 2, story.width * 0.34, height / 2) for axis in (0, 1)]
    shapes = _loaded_plan(story, results, cap, first, upper)
    for top, (left, level, width, tall) in zip(faces, plans, strict=True):
        shapes += placed(_bar_plan(story, cap, top, width, tall), left, level)
    for axis, (left, level, width, tall) in enumerate(sections):
        shapes += placed(section(cap, axis, story.system, width, tall, 0.92 * _TEXT, measure), left, level)
    return shapes


def _loaded_plan(story: Story, results: Results, cap: CapResult, width: float, height: float) -> list[Shape]:
    height = _plan_height(cap, width, height - 10, _TEXT)
    view = plan_view(cap, width - 6, height, _TEXT)
    shapes = plan(cap, view, story.system) + axes((max(view(*extent(cap)[0])[0] - 52, 2), height - 4), 5.5)
    reach = 0.08 * float(cap.layout.outline.size.max()) if cap.outline else 0
    shapes += boundary_near(cap, results.project.boundary, view, within=reach)
    source = pile_loads(cap, None)[1]
    text = f"{cap.name}, reactions in {kinds.FORCE.unit(story.system)}: {source}" if source else cap.name
    return [*shapes, _label(text, width, height + 5, 0.92 * _TEXT)]


def _bar_plan(story: Story, cap: CapResult, top: bool, width: float, height: float) -> list[Shape]:
    assert cap.steel
    text = 0.85 * _TEXT
    height = _plan_height(cap, width, height - 10, text)
    title = "Top bars" if top else "Bottom bars" + " and links" * bool(cap.steel.links)
    title += "; lengths in mm" * (story.system == "SI" and not top)
    shapes = bar_plan(cap, plan_view(cap, width - 6, height, text), story.system, top)
    return [*shapes, _label(title, width, height + 4, 0.92 * _TEXT)]


def _beam(story: Story, beam: BeamResult, height: float) -> None:
    """The elevation, over the diagrams and the cross-section."""
    if not (beam.loaded and beam.cage):
        return
    room = Room(story.width, 0.4 * height, _TEXT, measure, story.system)
    shapes, used = side_view(beam, room)
    below = room._replace(width=0.6 * story.width, height=height - used)
    shapes += placed(draw(BeamDiagrams("Diagrams", beam, diagrams(beam.loaded)), below), 0, used)
    cut = cross_section(beam, room._replace(width=0.44 * story.width, height=min(below.height - 20, 110)))
    story.drawing([*shapes, *placed(cut, 0.56 * story.width, used + 20)])


def _label(text: str, width: float, level: float, size: float) -> Shape:
    return centred(width / 2 + 8, level, shortened(text, width - 16, measure, size), size, "faint")


def _plan_height(cap: CapResult, width: float, most: float, text: float) -> float:
    low, high = extent(cap)
    return min(most, 8 * text + (width - 6 * text) * (high[1] - low[1]) / (high[0] - low[0]))
