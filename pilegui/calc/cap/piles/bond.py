"""How strands and dowels develop their stress near a pile's head."""

from pilegui.calc.cap.symbols import c_c, d_b, l_d, s_b
from pilegui.calc.codes.aci318 import edition
from pilegui.calc.codes.aci318.development import development, psi_s
from pilegui.calc.formula.expression import Symbol, if_at_most, maximum, minimum
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.cage import Ring
from pilegui.calc.pile.loads import P_u
from pilegui.calc.pile.member import Member
from pilegui.calc.pile.prestress import Prestress
from pilegui.calc.pile.symbols import aci, f_pu, f_se
from pilegui.model.bars import Bars
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

STRAND_BOND = aci("25.4.8")
NIGELS = Clause("Nigels", "PCI Journal")

d_p = Symbol("d_b", kinds.SIZE, "strand diameter")
A_ps = Symbol("A_ps", kinds.BAR_AREA, "area of the strands")
phi = Symbol("φ", kinds.RATIO, "strength reduction factor")
l_t = Symbol("l_t", kinds.SIZE, "transfer length")
l_ds = Symbol("l_ds", kinds.SIZE, "development length of a strand")
l_x = Symbol("l_x", kinds.SIZE, "bonded length")
l_dp = Symbol("l_dp", kinds.SIZE, "length of dowel that the pile must hold")
l_dl = Symbol("l_dl", kinds.SIZE, "development length of the pile's own bars, which are larger")
l_req = Symbol("l_req", kinds.SIZE, "length at which the strands carry the tension")
f_ps = Symbol("f_ps", kinds.STEEL_STRESS, "stress that the strands develop")
f_req = Symbol("f_req", kinds.STEEL_STRESS, "stress that the tension needs")
T_u = Symbol("T_u", kinds.FORCE, "factored tension")
T_r = Symbol("φT_n", kinds.FORCE, "design tensile strength")

TENSION = Formula(T_u, maximum(-P_u, 0))
_LENGTHS = (
    Formula(l_t, f_se * d_p / 3000, STRAND_BOND, LB_IN),
    Formula(l_ds, l_t + (f_pu - f_se) * d_p / 1000, STRAND_BOND, LB_IN),
)
LENGTH_NEEDED = (
    Formula(f_req, T_u / (phi * A_ps), frame=SECTION),
    Formula(l_req, if_at_most(f_req, f_se, l_t * f_req / f_se, l_t + (f_req - f_se) * d_p / 1000), STRAND_BOND, LB_IN),
)
PRETENSIONED = Formula(
    f_ps, if_at_most(l_x, l_t, f_se * l_x / l_t, minimum(f_se + 1000 * (l_x - l_t) / d_p, f_pu)), STRAND_BOND, LB_IN
)
# An exposed strand has lost its prestress, and with it the wedging that shortens the transfer length.
UNSTRESSED = Formula(f_ps, minimum(1000 * l_x / d_p, f_pu), STRAND_BOND, LB_IN)
STRAND_STRENGTH = Formula(T_r, phi * A_ps * f_ps, NIGELS, SECTION)
LARGEST_LAPPED = 0.036
_GROUTED = Formula(l_dp, l_d / psi_s, NIGELS, SECTION)
_LAPPED = Formula(l_dp, 1.3 * l_d, aci("25.5.2.1"), SECTION)
_LAPPED_WITH_LARGER = Formula(l_dp, maximum(1.3 * l_d, l_dl), aci("25.5.2.2"), SECTION)


def record_strands(trace: Trace, member: Member, prestress: Prestress) -> None:
    trace.given(A_ps, prestress.area)
    trace.given(d_p, prestress.diameter)
    trace.given(f_se, prestress.strand_stress)
    trace.given(f_pu, prestress.strength)
    trace.given(phi, {"ACI": 0.9, "Corps": 0.7, "Eurocode": 0.9 / 1.15}[member.rules])
    trace.apply(*_LENGTHS)


def dowel_development(member: Member, dowels: Bars, fy: float) -> Trace:
    """Gives `l_dp`. Beside strands the size factor is left out, as Nigels does; beside bars the dowels are lapped."""
    pile, ring, trace = member.pile, member.dowel_ring(dowels), Trace()
    trace.typed(edition.f_c, pile.fc)
    trace.apply(edition.DEVELOPMENT_ROOT["19"])
    rule, own = _GROUTED if pile.material == "prestressed" else _LAPPED, member.bars
    if rule is _LAPPED and own and own.diameter > ring.diameter:
        rule = _LAPPED_WITH_LARGER
        _develop(trace, own, pile.fy or fy, f"the pile's {pile.bars}")
        trace.given(l_dl, trace[l_d])
    _develop(trace, ring, fy, str(dowels))
    trace.apply(rule)
    return trace


def _develop(trace: Trace, ring: Ring, fy: float, bars: str) -> None:
    trace.typed(edition.f_y, fy)
    trace.given(d_b, ring.diameter, bars)
    trace.given(c_c, ring.inset - ring.diameter / 2)
    trace.given(s_b, ring.spacing)
    development(trace, "19", "straight", top=False)
