"""When each of a pile type's own fields has an effect."""

from collections.abc import Callable
from dataclasses import replace

from pilegui.calc.formula.notice import Notice, Severity
from pilegui.calc.formula.usage import Condition, Usage, unused_fields
from pilegui.calc.pile.interaction import casing_of
from pilegui.calc.pile.needs import missing_for_bending, missing_for_compression
from pilegui.model.bars import read_bars
from pilegui.model.inputs import input_of
from pilegui.model.piles import PileType
from pilegui.model.project import Project

When = Condition[PileType]


def _made_of(words: str, *materials: str) -> When:
    return When(lambda pile: pile.material in materials, f"It is for {words} piles.")


def _shaped(words: str, *shapes: str) -> When:
    return When(lambda pile: pile.shape in shapes, f"It is for {words} piles.")


def _joined_by(kind: str) -> When:
    return When(
        lambda pile: ((pile.connection and pile.connection.kind) or "dowels") == kind,
        f"It is for a pile that is joined to its cap by {kind}.",
    )


def _provided(holds: Callable[[PileType], object], reason: str) -> When:
    """Gives a condition that typing or clearing another value would meet, so that the field stays on offer."""
    return When(holds, reason, hides=False)


def _asks_for_corps(pile: PileType) -> bool:
    return pile.stress_rules == "Army Corps"


def _fills_a_square(pile: PileType) -> bool:
    counts = (read_bars(pile.bars).number if pile.bars else None, pile.strands.count if pile.strands else None)
    return pile.steel_pattern != "square" or not any(counts) or any(count % 4 == 0 for count in counts if count)


_CONCRETE = _made_of("concrete", "prestressed", "precast", "cast-in-place")
_PRECAST = _made_of("precast and prestressed", "prestressed", "precast")
_PRESTRESSED = _made_of("prestressed", "prestressed")
_TIMBER = _made_of("timber", "timber")
_SQUARE, _H = _shaped("square", "square"), _shaped("H", "H")
_LIFTED = When(lambda pile: pile.material != "cast-in-place", "A pile that is cast in place is not lifted or driven.")
_STANDS_FREE = When(lambda pile: pile.free_length, "It is for a pile with a free length.")
_BY_DOWELS = _joined_by("dowels")

_DESCRIBED = _provided(lambda pile: not missing_for_compression(pile), "The pile's strength is not described.")
_HAS_LENGTH = _provided(lambda pile: pile.length, "The pile has no length.")
_NO_LENGTH_YET = replace(_HAS_LENGTH, severity=Severity.NOTE)
_STRESS_NOT_TYPED = _provided(
    lambda pile: not (pile.strands and pile.strands.effective_stress), "The effective stress is typed."
)
_LOSSES_NOT_TYPED = _provided(
    lambda pile: not pile.strands or pile.strands.losses is None, "The losses are typed as a lump sum."
)

