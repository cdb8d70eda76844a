"""What the shape of a table shows and its headings do not: which rows belong together, and which column names them."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Generic, NamedTuple, TypeVar

from pilegui.files.importers import cells
from pilegui.files.importers.interview import listed
from pilegui.files.importers.rows import Row
from pilegui.files.importers.table import Table, column_texts, is_caption

T = TypeVar("T")

_PART_OF_ONE = re.compile(
    r"cycle|stage|step|phase|increment|layer|strat|unit|geol|formation|da(te|y)|time|colou?r|class|uscs|sample"
    r"|consistency|plasticity|moisture",
    re.IGNORECASE,
)
_DATE_OR_TIME = re.compile(r"^\d{4}-\d\d-\d\d|^\d\d?[./-]\d\d?[./-](19|20)\d\d|\d:\d\d")
_MEASURED = re.compile(r"[-+]?\d*[.,]\d+(e[-+]?\d+)?", re.IGNORECASE)


class SeriesKind(NamedTuple, Generic[T]):
    """How to tell one borehole, load test or driving log from the next."""

    key: str
    """Of the column that names them."""
    noun: str
    restarts: Callable[[Sequence[T]], list[int]]
    """Gives the indices at which the readings start again."""
    stands_alone: Callable[[Sequence[T]], bool] = lambda _: True
    """Whether some readings could be a whole series, and do not merely carry on from others."""


class Labelling(NamedTuple):
    """A text for each record, from a column, from the sheets' names, or from the captions between the rows."""

    origin: str
    column: int | None
    labels: list[str]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(self.labels))

    @property
    def in_runs(self) -> bool:
        """Whether the rows of each group stand together."""
        return len(self.names) == len(list(groupby(self.labels)))

    def use(self, tables: Sequence[Table]) -> None:
        for table in tables:
            table.understood |= set() if self.column is None else {self.column}


def placed_records(tables: Sequence[Table]) -> list[tuple[Table, Row]]:
    return [(table, row) for table in tables for row in table.records]


def filled_down(texts: Sequence[str]) -> list[str]:
    """A blank has the text above it, as under a merged cell."""
    last = ""
    return [last := text or last for text in texts]


def labellings(tables: Sequence[Table]) -> Iterator[Labelling]:
    """Those that put the records into several groups, and not each into its own."""
    first, count = tables[0], sum(len(table.records) for table in tables)
    found = [
        Labelling("The sheets' names", None, [table.sheet.name for table in tables for _ in table.records]),
        Labelling("The captions", None, filled_down([caption for table in tables for caption in _captions(table)])),
    ]
    if all(table.head.values == first.head.values for table in tables):
        for column in first.spare:
            labels = filled_down([text for table in tables for text in column_texts(table.records, column)])
            if not _is_measured(first, column, set(labels)):
                found.append(Labelling(f"Column “{first.label(column)}”", column, labels))
    return (each for each in found if 1 < len(set(each.labels)) < count + (each.column is None) and each.labels[0])


def telling_apart(tables: Sequence[Table], keys: Sequence[Hashable | None]) -> Labelling | None:
    """The labelling with the fewest groups in which no key is repeated. A record to be passed over has None."""
    count = len(keys) - keys.count(None)
    if len(set(keys) - {None}) == count:
        return None

    def separates(labelling: Labelling) -> bool:
        return len({pair for pair in zip(keys, labelling.labels, strict=True) if pair[0] is not None}) == count

    return min(filter(separates, labellings(tables)), key=lambda each: len(each.names), default=None)


def name_by_shape(tables: Sequence[Table], key: str, numbered: bool = True) -> None:
    """Without a heading for the names, they are in a column that gives each record a text of its own.

    Marks such as P1 come first. `numbered` says whether plain numbers may be names.
    """
    for table in tables:
        candidates = {}
        for column in table.spare if table.is_open(key) else ():
            texts = column_texts(table.records, column)
            distinct = len(set(texts)) == len(texts) and all(0 < len(text) <= 30 for text in texts)
            leads = column < min(table.columns.values()) and (numbered or not all(map(cells.is_number, texts)))
            is_value = _is_measured(table, column, set(texts)) or any(map(_DATE_OR_TIME.search, texts))
            if distinct and not is_value and (leads or _are_marks(texts)):
                candidates[column] = _are_marks(texts)
        if candidates:
            table.adopt(key, column := max(candidates, key=candidates.__getitem__))
            table.interview.warn(f"The names are taken from “{table.label(column)}”.")


