"""ACI 318-19 at a pile's head: the bond of strands and dowels, and the concrete around an embedded head."""

from pilegui.calc.cap.piles.joint_rules import F_r, F_u, JointRules, T_r, T_u, V_u, c, f_b, f_ps, f_r, l_dp, l_e, l_x
from pilegui.calc.cap.symbols import c_c, d_b, l_d, s_b
from pilegui.calc.codes.aci318 import edition
from pilegui.calc.codes.aci318.development import development, psi_s
from pilegui.calc.formula.check import Check, Topic, compare
from pilegui.calc.formula.expression import Symbol, Value, fraction, if_at_most, maximum, minimum, sqrt
from pilegui.calc.formula.formula import BY_STATICS, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.cage import Ring
from pilegui.calc.pile.loads import M_u, h
from pilegui.calc.pile.member import Member
from pilegui.calc.pile.symbols import aci, f_c, f_pu, f_se
from pilegui.model.bars import Bars
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

STRAND_BOND = aci("25.4.8")
NIGELS = Clause("Nigels", "PCI Journal")

LAP = Topic("dowel_lap", "Size of lapped bars", "Use smaller bars, or join them with couplers.", "Connections")

d_p = Symbol("d_b", kinds.SIZE, "strand diameter")
A_ps = Symbol("A_ps", kinds.BAR_AREA, "area of the strands")
phi = Symbol("φ", kinds.RATIO, "strength reduction factor")
d_lap = Symbol("d_b", kinds.SIZE, "diameter of the largest lapped bar")
d_max = Symbol("d_max", kinds.SIZE, "largest that may be lapped in tension, No. 11")
l_t = Symbol("l_t", kinds.SIZE, "transfer length")
l_ds = Symbol("l_ds", kinds.SIZE, "development length of a strand")
l_dl = Symbol("l_dl", kinds.SIZE, "development length of the pile's own bars, which are larger")
l_req = Symbol("l_req", kinds.SIZE, "length at which the strands carry the tension")
f_req = Symbol("f_req", kinds.STEEL_STRESS, "stress that the tension needs")

_LENGTHS = (
    Formula(l_t, f_se * d_p / 3000, STRAND_BOND, LB_IN),
    Formula(l_ds, l_t + (f_pu - f_se) * d_p / 1000, STRAND_BOND, LB_IN),
)
_LENGTH_NEEDED = (
    Formula(f_req, T_u / (phi * A_ps), frame=SECTION),
    Formula(l_req, if_at_most(f_req, f_se, l_t * f_req / f_se, l_t + (f_req - f_se) * d_p / 1000), STRAND_BOND, LB_IN),
)
_PRETENSIONED = Formula(
    f_ps, if_at_most(l_x, l_t, f_se * l_x / l_t, minimum(f_se + 1000 * (l_x - l_t) / d_p, f_pu)), STRAND_BOND, LB_IN
)
# An exposed strand has lost its prestress, and with it the wedging that shortens the transfer length.
_UNSTRESSED = Formula(f_ps, minimum(1000 * l_x / d_p, f_pu), STRAND_BOND, LB_IN)
_STRAND_STRENGTH = Formula(T_r, phi * A_ps * f_ps, NIGELS, SECTION)
_LARGEST_LAPPED = 0.036
_GROUTED = Formula(l_dp, l_d / psi_s, NIGELS, SECTION)
_LAPPED = Formula(l_dp, 1.3 * l_d, aci("25.5.2.1"), SECTION)
_LAPPED_WITH_LARGER = Formula(l_dp, maximum(1.3 * l_d, l_dl), aci("25.5.2.2"), SECTION)
_SOCKET = (
    Formula(f_b, (6 * M_u / l_e + 4 * V_u) / (h * l_e), BY_STATICS, SECTION),
    Formula(f_r, 0.65 * (0.85 * f_c), aci("22.8.3.2"), SECTION),
)
# F_u bounds the lower block of the bearing stress. It shears plain concrete half way from the pile to the edge.
_EDGE = (
    Formula(F_u, 1.5 * M_u / l_e + fraction(4, 3) * V_u, BY_STATICS, SECTION),
    Formula(F_r, 0.6 * (fraction(4, 3) * sqrt(f_c)) * c * (h + 2 * l_e + 2 * c), aci("14.5.5.1"), LB_IN),
)


class AciJoint(JointRules):
    def record_strands(self, trace: Trace, member: Member) -> None:
        """25.4.8: records the strands with their transfer and development lengths."""
        prestress = member.prestress
        assert prestress
        trace.given(A_ps, prestress.area)
        trace.given(d_p, prestress.diameter)
        trace.given(f_se, prestress.strand_stress)
        trace.given(f_pu, prestress.strength)
        trace.given(phi, member.rules.strength.strand_tension_factor)
        trace.apply(*_LENGTHS)

    def strand_length_needed(self, trace: Trace) -> Value:
        """25.4.8, solved for the length."""
        return trace.apply(*_LENGTH_NEEDED)

    def record_strand_strength(self, trace: Trace, pretensioned: bool) -> None:
        """25.4.8: the stress grows linearly over the transfer length, and more slowly beyond it."""
        trace.apply(_PRETENSIONED if pretensioned else _UNSTRESSED, _STRAND_STRENGTH)

    def dowel_development(self, member: Member, dowels: Bars, fy: float) -> Trace:
        """25.5.2: dowels are lapped with a pile's bars. Beside strands Nigels takes ld without its size factor."""
        pile, ring, trace = member.pile, member.dowel_ring(dowels), Trace()
        trace.typed(edition.f_c, pile.fc)
        trace.apply(edition.DEVELOPMENT_ROOT["19"])
        rule, pile_bars = _GROUTED if pile.material == "prestressed" else _LAPPED, member.bars
        if rule is _LAPPED and pile_bars and pile_bars.diameter > ring.diameter:
            rule = _LAPPED_WITH_LARGER
            _develop(trace, pile_bars, pile.fy or fy, f"the pile's {pile.bars}")
            trace.given(l_dl, trace[l_d])
        _develop(trace, ring, fy, str(dowels))
        trace.apply(rule)
        return trace

    def lap_size_check(self, diameter: float) -> Check | None:
        """25.5.1.1: bars larger than No. 11 are not lapped in tension."""
        if diameter <= _LARGEST_LAPPED:
            return None
        trace = Trace()
        trace.given(d_lap, diameter)
        trace.given(d_max, _LARGEST_LAPPED)
        return compare(LAP, trace, d_lap, d_max, aci("25.5.1.1"))

    def record_socket_bearing(self, trace: Trace) -> None:
        """22.8.3.2: bearing on the side of the embedded head, with a stress that varies linearly along it."""
        trace.apply(*_SOCKET)

    def record_socket_edge(self, trace: Trace) -> None:
        """14.5.5.1: shear in the plain concrete between the embedded head and the cap's edge."""
        trace.apply(*_EDGE)


def _develop(trace: Trace, ring: Ring, fy: float, bars: str) -> None:
    """25.4.2.4: records the straight development length `l_d` of the bars in a ring."""
    trace.typed(edition.f_y, fy)
    trace.given(d_b, ring.diameter, bars)
    trace.given(c_c, ring.inset - ring.diameter / 2)
    trace.given(s_b, ring.spacing)
    development(trace, "19", "straight", poor_bond=False)
