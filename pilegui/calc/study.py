"""One topic's results, in the form that the window, the sheets and the JSON all know how to show."""

from collections.abc import Callable, Sequence
from dataclasses import field
from typing import Literal, NamedTuple, Protocol

from numpy.typing import ArrayLike

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.expression import Array
from pilegui.calc.formula.notice import Need, Notice
from pilegui.calc.formula.trace import Working
from pilegui.calc.frozen import frozen
from pilegui.calc.loads.combinations import LoadTable
from pilegui.model.project import Project
from pilegui.units.kinds import Kind


class Amount(NamedTuple):
    """A labelled figure that a study reports."""

    label: str
    value: float | None
    kind: Kind
    absent: str = "not computed"
    """The words to show when there is no value."""


class Allowable(NamedTuple):
    """A limit on a pile's load."""

    value: float | None
    """None when the limit is not known."""
    source: str
    """Where the value came from, or why there is none."""
    typed: bool = False
    needs: tuple[Need, ...] = ()
    """The missing inputs that keep the limit from being known."""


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
    """The name in the chart's key. A series without one is a construction line."""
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
    """Several charts that are drawn side by side."""

    title: str
    charts: Sequence[Chart]


class Grid(NamedTuple):
    """A table of text and numbers."""

    title: str
    head: Sequence[tuple[str, Kind | None]]
    """Each column's heading, and its kind where it holds numbers."""
    rows: Sequence[Sequence[str | float | None]]
    exact: bool = False
    """Whether to show every figure, as setting-out coordinates need. The numbers must then be rounded already."""


class PileLoads(NamedTuple):
    """The loads on the piles of one type in one cap. `axial` and `moments` are indexed by combination, then pile."""

    cap: str
    combinations: Sequence[str]
    service: Array
    axial: Array
    moments: Array


class Context(NamedTuple):
    """What a figure may use from beyond its own subject."""

    project: Project
    table: LoadTable
    pile_loads: Callable[[str], list[PileLoads]]
    """Gives the loads on a pile type, from its name."""


@frozen
class Study:
    title: str
    values: dict[str, Amount] = field(default_factory=dict)
    """The figures, keyed as in the JSON. The first is the headline."""
    checks: Sequence[Check] = ()
    working: Working | None = None
    """The working of the values. Each check carries its own."""
    notices: Sequence[Notice] = ()
    notes: Sequence[str] = ()
    """The method, its sources and what it assumes."""
    figures: Callable[[Context], Sequence[Figure]] = lambda _: ()
    """Gives the charts and tables. It is called only when they are shown."""
