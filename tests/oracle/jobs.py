"""Small, realistic jobs that hold every kind of record, each with the inputs to try in it.

A job is chosen either because it should use those inputs, or because it might pass over them without a word.
"""

from tests.oracle.project import ACI14, ACI19, EC2

SAND = {"soil": "sand", "unit_weight": "19 kN/m3", "density": "medium", "phi": "33 deg", "spt_n": 20.0, "Es": "40 MPa"}
CLAY = {
    "soil": "clay",
    "unit_weight": "18 kN/m3",
    "su": "70 kPa",
    "Es": "25 MPa",
    "Cc": 0.2,
    "Cr": 0.03,
    "e0": 0.8,
    "OCR": 1.1,
}
SILT = {"soil": "silt", "unit_weight": "18 kN/m3", "density": "medium", "phi": "29 deg", "Es": "15 MPa"}
ROCK = {"soil": "rock", "unit_weight": "24 kN/m3", "qu": "8 MPa"}

PRECAST = {
    "material": "precast",
    "shape": "square",
    "width": "400 mm",
    "fc": "40 MPa",
    "fy": "420 MPa",
    "bars": "8 T20",
}
PRESTRESSED = {
    "material": "prestressed",
    "shape": "square",
    "width": "400 mm",
    "fc": "45 MPa",
    "strands": {"count": 8, "diameter": "12.7 mm"},
}
BORED = {**PRECAST, "material": "cast-in-place", "shape": "round", "width": "500 mm", "installation": "bored"}
PIPE = {"material": "steel", "shape": "pipe", "width": "400 mm", "wall": "12 mm", "fy": "345 MPa"}
H_PILE = {**PIPE, "shape": "H", "width": "310 mm", "web": "12 mm"}
TIMBER = {"material": "timber", "shape": "round", "width": "350 mm", "species": "Douglas fir", "E": "10 GPa"}
TYPED = {"allowable_compression": "900 kN", "allowable_tension": "300 kN", "allowable_lateral": "80 kN"}
IN_GROUND = {"profile": "BH1", "length": "15 m"}

LOADS = {
    "D": {"N": "900 kN", "My": "40 kN-m"},
    "L": {"N": "500 kN"},
    "W": {"N": "-1300 kN", "Hx": "90 kN", "Mx": "120 kN-m"},
}
GRAVITY = {"D": {"N": "900 kN"}, "L": {"N": "500 kN"}}
COMBINATIONS = [
    {"name": "Service", "kind": "service", "factors": {"D": 1.0, "L": 1.0}},
    {"name": "Strength", "kind": "strength", "factors": {"D": 1.35, "L": 1.5}},
]
TEST_POINTS = [[f"{300 * n} kN", f"{mm} mm"] for n, mm in enumerate((0, 1, 2.2, 3.8, 6, 9.5, 16, 30, 62))]
HAMMER = {"ram_weight": "50 kN", "stroke": "0.8 m", "hammer_cushion": "1500 kN/mm", "helmet_weight": "8 kN"}


def pile_job(pile, *layers, code=ACI19, **more):
    """One pile type in the layers given from the top, with no cap."""
    bottoms = ["6 m", "45 m"][-len(layers) :]
    profile = [{**layer, "bottom": bottom} for layer, bottom in zip(layers, bottoms, strict=False)]
    return {
        "format": 1,
        "code": code,
        "soil_profiles": [
            {"name": "BH1", "water_depth": "2 m", "layers": profile or [{**SAND, "bottom": "45 m"}]},
            {"name": "BH2", "water_depth": "1 m", "layers": [{**CLAY, "su": "25 kPa", "bottom": "45 m"}]},
        ],
        "pile_types": [{"name": "P", **pile}, {"name": "Other", **PRECAST, "width": "350 mm", **TYPED, **IN_GROUND}],
        **more,
    }


def cap_job(pile=PRECAST | TYPED, *layers, loads=LOADS, column=(), cap_type=(), cap=(), **more):
    """A column on a four-pile cap."""
    shape = {
        "pile_type": "P",
        "piles": [[f"{x} m", f"{y} m"] for y in (-0.75, 0.75) for x in (-0.75, 0.75)],
        "edge": "500 mm",
        "thickness": "900 mm",
        "fc": "30 MPa",
        "fy": "420 MPa",
    }
    kinds = {"D": "dead", "L": "live", "W": "wind", "E": "seismic"}
    return pile_job(
        pile,
        *layers,
        load_cases=[{"name": name, "kind": kinds[name]} for name in loads],
        columns=[{"name": "C", "size": ["600 mm", "450 mm"], "loads": loads, **dict(column)}],
        cap_types=[{"name": "T", **shape, **dict(cap_type)}, {"name": "Other", **shape, "thickness": "1.2 m"}],
        caps=[{"name": "F", "type": "T", "columns": ["C"], "x": "0 m", "y": "0 m", **dict(cap)}],
        **more,
    )