PILE_USAGE: Usage[PileType] = {
    "name": (),
    "material": (),
    "shape": (),
    "width": (),
    "length": (),
    "head_depth": (replace(_NO_LENGTH_YET, holds=lambda pile: pile.length or pile.profile),),
    "toe_width": (),
    "E": (),
    "depth": (_H,),
    "wall": (_shaped("pipe and H", "pipe", "H"),),
    "web": (_H,),
    "chamfer": (_SQUARE,),
    "void": (_shaped("round, square and octagonal", "round", "square", "octagon"),),
    "fc": (_CONCRETE,),
    "fy": (
        _made_of("steel and reinforced", "steel", "prestressed", "precast", "cast-in-place"),
        _provided(lambda pile: pile.material == "steel" or pile.bars, "The pile has no bars."),
    ),
    "unit_weight": (_LIFTED, _NO_LENGTH_YET),
    "bars": (_CONCRETE,),
    "cover": (
        _CONCRETE,
        _provided(lambda pile: pile.fc or pile.bars or pile.strands, "The pile's section is not described."),
    ),
    "steel_pattern": (
        _CONCRETE,
        _SQUARE,
        _provided(_fills_a_square, "A square needs a number of strands or bars that 4 divides."),
    ),
    "strands": (
        _PRESTRESSED,
        _provided(
            lambda pile: (
                pile.fc or (pile.strands and (pile.strands.effective_stress or pile.strands.losses is not None))
            ),
            "The losses need the concrete's strength.",
        ),
    ),
    "strands.count": (),
    "strands.diameter": (),
    "strands.effective_stress": (),
    "strands.area": (),
    "strands.strength": (),
    "strands.jacking_ratio": (),
    "strands.release_strength": (),
    "strands.target_prestress": (),
    "strands.losses": (_STRESS_NOT_TYPED,),
    "strands.relaxation": (_STRESS_NOT_TYPED, _LOSSES_NOT_TYPED),
    "strands.humidity": (_STRESS_NOT_TYPED, _LOSSES_NOT_TYPED),
    "spiral": (_CONCRETE,),
    "spiral.diameter": (),
    "spiral.fy": (),
    "spiral.pitch": (),
    "spiral.seismic_category": (),
    "spiral.end_pitch": (_PRECAST,),
    "spiral.end_length": (_PRECAST,),
    "connection": (),
    "connection.kind": (),
    "connection.dowels": (_BY_DOWELS,),
    "connection.dowel_length": (_BY_DOWELS,),
    "connection.hole_diameter": (_BY_DOWELS,),
    "connection.least_dowel_ratio": (_BY_DOWELS,),
    "connection.couplers": (_BY_DOWELS, _made_of("reinforced", "precast", "cast-in-place")),
    "connection.strand_length": (_joined_by("exposed strand"),),
    "connection.bond_stress": (_joined_by("embedment"),),
    "stress_rules": (
        When(lambda pile: pile.material != "timber", "Timber has the Army Corps' stresses under either rules."),
        _DESCRIBED,
    ),
    "hydraulic": (
        _CONCRETE,
        When(
            lambda pile: not (_asks_for_corps(pile) and pile.material == "prestressed"),
            "The Army Corps' factor of 1.9 on a prestressed pile holds for every structure.",
        ),
        _DESCRIBED,
    ),
    "casing": (
        _made_of("cast-in-place", "cast-in-place"),
        _provided(lambda pile: pile.casing != "none" or casing_of(pile) == "none", "A filled pipe is its own casing."),
        _DESCRIBED,
    ),
    "toe_protection": (
        _made_of("steel", "steel"),
        _provided(
            lambda pile: pile.toe_protection != "shoes" or _asks_for_corps(pile),
            "The IBC allows more stress only with tests.",
        ),
        _provided(lambda pile: not pile.allowable_stress, "The allowable stress is typed."),
        _DESCRIBED,
    ),
    "species": (_TIMBER,),
    "treatment": (_TIMBER, _provided(lambda pile: pile.species, "The pile has no species.")),
    "allowable_stress": (_DESCRIBED,),
    "service_tension": (
        When(
            lambda pile: pile.material == "prestressed" or (pile.material == "cast-in-place" and _asks_for_corps(pile)),
            "It is for prestressed piles, and for plain cast-in-place piles under the Army Corps' rules.",
        ),
        _provided(
            lambda pile: bool(missing_for_bending(pile)) == (pile.material == "cast-in-place"),
            "It is for a prestressed pile whose strands are described, or a cast-in-place pile without bars.",
        ),
    ),
    "free_length": (),
    "fixity_depth": (_STANDS_FREE, _DESCRIBED),
    "length_factor": (_STANDS_FREE, _DESCRIBED),
    "lift_points": (_LIFTED, _HAS_LENGTH),
    "lift_impact": (_LIFTED, _HAS_LENGTH),
    "lift_tension": (_PRESTRESSED, _HAS_LENGTH, _provided(lambda pile: pile.strands, "The pile has no strands.")),
    "length_limit": (_NO_LENGTH_YET,),
    "cost": (),
    "unit_price": (_provided(lambda pile: pile.cost is None, "The cost of one pile is typed."),),
    "price_per": (_provided(lambda pile: pile.unit_price is not None, "The pile has no price by length."),),
}

_ANALYSED = When(
    lambda pile: pile.length or pile.profile or pile.py_in_caps or not missing_for_compression(pile),
    "The pile has no length, and its strength is not described.",
    severity=Severity.NOTE,
)
_SECTION_USAGE: Usage[PileType] = dict.fromkeys(("toe_width", "void", "chamfer", "wall", "web", "E"), (_ANALYSED,))


def unused_pile_inputs(pile: PileType) -> list[Notice]:
    return list(unused_fields(PILE_USAGE, pile, pile, input_of(pile), f"pile type “{pile.name}”"))


def unused_section_inputs(project: Project) -> list[Notice]:
    """Notes the section's inputs on pile types that are only a width and typed loads, and have no load test."""
    tested = {test.pile_type for test in project.load_tests}
    return [
        notice
        for pile in project.pile_types
        if pile.name not in tested
        for notice in unused_fields(_SECTION_USAGE, pile, pile, input_of(pile), f"pile type “{pile.name}”")
    ]
