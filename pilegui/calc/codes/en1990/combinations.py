"""EN 1990: combinations for the ultimate and serviceability limit states."""

from collections.abc import Mapping
from typing import ClassVar

from pilegui.calc.loads.standard import CapFactors, CombinationSet, Expression, LoadStandard, Terms, optional
from pilegui.model.loads import CombinationKind
from pilegui.model.settings import Settings


class En1990(LoadStandard):
    cap_factors: ClassVar[Mapping[CombinationKind, CapFactors]] = {
        "service": CapFactors(heavy=1.0, light=1.0, surcharge=1.0),
        "strength": CapFactors(heavy=1.35, light=1.0, surcharge=1.5),
    }
    own_settings = ("national_annex",)

    def expressions(self, terms: Terms, settings: Settings) -> dict[CombinationSet, list[Expression]]:
        """Expressions 6.10, or 6.10a and b, with 6.12b and 6.14b. The ψ factors are those for homes and offices."""
        uk = settings.national_annex == "UK"

        def each_leading(dead: float, variable: float, leads: bool = True) -> list[Expression]:
            """Each variable action leads in turn, with the others at ψ₀. In 6.10a none leads."""
            live, snow = terms.live(0.7 * variable), optional(terms.one_of(0.5 * variable, "snow", "rain"))
            wind = optional(terms.one_of((0.5 if uk else 0.6) * variable, "wind"))
            roof = terms.one_of(0.7 * variable, "roof live") * uk
            if not leads:
                return [(terms.dead(dead), live, snow, wind), (terms.dead(dead), live, roof)]
            leading = [factors for factors in terms.live(variable) if factors]
            return [
                (terms.dead(dead), leading, snow, wind),
                (terms.dead(dead), leading, roof),
                (terms.dead(dead), terms.one_of(variable, "roof live"), live),
                (terms.dead(dead), terms.one_of(variable, "snow", "rain"), live, wind),
                (terms.dead(dead), terms.one_of(variable, "wind"), live, snow),
                (terms.dead(dead),),
            ]

        earthquake = (terms.dead(1), terms.one_of(1, "seismic"), terms.live(0.3))
        heavy = each_leading(1.35, 1.5)
        if self.name == "EN 1990 6.10a and b":
            heavy = each_leading(1.35, 1.5, leads=False) + each_leading(1.35 * (0.925 if uk else 0.85), 1.5)
        return {
            "service": [*each_leading(1, 1), earthquake],
            "strength": [*heavy, *each_leading(1, 1.5), earthquake],
            "A2": each_leading(1, 1.3),
        }