def series(tables: Sequence[Table], readings: Sequence[T], kind: SeriesKind[T]) -> dict[str, list[T]]:
    """The readings, one for each record, by the hole or test that they belong to. A lone series has no name.

    A series may still start again within itself, where nothing in the table explains that.
    """
    first, noun = tables[0], kind.noun
    if any(kind.key in table for table in tables):
        return _grouped(_stated_names(tables, kind.key), readings)
    breaks, doubtful, faint = kind.restarts(readings), list[Labelling](), list[Labelling]()
    for each in labellings(tables):
        if each.column is not None and (not first.is_open(kind.key) or _divides_one(first.label(each.column), each)):
            continue
        groups, marks = _grouped(each.labels, readings), _are_marks(each.names)
        if sum(map(kind.stands_alone, groups.values())) < 2:
            continue
        explains = bool(breaks) and not any(map(kind.restarts, groups.values()))
        is_clear = explains and each.in_runs and (marks or len(groups) == len(breaks) + 1)
        if each.column is None and not is_clear:
            options = (f"separate {noun}s", f"parts of one {noun}")
            cause = f"{each.origin} divide the rows into {listed(groups, 4)}, which may be separate {noun}s."
            usual = None if marks or explains or each.labels[0] == first.sheet.name else options[1]
            is_clear = first.interview.ask("parts", f"{each.origin} mark", options, usual, cause) == options[0]
            faint += [each] if first.interview.given("parts") is None else []
        if is_clear:
            for table in tables if each.column is not None else ():
                table.adopt(kind.key, each.column or 0)
            first.interview.warn(f"{each.origin}: the rows are read as the {noun}s {listed(groups)}.")
            return groups
        if each.column is None:
            continue
        if explains or marks or (each.in_runs and _count_up(each.names)) or each.column < min(first.columns.values()):
            doubtful.append(each)
        elif each.in_runs:
            faint.append(each)
    if doubtful:
        cause = f"{doubtful[0].origin} puts the rows into the groups {listed(doubtful[0].names, 4)}."
        raise first.question(kind.key, f"{cause} Say which column names the {noun}s, or that none does.")
    for each in () if breaks else faint:
        first.interview.warn(
            f"{each.origin}: the groups {listed(each.names, 4)} are read as one {noun}, because the readings run on."
        )
    return {"": list(readings)}


def _stated_names(tables: Sequence[Table], key: str) -> list[str]:
    """From the column of names. A sheet that lacks them lends its own name."""
    labels = list[str]()
    for _, same in groupby(tables, lambda table: table.sheet):
        labels += filled_down([text for table in same for text in table.texts(table.records, key)])
    sheets = [table.sheet.name for table in tables for _ in table.records]
    several = len(set(sheets)) > 1
    return [label or sheet * several for label, sheet in zip(labels, sheets, strict=True)]


def split_at(name: str, readings: Sequence[T], breaks: Sequence[int]) -> dict[str, list[T]]:
    """The parts of a series that starts again, numbered in order."""
    spans = pairwise([0, *breaks, len(readings)])
    return {f"{name} ({number})": list(readings[start:end]) for number, (start, end) in enumerate(spans, 1)}


def _grouped(labels: Sequence[str], readings: Sequence[T]) -> dict[str, list[T]]:
    groups: dict[str, list[T]] = {}
    for label, reading in zip(labels, readings, strict=True):
        groups.setdefault(label, []).append(reading)
    return groups


def _captions(table: Table) -> list[str]:
    """For each record, the caption since the record before it."""
    records = table.records
    waiting, found = [row for row in (table.above, *table.notes) if is_caption(row)][::-1], []
    for row in records:
        caption = ""
        while waiting and waiting[-1].line < row.line:
            caption = waiting.pop().first
        found.append(re.sub(r"^[^:]*: *(?=\S)", "", caption)[:100])  # “Load case: Dead” names Dead
    return found


def _is_measured(table: Table, column: int, texts: set[str]) -> bool:
    has_unit = cells.unit_size(table.unit_of(column)) is not None and all(map(cells.is_number, texts - {""}))
    return has_unit or any(map(_MEASURED.fullmatch, texts))


def _divides_one(heading: str, labelling: Labelling) -> bool:
    """Whether a column holds the parts of one hole or one test, however much its values look like names."""
    is_loading = all(re.match("(un|re)?-?load|hold", name, re.IGNORECASE) for name in labelling.names)
    return is_loading or bool(_PART_OF_ONE.search(heading))


def _count_up(texts: Sequence[str]) -> bool:
    return list(texts) == [str(number) for number in range(1, len(texts) + 1)]


def _are_marks(texts: Sequence[str]) -> bool:
    """Whether they are names such as BH1, BH2 and TP3a, or differ only in a last letter, as Boring A and Boring B."""
    numbered = all(re.fullmatch(r"[^\W\d_]{1,10}[-_ ./]?\d+[-_./]?\w{0,3}", text) for text in texts)
    stems = {re.sub(r"(?<=[-_ ./#])(\d+|\w)$", "", text) for text in texts}
    lettered = len(texts) > 1 and len(stems) == 1 and any(map(str.isalpha, stems.pop()))
    return (numbered or lettered) and not any(text.lower().startswith("page") for text in texts)
