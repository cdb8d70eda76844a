"""The project's design code and settings, with the code's defaults filled in."""

from dataclasses import dataclass

from pilegui.calc.code import Conventions, DesignCode
from pilegui.calc.lazy import cached_property
from pilegui.model.bars import METRIC_BARS, US_BARS, BarSize
from pilegui.model.settings import Settings


@dataclass(frozen=True)
class Basis:
    code: DesignCode
    settings: Settings

    @cached_property
    def conventions(self) -> Conventions:
        return self.code.conventions(self.settings)

    @cached_property
    def tolerance(self) -> float:
        return _typed_or(self.settings.pile_tolerance, self.code.defaults.pile_tolerance)

    @property
    def concrete_weight(self) -> float:
        return _typed_or(self.settings.concrete_unit_weight, self.code.defaults.concrete_weight)

    @property
    def edge_clearance(self) -> float:
        return _typed_or(self.settings.min_edge_clearance, self.code.defaults.edge_clearance)

    @property
    def buoyancy_factor(self) -> float:
        """The load factor on buoyancy in strength combinations."""
        return _typed_or(self.settings.buoyancy_factor, self.code.defaults.buoyancy_factor)

    @property
    def us_bars(self) -> bool:
        return (self.settings.bar_sizes or self.code.defaults.bar_sizes) == "US"

    @cached_property
    def bar_sizes(self) -> list[BarSize]:
        """The sizes that designed bars are chosen from."""
        if self.us_bars:
            return [US_BARS[number] for number in range(4, 12)]
        return [METRIC_BARS[diameter] for diameter in (12, 16, 20, 25, 32, 40)]

    def embedment(self, typed: float | None) -> float:
        return _typed_or(typed, self.code.defaults.embedment)

    def cover(self, typed: float | None) -> float:
        return _typed_or(typed, self.code.defaults.cover)


def _typed_or(typed: float | None, default: float) -> float:
    return default if typed is None else float(typed)
