"""Sets or changes each input of a job in turn, and listens for a changed result or a word about that input."""

import copy
import json
import re
from typing import NamedTuple

from pilegui.model.project import Project
from tests.oracle.program import RefusedError, check
from tests.oracle.samples import record_in, values_for

_REMARKS = ("warnings", "notices", "needs")


class Input(NamedTuple):
    record: type
    name: str
    place: tuple
    """The steps from the project to the record."""

    @property
    def field(self):
        return f"{self.record.__name__}.{self.name}"

    @property
    def path(self):
        steps = (*self.place, self.name)
        return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")


def every_field(record=Project):
    """The name of each field of the model, such as `Layer.phi`."""
    names = set()
    for name, field in record.model_fields.items():
        names.add(f"{record.__name__}.{name}")
        if inner := record_in(field.annotation):
            names |= every_field(inner)
    return names


def inputs_at(path):
    """The one field at a path, or all the fields of a record for a path that ends in `.*`."""
    *place, last = (int(step) if step.isdigit() else step for step in re.findall(r"[^.\[\]]+", path))
    record = Project
    for step in place:
        # Any other step is a place in a list, or the name of a load case.
        if step in record.model_fields:
            record = record_in(record.model_fields[step].annotation)
    return [Input(record, name, tuple(place)) for name in (record.model_fields if last == "*" else [last])]


def _holder(document, place):
    for step in place:
        document = document[step] if isinstance(step, int) else document.setdefault(step, {})
    return document


def _with(document, entry, value):
    document = copy.deepcopy(document)
    holder = _holder(document, entry.place)
    if entry.record.__name__ == "Pile":
        # A pile is written [x, y, {the rest}].
        fields = {"x": holder[0], "y": holder[1], **dict(*holder[2:]), entry.name: value}
        holder[:] = [fields.pop("x"), fields.pop("y"), fields]
    else:
        holder[entry.name] = value
    return document


def _present(document, entry):
    holder = _holder(copy.deepcopy(document), entry.place)
    if isinstance(holder, list):
        holder = {"x": holder[0], "y": holder[1], **dict(*holder[2:])}
    return holder.get(entry.name)


def _split(results, remarks):
    """The results alone, rounded. Each remark goes into `remarks` as its path, which a warning lacks, and its words."""
    match results:
        case dict():
            for key in results.keys() & _REMARKS:
                remarks |= {(None, each) if isinstance(each, str) else _placed(each) for each in results[key]}
            return {key: _split(value, remarks) for key, value in results.items() if key not in _REMARKS}
        case list():
            return [_split(value, remarks) for value in results]
        case float():
            return float(f"{results:.9g}")
    return results


def _placed(remark):
    return remark["path"], remark.get("message") or remark["reason"]


def _concerns(remark, path):
    """Whether it is about that input. A doubt that a value is of a usual size does not say that it goes unused."""
    place, words = remark
    if "unusual" in words or "usually" in words:
        return False
    return place is None or any(re.match(re.escape(a) + r"($|[.\[])", b) for a, b in ((place, path), (path, place)))


def silent_inputs(document, inputs):
    """Words for each input that no value makes heard, by its field."""
    remarks = set()
    results = json.dumps(_split(check(document), remarks))
    silent = {}
    for entry in inputs:
        if any(place == entry.path for place, _ in remarks):
            continue
        tried = []
        for value in values_for(entry.name, entry.record.model_fields[entry.name], _present(document, entry)):
            new_remarks = set()
            try:
                new_results = json.dumps(_split(check(_with(document, entry, value)), new_remarks))
            except RefusedError as error:
                if "unexpected error" in str(error):
                    raise
                continue
            if new_results != results or any(_concerns(remark, entry.path) for remark in remarks ^ new_remarks):
                break
            tried.append(value)
        else:
            if not _is_already_noticed(document, entry, remarks):
                silent[entry] = f"ignores {tried[0]!r}" if tried else "has no value to try in samples.py"
    return silent


def _is_already_noticed(document, entry, remarks):
    """Whether the job has a remark that goes when the input does. One notice may name several inputs."""
    remaining = set()
    try:
        _split(check(_with(document, entry, None)), remaining)
    except RefusedError:
        return False
    return any(_concerns(remark, entry.path) for remark in remarks - remaining)
