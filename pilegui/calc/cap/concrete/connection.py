"""Which dowels join a pile to its cap."""

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.model.caps import CapType
from pilegui.model.piles import PileType

DOWEL_LENGTH = "dowel_length_needed"
"""The key, among a joint study's values, of the least length of dowel inside the pile."""


def typed_dowels(pile: PileType, layout: Layout) -> str | None:
    """The dowels that are not to be designed: the cap type's, or else the pile type's, or else those as built."""
    of_pile_type = pile.connection.dowels if pile.connection else None
    return layout.cap_type.pile_dowels or of_pile_type or layout.built_dowels.get(pile.name)


def is_dowelled(pile: PileType, cap_type: CapType) -> bool:
    """Whether piles of a type are joined to the cap by dowels, as they are unless another joint is described."""
    return bool(cap_type.pile_dowels) or pile.connection is None or pile.connection.by_dowels


def joint_title(pile: PileType, layout: Layout) -> str:
    return f"Pile connection{which_type(pile, layout)}"


def which_type(pile: PileType, layout: Layout) -> str:
    """The words that follow a title to name a pile type. They are empty where the cap has only its main type."""
    return "" if set(layout.type_names) == {layout.pile.name} else f" of {pile.name}"
