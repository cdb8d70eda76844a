"""Small projects for the tests, and the factors that turn results back into the sources' units."""

import json

from pilegui.bundled import RESOURCES
from pilegui.calc.analysis.project import analyse
from pilegui.calc.formula.trace import Given, Step
from pilegui.model.project import Project

IN, FT = 0.0254, 0.3048
KIP = 4.4482216152605
PSI = KIP / 1000 / IN**2
PSF = PSI / 144
ACI25, ACI19, ACI14, ACI89, EC2 = "ACI 318-25", "ACI 318-19", "ACI 318-14", "ACI 318-89", "EN 1992-1-1:2004"
SQUARE = [(-0.75, -0.75), (0.75, -0.75), (-0.75, 0.75), (0.75, 0.75)]


def example_path(stem):
    return next((RESOURCES / "examples").glob(f"{stem}*.pilegui"))


def example(stem):
    """As plain data, for a test to alter."""
    data = json.loads(example_path(stem).read_text(encoding="utf-8"))
    del data["format"]
    return data


def results_of(data):
    return analyse(Project.model_validate(data))


def cap_of(data, name=None):
    caps = results_of(data).caps
    return caps[name or next(iter(caps))]


def points(coordinates, unit="m"):
    return [[f"{x!r} {unit}", f"{y!r} {unit}"] for x, y in coordinates]


def column(name="C1", x=0, y=0, size="500 mm", unit="m", **load):
    return {"name": name, "x": f"{x} {unit}", "y": f"{y} {unit}", "size": [size, size], "loads": {"D": load}}


def job(piles=SQUARE, columns=None, code=ACI14, unit="m", settings=None, pile=None, cap=None, **cap_type):
    """One weightless cap with no tolerance. Its service and strength combinations both have a factor of 1."""
    columns = columns or [column(N="2000 kN")]
    return {
        "code": code,
        "settings": {"pile_tolerance": "0 mm", "concrete_unit_weight": "0 kN/m3", **(settings or {})},
        "load_cases": [{"name": "D", "kind": "dead"}],
        "combinations": [
            {"name": "S", "kind": "service", "factors": {"D": 1}},
            {"name": "U", "kind": "strength", "factors": {"D": 1}},
        ],
        "columns": columns,
        "pile_types": [{"name": "P", "width": "400 mm", "allowable_compression": "1000 kN", **(pile or {})}],
        "cap_types": [
            {"name": "T", "pile_type": "P", "piles": points(piles, unit), "edge": "400 mm", "thickness": "1000 mm"}
            | {"effective_depth": "850 mm", "fc": "30 MPa", "fy": "420 MPa", **cap_type}
        ],
        "caps": [
            {"name": "F", "type": "T", "columns": [each["name"] for each in columns], "x": "0 m", "y": "0 m"}
            | (cap or {})
        ],
    }


def reactions(cap, combination="S"):
    return cap.forces.reactions[cap.actions.names.index(combination)].tolist()


def printed(check_or_working, name):
    """The last value that the working shows for a symbol, in kN and m."""
    working = getattr(check_or_working, "working", check_or_working)
    found = [
        entry.value
        for entry in working
        if (isinstance(entry, Given) and entry.symbol.name == name)
        or (isinstance(entry, Step) and entry.formula.result.name == name)
    ]
    return float(found[-1])
