"""The units of an IFC file: metres and kilonewtons, or feet and kips for a job in US units."""

from typing import Literal

from pilegui.files.exports.ifc_step import DERIVED, StepFile, Token, enum, typed
from pilegui.units import kinds
from pilegui.units.kinds import System

Quantity = Literal["Length", "Area", "Volume", "Force", "Torque", "Pressure", "PlaneAngle"]

_SI_UNITS: dict[Quantity, tuple[str, str | None, tuple[int, int, int]]] = {
    "Length": ("METRE", None, (1, 0, 0)),
    "Area": ("SQUARE_METRE", None, (2, 0, 0)),
    "Volume": ("CUBIC_METRE", None, (3, 0, 0)),
    "Force": ("NEWTON", "KILO", (1, 1, -2)),
    "Pressure": ("PASCAL", "MEGA", (-1, 1, -2)),
    "PlaneAngle": ("RADIAN", None, (0, 0, 0)),
}
"""The name and prefix of each unit, and its powers of length, mass and time."""
_US_NAMES: dict[Quantity, str] = {
    "Length": "foot",
    "Area": "square foot",
    "Volume": "cubic foot",
    "Force": "kip",
    "Pressure": "psi",
}


def unit_sizes(system: System) -> dict[Quantity, float]:
    """The size of each of the file's units, in kN and m. Angles are in radians."""
    length, force = kinds.LENGTH.scale(system), kinds.FORCE.scale(system)
    return {
        "Length": length,
        "Area": length**2,
        "Volume": length**3,
        "Force": force,
        "Torque": force * length,
        "Pressure": kinds.STRESS.scale(system),
        "PlaneAngle": 1.0,
    }


def unit_assignment(file: StepFile, system: System) -> Token:
    units: dict[Quantity, Token] = {}
    for quantity, (name, prefix, powers) in _SI_UNITS.items():
        kind = enum(f"{quantity.upper()}UNIT")
        if system == "US" and quantity in _US_NAMES:
            size = unit_sizes(system)[quantity] * (1000 if prefix else 1)
            base = file.new("IfcSIUnit", DERIVED, kind, None, enum(name))
            factor = file.new("IfcMeasureWithUnit", typed(f"Ifc{quantity}Measure", size), base)
            exponents = file.new("IfcDimensionalExponents", *powers, 0, 0, 0, 0)
            units[quantity] = file.new("IfcConversionBasedUnit", exponents, kind, _US_NAMES[quantity], factor)
        else:
            units[quantity] = file.new("IfcSIUnit", DERIVED, kind, prefix and enum(prefix), enum(name))
    factors = [file.new("IfcDerivedUnitElement", each, 1) for each in (units["Force"], units["Length"])]
    return file.new(
        "IfcUnitAssignment", [*units.values(), file.new("IfcDerivedUnit", factors, enum("TORQUEUNIT"), None)]
    )
