"""Compares one result with its reference, and keeps the pair as a row of the validation page."""

from dataclasses import dataclass, field

import pytest

USUAL_TOLERANCE = 0.005


@dataclass(frozen=True)
class Row:
    at: str
    quantity: str
    unit: str
    printed: float | None
    recomputed: float | None
    ours: float
    tolerance: float
    note: str

    @property
    def reference(self):
        return self.printed if self.recomputed is None else self.recomputed

    @property
    def departs_from_print(self):
        return self.printed is not None and self.printed != pytest.approx(self.reference, rel=USUAL_TOLERANCE)

    @property
    def difference(self):
        return 0.0 if self.ours == self.reference else self.ours / self.reference - 1


@dataclass
class Table:
    """The numbers of one worked example. `at` is its place in the source, and `why` explains a loose tolerance."""

    title: str
    about: str = ""
    at: str = ""
    tolerance: float = USUAL_TOLERANCE
    why: str = ""
    rows: dict[tuple[str, str], Row] = field(default_factory=dict)

    def compare(self, quantity, unit, ours, *, printed=None, recomputed=None, at="", tolerance=None, note=""):
        """Asserts that our value agrees with the recomputed one, or with the printed one where there is no other."""
        tolerance = self.tolerance if tolerance is None else tolerance
        recomputed = None if recomputed == printed else recomputed
        row = Row(at or self.at, quantity, unit, printed, recomputed, float(ours), tolerance, note)
        assert row.ours == pytest.approx(row.reference, rel=tolerance, abs=0), f"{quantity}, in {unit or 'no unit'}"
        if printed is not None:
            assert row.at, f"{quantity}: say where the source prints it"
        if row.departs_from_print:
            assert note, f"{quantity}: a note must say why the printed value is not followed"
        if tolerance > USUAL_TOLERANCE:
            assert self.why if tolerance == self.tolerance else note, f"{quantity}: a loose tolerance needs a reason"
        earlier = self.rows.setdefault((row.at, quantity), row)
        assert earlier.reference == row.reference, f"{quantity}: two numbers have this name"


@dataclass
class Source:
    """A publication or an independent method. `seen` says in a few words how directly it was read."""

    title: str
    covers: str
    seen: str
    about: str
    tables: list[Table] = field(default_factory=list)

    def table(self, title, about="", **options):
        self.tables.append(Table(title, about, **options))
        return self.tables[-1]
