"""What the engineer should know about a cap, though it cannot overturn the verdict."""

from collections.abc import Iterator

from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.spacing import CROWDED
from pilegui.calc.cap.forces.actions import Actions
from pilegui.calc.cap.forces.pile_forces import PileForces
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.formula.notice import Notice, taken_as_given
from pilegui.model.inputs import Input, input_of, setting


def force_notices(layout: Layout, actions: Actions, forces: PileForces) -> Iterator[Notice]:
    """Notices about the loads on the piles, and about what braces a single pile or row."""
    cap = layout.cap
    if not (actions.owners >= 0).any():
        yield Notice("no_column_load", "No column load acts on this cap.", input_of(cap, "columns"))
    in_tension = forces.reactions.min(axis=1) < -1e-9
    if in_tension.any() and actions.service.any() and not in_tension[actions.service].any():
        message = "A pile is in tension in a strength combination, though in no service combination."
        yield Notice("tension_at_strength", message, Input("combinations"))
    if forces.held == 2:
        return
    if cap.restraint != "none" and (layout.basis.tolerance or layout.spent_tolerance):
        message = f"The restraint ({cap.restraint}) carries the moment from piles that are out of place."
        yield taken_as_given(input_of(cap, "restraint"), message)
    elif not (layout.basis.tolerance or layout.spent_tolerance):
        message = "One pile, or one row, needs bracing unless it stands exactly in place, as a zero tolerance says."
        yield Notice("unbraced_in_place", message, setting("pile_tolerance"))


def steel_notices(layout: Layout, steel: Reinforcement) -> Iterator[Notice]:
    """Notices about bars that the user did not type, or that lie where they may not be expected."""
    cap_type = layout.cap_type
    yield from steel.notices
    for mat in steel.mats:
        if mat.spacings[0] < CROWDED and (mat.provided.designed or layout.cap_type.usual_spacing):
            message = (
                f"Cap {layout.cap.name}: the {mat.name}, {mat.bars}, are closer than 100 mm (4 in), which is hard to "
                "concrete. More edge distance or stronger concrete would anchor larger bars; more depth may need fewer."
            )
            yield Notice("crowded_bars", message, input_of(layout.cap_type, mat.typed_in))
    if steel.top and not (cap_type.top_bars_x and cap_type.top_bars_y):
        message = "The top of the cap is in tension. It passes only with the top bars that were designed."
        yield Notice(
            "top_bars_designed", message, input_of(cap_type, "top_bars_y" if cap_type.top_bars_x else "top_bars_x")
        )
    if steel.pile_dowels and steel.pile_dowels.designed:
        message = "Piles are in tension. They need the dowels that were designed."
        yield Notice("pile_dowels_designed", message, input_of(cap_type, "pile_dowels"))