def lateral(**case):
    return [{"name": "Push", "pile_type": "P", "H": "60 kN", "yield_moment": "250 kN-m", **case}]


def load_test(**test):
    return [{"name": "Test", "pile_type": "P", "points": TEST_POINTS, "length": "15 m", **test}]


def soil_job(layer, method, pile=PRECAST):
    """One soil throughout, under a cap whose settlement is checked and a pile that is pushed sideways."""
    pile = pile | IN_GROUND | {"method": method, "settlement": {"limit": "40 mm"}}
    return cap_job(pile, layer, loads=GRAVITY, lateral_cases=lateral())


def member_job(pile, **more):
    """Piles that are pushed, pulled and bent."""
    return cap_job(pile | IN_GROUND | {"py_in_caps": True}, SAND, load_tests=load_test(pile_type="Other"), **more)


PILE, LAYER = "pile_types[0]", "soil_profiles[0].layers[0].*"
_EARTHQUAKE = {"D": LOADS["D"], "L": LOADS["L"], "E": LOADS["W"]}
_WALL = {
    "name": "W1",
    "start": ["0 m", "9 m"],
    "end": ["8 m", "9 m"],
    "loads": {"D": {"w": "150 kN/m"}, "L": {"w": "60 kN/m"}},
    "pile_type": "P",
    "spacing": "2 m",
    "stagger": "500 mm",
    "width": "1.3 m",
    "depth": "800 mm",
    "fc": "30 MPa",
    "fy": "420 MPa",
}
_MEMBER_FIELDS = [
    "wall", "web", "depth", "void", "chamfer", "toe_width", "fc", "fy", "bars", "cover", "steel_pattern", "strands",
    "spiral", "connection", "stress_rules", "hydraulic", "casing", "toe_protection", "species", "treatment",
    "allowable_stress", "service_tension", "lift_points", "lift_impact", "lift_tension", "toe_condition",
    "cracked_factor"
]  # fmt: skip
_SAFETY_FIELDS = [
    "field_check", "safety_factor", "resistance_factor", "uplift_factor", "correlation_factor", "model_factor",
    "drag_factor", "installation"
]  # fmt: skip


def _of_pile(names):
    return [f"{PILE}.{name}" for name in names]


