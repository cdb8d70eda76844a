"""The inputs that the results ask for, by their place in the project."""

from weakref import WeakKeyDictionary

from pilegui.calc.analysis.results import Results
from pilegui.model.fields import Path
from pilegui.ui.document import Document

_LAST: WeakKeyDictionary[Document, tuple[Results, dict[Path, str]]] = WeakKeyDictionary()


def missing_inputs(document: Document) -> dict[Path, str]:
    """The reason for each. They are not looked for again during a drag."""
    results, last = document.results, _LAST.get(document)
    if last is None or (last[0] is not results and not document.previewing):
        lists = (results.checks, *(owner.checks for owner in results.owners))
        reasons = {need.input: need.reason for checks in lists for check in checks for need in check.needs}
        last = _LAST[document] = results, {results.path_of(at): reason for at, reason in reasons.items()}
    return last[1]
