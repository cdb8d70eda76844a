"""What the window and the sheet say of a cap's design from the plate."""

from collections.abc import Iterator, Sequence

from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.plate.settlement import Settlement
from pilegui.calc.cap.slab.design import Contours
from pilegui.calc.cap.slab.fields import SPRINGS
from pilegui.calc.cap.slab.lines import strip_width
from pilegui.calc.cap.slab.moments import Moments
from pilegui.calc.formula.notice import Notice, unused
from pilegui.calc.study import Amount, Study
from pilegui.model.inputs import input_of
from pilegui.units import kinds


def slab_study(moments: Moments, settlement: Settlement, contours: Sequence[Contours]) -> Study:
    fields, layout = moments.fields, moments.fields.loading.layout
    values = {
        "spring_settlement": Amount("Greatest settlement on the springs", float(settlement.greatest.max()), kinds.SIZE),
        "spring_tilt": Amount("Greatest tilt on the springs, in each 1,000", 1000 * settlement.tilt, kinds.RATIO),
        "strip_width": Amount("Width of a strip", strip_width(layout), kinds.SIZE),
        **{
            f"section_moment_{name}": Amount(f"Greatest sagging on a whole section, {name}", moment, kinds.MOMENT)
            for name, moment in zip("xy", map(moments.on_whole_cuts, (0, 1)), strict=True)
        },
    }
    springs = " and under ".join(SPRINGS[each] for each in fields.springs)
    notes = [
        f"The concrete is designed from a thick plate, under {springs}. "
        f"On its mesh of {fields.mesh.counts[0]} × {fields.mesh.counts[1]}, the moments across whole sections agree "
        f"with statics within {100 * fields.statics_error:.1f} % of the greatest.",
        "Columns, walls and piles press evenly over their footprints and add no stiffness. Wood-Armer moments are "
        "averaged over strips, and a solid column's are taken at its faces. "
        "The contours show the peaks under them too.",
    ]
    return Study(
        "Design from the plate", values, notices=list(_unused(layout)), notes=notes, figures=lambda _: contours
    )


def _unused(layout: Layout) -> Iterator[Notice]:
    if layout.cap_type.method != "beam":
        message = (
            f"Cap {layout.cap.name} is designed from a plate, so the method “{layout.cap_type.method}” is not used."
        )
        yield unused(input_of(layout.cap_type, "method"), message)
