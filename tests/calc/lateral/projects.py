"""Piles in one kind of soil, alone or under a cap."""

from tests.support import SQUARE, column, job, results_of

PIPE = {"material": "steel", "shape": "pipe", "width": "610 mm", "wall": "12.7 mm", "length": "20 m", "E": "210 GPa"}
PIPE_EI = 223_290.0
SAND = {"soil": "sand", "unit_weight": "9 kN/m3", "phi": "35 deg", "k": "16300 kN/m3"}
CLAY = {"soil": "clay", "unit_weight": "8 kN/m3", "su": "30 kPa", "eps50": 0.01}


def in_ground(pile, layers):
    profile = {"name": "BH", "layers": [{"bottom": "40 m"} | layer for layer in layers]}
    return {"soil_profiles": [profile], "pile_types": [{"name": "P", "profile": "BH"} | pile]}


def with_borehole(data, layer):
    data["soil_profiles"].append({"name": "Other", "layers": [{"bottom": "40 m"} | layer]})
    data["pile_types"][0]["other_profiles"] = ["Other"]
    return data


def lateral(pile=PIPE, layers=(SAND,), **case):
    data = in_ground(pile, layers) | {"lateral_cases": [{"name": "L", "pile_type": "P"} | case]}
    return results_of(data).subjects["lateral_cases", "L"]


def by_id(subject):
    return {check.id: check for check in subject.checks}


def group(load, piles=SQUARE, extras=(), pile=None, layers=(SAND,), **more):
    """`extras` gives the first piles their rake and type."""
    data = job(piles, [column(**load)], edge="700 mm", **more)
    data |= in_ground(PIPE | {"allowable_compression": "3000 kN"} | (pile or {}), layers)
    for place, extra in zip(data["cap_types"][0]["piles"], extras, strict=False):
        place.append(extra)
    return data
