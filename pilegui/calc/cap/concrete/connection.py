"""Which dowels join a pile to its cap."""

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.model.caps import CapType
from pilegui.model.piles import PileType

DOWEL_LENGTH = "dowel_length_needed"
"""Among a cap's values: the least length inside the pile."""


def typed_dowels(pile: PileType, layout: Layout) -> str | None:
    own = pile.connection.dowels if pile.connection else None
    return layout.cap_type.pile_dowels or own or layout.built_dowels.get(pile.name)


def is_dowelled(pile: PileType, cap_type: CapType) -> bool:
    return bool(cap_type.pile_dowels) or pile.connection is None or pile.connection.by_dowels


def joint_title(pile: PileType, layout: Layout) -> str:
    return f"Pile connection{which_type(pile, layout)}"


def which_type(pile: PileType, layout: Layout) -> str:
    """To follow a title, where the cap has other pile types than its main one."""
    return "" if set(layout.type_names) == {layout.pile.name} else f" of {pile.name}"