JOBS = {
    "an ACI cap in an earthquake": (
        cap_job(
            loads=_EARTHQUAKE, cap={"water_height": "0.5 m", "fill_depth": "0.4 m", "fill_unit_weight": "19 kN/m3"}
        ),
        ["*", "settings.*", "load_cases[1].*", "columns[0].*", "columns[0].loads.D.*", "cap_types[0].*", "caps[0].*"],
    ),
    "a plain ACI 318-14 cap": (
        cap_job(loads=GRAVITY, code=ACI14),
        ["settings.*", "cap_types[0].*", "cap_types[0].piles[0].*", "caps[0].*"],
    ),
    "a Eurocode strut-and-tie cap": (
        cap_job(loads=GRAVITY, code=EC2, cap_type={"method": "strut-and-tie"}, combinations=COMBINATIONS),
        ["settings.*", "combinations[0].*", "combinations[1].*", "cap_types[0].*"],
    ),
    "a drawn cap": (
        cap_job(
            cap_type={
                "outline": "drawn",
                "corners": [[f"{x} m", f"{y} m"] for x, y in ((-2, -2), (2, -2), (2, 2), (-2, 2))],
            }
        ),
        ["cap_types[0].corners", "cap_types[0].edge"],
    ),
    "a round column": (
        cap_job(loads=GRAVITY, column={"shape": "round"}),
        [f"columns[0].{name}" for name in ("size", "core_wall", "plate", "dowels")],
    ),
    # The load is heavy enough for the core's own concrete to matter to its dowels.
    "a core": (
        cap_job(loads={"D": {"N": "25000 kN"}}, column={"shape": "core", "size": ["1.8 m", "1.8 m"]}),
        ["columns[0].*"],
    ),
    "a wall": (cap_job(loads=GRAVITY, walls=[_WALL]), ["walls[0].*", "walls[0].loads.D.*"]),
    "sand by the Corps": (soil_job(SAND, "usace"), [LAYER, "soil_profiles[0].*"]),
    "clay by the Corps": (soil_job(CLAY, "usace"), [LAYER]),
    "silt by the Corps": (soil_job(SILT, "usace"), [LAYER]),
    "sand by the API": (soil_job(SAND, "api"), [LAYER]),
    "clay by the API": (soil_job(CLAY, "api"), [LAYER]),
    "sand by SPT": (soil_job(SAND, "spt"), [LAYER]),
    "a shaft in sand": (soil_job(SAND, "drilled-shaft", BORED), [LAYER]),
    "a shaft in clay": (soil_job(CLAY, "drilled-shaft", BORED), [LAYER]),
    "a shaft in rock": (
        cap_job(BORED | IN_GROUND | {"method": "drilled-shaft", "length": "8 m"}, CLAY, ROCK),
        ["soil_profiles[0].layers[1].*"],
    ),
    "settling clay": (
        cap_job(PRECAST | IN_GROUND | {"safety_format": "LRFD"}, CLAY | {"movement": "settling"}, SAND, loads=GRAVITY),
        [
            "soil_profiles[0].layers[0].beta",
            "soil_profiles[0].layers[0].alpha",
            *_of_pile([*_SAFETY_FIELDS, "dead_load"]),
        ],
    ),
    "Eurocode 7": (
        pile_job(PRECAST | IN_GROUND | {"safety_format": "EC7 DA1"}, SAND, code=EC2),
        ["settings.national_annex", *_of_pile(_SAFETY_FIELDS)],
    ),
    "a typed pile": (
        cap_job({"width": "400 mm"} | TYPED, loads=GRAVITY, load_tests=load_test(pile_type="Other")),
        [f"{PILE}.*"],
    ),
    "a precast pile": (member_job(PRECAST), [f"{PILE}.*", "cap_types[0].pile_heads", "caps[0].passive_pressure"]),
    "a prestressed pile": (
        member_job(
            PRESTRESSED
            | {
                "steel_pattern": "circle",
                "spiral": {"diameter": "8 mm", "seismic_category": "D to F"},
                "connection": {"dowels": "4 T20"},
            },
            loads=_EARTHQUAKE,
        ),
        [*_of_pile(_MEMBER_FIELDS), f"{PILE}.strands.*", f"{PILE}.spiral.*", f"{PILE}.connection.*"],
    ),
    "an embedded pile": (
        cap_job(PRESTRESSED | TYPED | {"connection": {"kind": "embedment", "bond_stress": "0.3 MPa"}}),
        [f"{PILE}.connection.*"],
    ),
    "a bored pile": (
        member_job(BORED | {"method": "drilled-shaft"}),
        _of_pile([*_MEMBER_FIELDS, "formula_hammer", "restrike"]),
    ),
    "a pipe pile": (member_job(PIPE), _of_pile(_MEMBER_FIELDS)),
    "an H pile": (member_job(H_PILE), _of_pile(_MEMBER_FIELDS)),
    "a timber pile": (member_job(TIMBER), _of_pile(_MEMBER_FIELDS)),
    "a restruck pile that sets up": (
        pile_job(
            PRECAST
            | IN_GROUND
            | {
                "restrike": {"shaft": "700 kN", "toe": "300 kN"},
                "setup": {"days": 60.0, "A": 0.4},
                "formula_hammer": {"energy": "50 kN-m", "set": "5 mm"},
            },
            CLAY,
        ),
        _of_pile(["restrike.*", "setup.*", "formula_hammer.*"]),
    ),
    "a group that settles": (soil_job(SAND, "usace"), [f"{PILE}.settlement.*"]),
    "a load test": (
        pile_job(PRECAST | IN_GROUND | {"static_tests": ["Test"]}, load_tests=load_test()),
        ["load_tests[0].*"],
    ),
    **{
        f"a lateral case by {method}": (
            pile_job(PIPE | IN_GROUND, SAND, lateral_cases=lateral(method=method)),
            ["lateral_cases[0].*", *_of_pile(["load_cycles", "bending_stiffness", "deflection_limit"])],
        )
        for method in ("p-y", "broms", "reese-matlock")
    },
    "driving": (
        pile_job(
            PIPE | {"length": "9 m"} | TYPED,
            driving_cases=[{"name": "Drive", "pile_type": "P", "resistance": "1200 kN", **HAMMER}],
        ),
        ["driving_cases[0].*"],
    ),
}
