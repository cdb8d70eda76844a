"""What a job has so far: loads, and a pile that can carry them."""

from pilegui.calc.analysis.unloaded import is_loaded
from pilegui.calc.ground.evidence import is_measured
from pilegui.calc.ground.resistance.ranges import has_typed_compression
from pilegui.calc.ground.torque import has_torque
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.starter import blank_pile


def has_loads(project: Project) -> bool:
    on_lines = any(wall.loads for wall in project.walls) or any(beam.loads for beam in project.beams)
    return on_lines or any(map(is_loaded, project.columns))


def chosen_piles(project: Project) -> list[PileType]:
    """The pile types, but for the untouched one that a new job starts with."""
    blank = blank_pile(project)
    return [pile for pile in project.pile_types if pile != blank]


def has_own_resistance(pile: PileType) -> bool:
    """Whether its resistance is typed or measured, so that it needs no soil profile."""
    return has_typed_compression(pile) or is_measured(pile) or has_torque(pile)
