"""One topic's results, in the form that the window, the sheets and the JSON all know how to show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol

from numpy.typing import ArrayLike

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Need, Notice
from pilegui.calc.formula.trace import Working
from pilegui.calc.loads.combinations import LoadTable
from pilegui.model.project import Project
from pilegui.units.kinds import Kind


class Amount(NamedTuple):
    label: str
    value: float | None
    kind: Kind
    absent: str = "not computed"
    """What to say when there is no value."""


class Allowable(NamedTuple):
    value: float | None
    """None when it is not known."""
    source: str
    """Where the value came from, or why there is none."""
    typed: bool = False
    needs: tuple[Need, ...] = ()
    """The missing inputs that keep it from being known."""


class Figure(Protocol):
    """A chart, a table, or anything else that `drawing.figures` can draw."""

    @property
    def title(self) -> str: ...


class Axis(NamedTuple):
    label: str
    kind: Kind
    downward: bool = False
    logarithmic: bool = False
    categories: Sequence[str] = ()
    """The names of the values 0, 1, 2 and so on."""


class Series(NamedTuple):
    name: str
    """For the key. One without a name is a construction line."""
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "line and points", "bars"] = "line"


class Mark(NamedTuple):
    x: float
    y: float
    text: str


class Chart(NamedTuple):
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    marks: Sequence[Mark] = ()


class Charts(NamedTuple):
    """Side by side."""

    title: str
    charts: Sequence[Chart]


class Grid(NamedTuple):
    title: str
    head: Sequence[tuple[str, Kind | None]]
    """Each column's heading, and its kind where it holds numbers."""
    rows: Sequence[Sequence[str | float | None]]
    exact: bool = False
    """Show every figure, as setting-out coordinates need. The numbers must then be rounded already."""


class PileLoads(NamedTuple):
    """On the piles of one type in one cap. The arrays are by combination and pile."""

    cap: str
    combinations: Sequence[str]
    service: Array
    axial: Array
    moments: Array


class Context(NamedTuple):
    """For a figure that looks beyond its own subject."""

    project: Project
    table: LoadTable
    pile_loads: Callable[[str], list[PileLoads]]
    """By the pile type's name."""


@dataclass(frozen=True, eq=False)
class Study:
    title: str
    values: dict[str, Amount] = field(default_factory=dict)
    """By their keys in the JSON. The first is the headline."""
    checks: Sequence[Check] = ()
    working: Working | None = None
    """Of the values. A check carries its own."""
    notices: Sequence[Notice] = ()
    notes: Sequence[str] = ()
    """The method, its sources and what it assumes."""
    figures: Callable[[Context], Sequence[Figure]] = lambda _: ()
    """Called only when they are shown."""
