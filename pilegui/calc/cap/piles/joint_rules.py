"""What the checks of a pile's joint with its cap need from a standard, and the symbols that the two share."""

from abc import ABC, abstractmethod

from pilegui.calc.formula.check import Check
from pilegui.calc.formula.expression import Symbol, Value
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.member import Member
from pilegui.model.bars import Bars
from pilegui.units import kinds

l_x = Symbol("l_x", kinds.SIZE, "bonded length")
l_dp = Symbol("l_dp", kinds.SIZE, "length of dowel that the pile must hold")
f_ps = Symbol("f_ps", kinds.STEEL_STRESS, "stress that the strands develop")
T_u = Symbol("T_u", kinds.FORCE, "factored tension")
T_r = Symbol("φT_n", kinds.FORCE, "design tensile strength")
l_e = Symbol("l_e", kinds.SIZE, "embedment in the cap")
V_u = Symbol("V_u", kinds.FORCE, "factored shear at the head")
f_b = Symbol("f_b", kinds.STRESS, "bearing stress on the pile's side")
f_r = Symbol("φf_b", kinds.STRESS, "design bearing strength")
c = Symbol("c", kinds.SIZE, "concrete between the pile and the cap's edge")
F_u = Symbol("F_u", kinds.FORCE, "force with which the pile levers against the cap")
F_r = Symbol("φV_n", kinds.FORCE, "design shear strength of the concrete beside the pile")


class JointRules(ABC):
    @abstractmethod
    def record_strands(self, trace: Trace, member: Member) -> None:
        """Records a prestressed pile's strands, for the two methods that follow."""

    @abstractmethod
    def strand_length_needed(self, trace: Trace) -> Value:
        """Gives the bonded length at which the strands carry the trace's `T_u`."""

    @abstractmethod
    def record_strand_strength(self, trace: Trace, pretensioned: bool) -> None:
        """Records the stress `f_ps` and the strength `T_r` that the strands develop over the trace's `l_x`."""

    @abstractmethod
    def dowel_development(self, member: Member, dowels: Bars, fy: float) -> Trace:
        """Gives `l_dp`, the length of dowel that the pile must hold."""

    @abstractmethod
    def lap_size_check(self, diameter: float) -> Check | None:
        """Gives a failure for bars that are too large to be lapped in tension, and otherwise None."""

    @abstractmethod
    def record_socket_bearing(self, trace: Trace) -> None:
        """Records the bearing stress `f_b` beside an embedded head, and its limit `f_r`."""

    @abstractmethod
    def record_socket_edge(self, trace: Trace) -> None:
        """Records the force `F_u` with which an embedded head levers on the cap's edge, and the strength `F_r`."""
