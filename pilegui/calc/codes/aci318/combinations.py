"""ACI 318-89: load combinations."""

from collections.abc import Mapping
from typing import ClassVar

from pilegui.calc.loads.standard import CapFactors, CombinationSet, Expression, LoadStandard, Terms, optional
from pilegui.model.loads import CombinationKind
from pilegui.model.settings import Settings


class Aci318Of1989(LoadStandard):
    cap_factors: ClassVar[Mapping[CombinationKind, CapFactors]] = {
        "service": CapFactors(heavy=1.0, light=0.6, surcharge=1.0),
        "strength": CapFactors(heavy=1.4, light=0.9, surcharge=1.7),
    }

    def expressions(self, terms: Terms, settings: Settings) -> dict[CombinationSet, list[Expression]]:
        """Section 9.2. Wind and earthquake cases are at service level, and roof loads count as live."""
        lateral = terms.one_of(0.75 * 1.7, "wind") + terms.one_of(0.75 * 1.7 * 1.1, "seismic")
        return {
            "service": [
                (terms.dead(1), terms.live(1), optional(terms.roof(1)), optional(terms.one_of(1, "wind", "seismic")))
            ],
            "strength": [
                (terms.dead(1.4), terms.live(1.7), optional(terms.roof(1.7))),
                (terms.dead(0.75 * 1.4), terms.live(0.75 * 1.7), optional(terms.roof(0.75 * 1.7)), lateral),
                (terms.dead(0.9), terms.one_of(1.3, "wind") + terms.one_of(1.3 * 1.1, "seismic")),
            ],
        }
