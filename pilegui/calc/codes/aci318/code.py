"""ACI 318 as the rest of the program sees it: its defaults, its settings and its rules."""

from collections.abc import Iterator

from pilegui.calc.cap.concrete.schedule import HOOK
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.code import Conventions, Defaults, DesignCode, SeismicTies, SettingInForce, switch
from pilegui.calc.codes.aci318.beams import AciBeamRules
from pilegui.calc.codes.aci318.caps import AciCapRules
from pilegui.calc.codes.aci318.edition import Edition, edition_of
from pilegui.calc.codes.aci318.piles import ACI_PILES
from pilegui.calc.codes.aci318.rules import minimum_steel_rule
from pilegui.calc.pile.rules import PileRules
from pilegui.model.settings import LoadCode, Settings
from pilegui.units.kinds import INCH

_PCF = 0.45359237 * 9.80665e-3 / 0.3048**3


class Aci318(DesignCode):
    defaults = Defaults(
        pile_tolerance=3 * INCH,
        concrete_weight=150 * _PCF,
        edge_clearance=4 * INCH,
        buoyancy_factor=1.6,
        embedment=4 * INCH,
        cover=3 * INCH,
        bar_sizes="US",
    )
    resistance_format = "LRFD"
    # In ASCE 7, category C starts at an SDS of 0.33 for risk categories I to III.
    seismic_ties = SeismicTies(
        "In seismic design category C and above, caps must be tied to one another (ACI 318-19 18.13.4).", 0.33
    )

    @property
    def edition(self) -> Edition:
        return edition_of(self.name)

    @property
    def load_code(self) -> LoadCode:
        return "ACI 318-89" if self.edition == "89" else "ASCE 7-16"

    @property
    def own_settings(self) -> tuple[str, ...]:
        of_2019 = ("size_effect", "close_pile_relief") if self.edition == "19" else ()
        return ("minimum_steel", "crsi_conventions", *of_2019)

    @property
    def pile_rules(self) -> PileRules:
        return ACI_PILES

    def cap_rules(self, layout: Layout) -> AciCapRules:
        return AciCapRules(layout)

    def beam_rules(self, layout: Layout) -> AciBeamRules:
        return AciBeamRules(self.cap_rules(layout))

    def conventions(self, settings: Settings) -> Conventions:
        crsi = settings.crsi_conventions
        return Conventions(0.5 if crsi else 1.0, round_column_as_square=crsi, square_corners=True, longest_hook=HOOK)

    def settings_in_force(self, settings: Settings) -> Iterator[SettingInForce]:
        if self.edition == "19":
            yield switch(settings, "size_effect", "Size effect in shear", "applied", "not applied")
            applied = "applied; one source, for 318-25"
            yield switch(settings, "close_pile_relief", "Close-pile relief", applied, "not applied")
        yield switch(settings, "crsi_conventions", "CRSI guide's conventions", "used", "not used")
        rule = minimum_steel_rule(self.edition, settings)
        yield SettingInForce("Minimum steel", f"{rule} rule", bool(settings.minimum_steel))

    def assumptions(self, settings: Settings) -> Iterator[str]:
        if settings.crsi_conventions:
            yield (
                "By CRSI's conventions φ is 0.85 in shear, a reaction counts in full or not at all, and moments are "
                "taken a quarter of the column's side from its centre. They belong with a load factor of 1.6 on all "
                "loads."
            )
        yield "Piles close to the column are also checked by the deep-cap rules of CRSI's guide, with no size effect."
