"""ASCE 7-16 and 7-22: combinations for strength design and for allowable stress design."""

from collections.abc import Mapping
from typing import ClassVar

from pilegui.calc.loads.standard import CapFactors, CombinationSet, Expression, LoadStandard, Terms, optional
from pilegui.model.loads import CombinationKind
from pilegui.model.settings import Settings


class Asce7(LoadStandard):
    cap_factors: ClassVar[Mapping[CombinationKind, CapFactors]] = {
        "service": CapFactors(heavy=1.0, light=0.6, surcharge=1.0),
        "strength": CapFactors(heavy=1.4, light=0.9, surcharge=1.6),
    }
    own_settings = ("sds",)

    def expressions(self, terms: Terms, settings: Settings) -> dict[CombinationSet, list[Expression]]:
        """Sections 2.3 and 2.4. Wind and earthquake are at strength level, and in the 2022 edition snow is too."""
        vertical = 0.2 * (settings.sds or 0)

        def snow(in_2016: float, in_2022: float) -> float:
            return in_2022 if self.name == "ASCE 7-22" else in_2016

        def earthquake(factor: float, dead: float, sense: int) -> Expression:
            """Dead and seismic load. The vertical effect adds to the dead load or relieves it, as `sense` says."""
            return terms.dead(dead + sense * factor * vertical), terms.one_of(factor, "seismic")

        return {
            "service": [
                (terms.dead(1), terms.live(1)),
                (terms.dead(1), terms.roof(1, snow(1, 0.7))),
                (terms.dead(1), terms.live(0.75), terms.roof(0.75, snow(0.75, 0.525))),
                (terms.dead(1), terms.one_of(0.6, "wind")),
                (
                    terms.dead(1),
                    terms.live(0.75),
                    terms.one_of(0.45, "wind"),
                    optional(terms.roof(0.75, snow(0.75, 0.525))),
                ),
                (terms.dead(0.6), terms.one_of(0.6, "wind")),
                earthquake(0.7, 1, 1),
                (*earthquake(0.525, 1, 1), terms.live(0.75), optional(terms.one_of(snow(0.75, 0.1), "snow"))),
                earthquake(0.7, 0.6, -1),
            ],
            "strength": [
                (terms.dead(1.4),),
                (terms.dead(1.2), terms.live(1.6), optional(terms.roof(0.5, snow(0.5, 0.3)))),
                (terms.dead(1.2), terms.roof(1.6, snow(1.6, 1)), terms.live(1) + terms.one_of(0.5, "wind")),
                (terms.dead(1.2), terms.one_of(1, "wind"), terms.live(1), optional(terms.roof(0.5, snow(0.5, 0.3)))),
                (terms.dead(0.9), terms.one_of(1, "wind")),
                (*earthquake(1, 1.2, 1), terms.live(1), optional(terms.one_of(snow(0.2, 0.15), "snow"))),
                earthquake(1, 0.9, -1),
            ],
        }
