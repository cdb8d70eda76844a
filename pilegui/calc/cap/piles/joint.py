"""The pile's side of its joint with the cap: by dowels, by exposed strand, or by embedment alone."""

from dataclasses import dataclass, field, replace

import numpy as np

from pilegui.calc.cap.concrete.connection import DOWEL_LENGTH, is_dowelled, joint_title, typed_dowels
from pilegui.calc.cap.concrete.pile_dowels import fixed_head_development
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.forces.pile_forces import H
from pilegui.calc.cap.piles.joint_rules import F_r, F_u, JointRules, T_r, T_u, V_u, c, f_b, f_ps, f_r, l_dp, l_e, l_x
from pilegui.calc.cap.piles.own_strength import states_tension
from pilegui.calc.cap.piles.strength import LoadedPiles, within_diagram
from pilegui.calc.formula.check import (
    Check,
    NotComputedError,
    Status,
    Topic,
    compare,
    governing,
    left_open,
    not_computed,
)
from pilegui.calc.formula.doubts import SourceDoubt
from pilegui.calc.formula.expression import Symbol, Value, maximum
from pilegui.calc.formula.formula import BY_STATICS, Formula
from pilegui.calc.formula.notice import Notice, distinct, taken_as_given, unused
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.allowable import U
from pilegui.calc.pile.holes import dowel_guides
from pilegui.calc.pile.loads import factored_loads, h
from pilegui.calc.pile.member import dowelled_head, stranded_head
from pilegui.calc.pile.needs import lacking, missing_for_bending
from pilegui.calc.pile.symbols import P_u, f_c
from pilegui.calc.study import Amount, Study
from pilegui.model.bars import Bars, read_bars
from pilegui.model.inputs import input_of
from pilegui.model.pile_parts import Connection
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import SECTION

_GROUP = "Connections"
JOINT = Topic("pile_connection", "Pile connection", group=_GROUP)
HEAD = Topic("pile_head_strength", "Pile head strength", "Strengthen the joint, or take the heads as pinned.", _GROUP)
IN_PILE = Topic("dowel_in_pile", "Dowels in the pile", "Take the dowels deeper, or use smaller ones.", _GROUP)
STRANDS = Topic("strand_development", "Strand development", "Lengthen the dowels or embedment, or add strands.", _GROUP)
EXPOSED = Topic("exposed_strand", "Exposed strand", "Expose more strand in a deeper cap, or use dowels.", _GROUP)
PULL_OUT = Topic("pile_pull_out", "Pile pull-out", "Use dowels, or embed deeper with a proven bond stress.", _GROUP)
SOCKET = Topic("pile_socket", "Bearing on the embedded pile", "Embed deeper, or take the heads as pinned.", _GROUP)
SOCKET_EDGE = Topic("pile_socket_edge", "Cap edge beside a fixed head", group=_GROUP)

p = Symbol("p", kinds.SIZE, "perimeter of the pile")
tau = Symbol("τ", kinds.STRESS, "design bond stress")
_TENSION = Formula(T_u, maximum(-P_u, 0))
_BOND = Formula(T_r, tau * p * l_e, BY_STATICS, SECTION)
_USUAL_CONNECTION = Connection()


def joint_study(piles: LoadedPiles, steel: Reinforcement | None) -> Study | None:
    """Checks the joint where one is described, or where the piles are in tension or have fixed heads."""
    pile, cap_type = piles.member.pile, piles.group.layout.cap_type
    if not (pile.connection or piles.in_tension or piles.fixed_heads):
        return None
    joint = _Joint(piles, pile.connection or _USUAL_CONNECTION)
    try:
        if is_dowelled(pile, cap_type):
            joint.by_dowels(steel)
        elif joint.connection.kind == "exposed strand":
            joint.by_strand()
        else:
            joint.by_embedment()
    except NotComputedError as error:
        joint.checks.append(not_computed(JOINT, error))
    return Study(
        joint_title(pile, piles.group.layout), joint.values, joint.checks, notices=joint.notices, notes=joint.notes
    )


@dataclass
class _Joint:
    """Collects the results of one joint, so that those already found are kept if a later one cannot be computed."""

    piles: LoadedPiles
    connection: Connection
    checks: list[Check] = field(default_factory=list)
    values: dict[str, Amount] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def by_dowels(self, steel: Reinforcement | None) -> None:
        """Checks the dowels' development in the cap and in the pile, and the head as a reinforced section."""
        piles, member, layout = self.piles, self.piles.member, self.piles.group.layout
        pile, typed = member.pile, typed_dowels(member.pile, layout)
        designed = steel.tension_dowels.get(pile.name) if steel else None
        dowels = designed.bars if designed else read_bars(typed) if typed else None
        guides = dowel_guides(member, dowels)
        self.values |= guides.values
        self.checks += guides.checks
        self.notices += distinct(guides.notices)
        of_pile_type = self.connection.dowels if self.connection.by_dowels else self.connection.kind
        if layout.cap_type.pile_dowels and of_pile_type not in (None, layout.cap_type.pile_dowels):
            message = f"The pile dowels of cap type “{layout.cap_type.name}” replace the connection of “{pile.name}”."
            self.notices.append(unused(input_of(pile, "connection"), message))
        if piles.fixed_heads and not dowels:
            self._leave_open(lacking(pile, ["connection.dowels"], "since its heads are taken as fixed"))
        if not dowels:
            return
        if not pile.is_concrete or member.lacks:
            self._leave_dowel_grip_open()
            return
        rules = self._cap_rules
        if piles.fixed_heads:
            self.checks.append(fixed_head_development(rules, pile, piles.group.members, dowels))
        length = self._check_dowel_length(dowels, rules.fy)
        if not (pile.connection or piles.fixed_heads):
            return
        head = dowelled_head(member, self._concrete_strength(), dowels, rules.fy)
        sections = [within_diagram(HEAD, piles, self._head_loads(), head, f", with {dowels} and no prestress")]
        if piles.fixed_heads and member.prestress:
            sections.append(self._head_on_strands(self._developed_strands(length), "at the dowels' end"))
        self.checks.append(governing(sections))

    def _leave_dowel_grip_open(self) -> None:
        """Leaves open the pile's grip on its dowels, in steel, in timber, or in concrete that is not described."""
        piles, pile = self.piles, self.piles.member.pile
        if not (piles.fixed_heads or pile.connection):
            if states_tension(pile):
                field = "allowable_tension" if pile.allowable_tension is not None else "factored_tension"
                message = f"The typed tension of pile type “{pile.name}” holds for its grip on the dowels too."
                self.notices.append(taken_as_given(input_of(pile, field), message))
                return
            if missing_for_bending(pile):
                return  # The pile's strength in tension is open, and its head is part of that.
        if pile.is_concrete:
            self._leave_open(lacking(pile, piles.member.lacks, "for its hold on the dowels"))
        else:
            fixing = "welds" if pile.material == "steel" else "bolts"
            self._leave_open(f"The {fixing} that join pile type “{pile.name}” to its dowels are not designed here.")

    def _leave_open(self, reason: str | NotComputedError) -> None:
        self.checks.append(left_open(JOINT, reason))

    def by_strand(self) -> None:
        """Checks the bond of the exposed strand that fits in the cap, and the head on that strand."""
        layout, exposed = self.piles.group.layout, self.connection.strand_length
        pile = self.piles.member.pile
        if pile.material != "prestressed":
            raise NotComputedError(f"Pile type “{pile.name}” is not prestressed, so it has no strand to expose.")
        fields = [*missing_for_bending(pile), *["connection.strand_length"] * (not exposed)]
        if fields or not exposed:
            self._leave_open(lacking(pile, fields, "for its connection"))
            return
        room = layout.cap_type.thickness - layout.embedment - layout.cover
        if exposed > room + 1e-9:
            message = f"The exposed strand of {pile.name} is longer than the cap has room for. Only what fits counts."
            self.notices.append(Notice("strand_too_long", message, input_of(pile, "connection", "strand_length")))
        trace = self._developed_strands(max(min(exposed, room), 0), pretensioned=False)
        self.checks.append(self._tension_check(EXPOSED, trace))
        self.notes.append(
            "ACI 318 has no rule for unstressed strand. The bond is the flexural term of its rule for pretensioned "
            f"strand. {SourceDoubt.STRAND_BOND}"
        )
        self.checks.append(self._head_on_strands(trace, "at the pile's head"))

    def by_embedment(self) -> None:
        """Checks a head that is only cast into the cap: its bond, its bearing, and the strands within it."""
        piles, pile = self.piles, self.piles.member.pile
        if not (piles.in_tension or piles.fixed_heads):
            return
        if piles.in_tension:
            self.checks.append(self._pull_out())
        if piles.fixed_heads:
            trace = self._socket_loads()
            self.checks += [self._socket_bearing(trace.fork()), self._socket_edge(trace)]
            self.notes.append("The bearing stress varies linearly along the embedment.")
        if piles.member.prestress:
            trace = self._developed_strands(piles.group.layout.embedment)
            if piles.in_tension:
                self.checks.append(self._tension_check(STRANDS, trace))
            if piles.fixed_heads:
                self.checks.append(self._head_on_strands(trace, "at the cap's underside"))
        elif pile.material == "prestressed":
            self._leave_open(lacking(pile, missing_for_bending(pile), "for its connection"))
        elif pile.is_concrete:
            raise NotComputedError(f"The steel of “{pile.name}” must be anchored in the cap. Enter it as dowels.")

    def _pull_out(self) -> Check:
        """Checks the tension against the bond on the embedded sides, which is zero unless it is typed."""
        pile, trace = self.piles.member.pile, self._tension()
        trace.chosen(tau, self.connection.bond_stress, 0.0, "none is relied on unless it is entered")
        trace.given(p, 2 * (pile.width + _depth_of(pile)) if pile.shape == "H" else pile.perimeter_ratio * pile.width)
        trace.given(l_e, self.piles.group.layout.embedment)
        trace.apply(_BOND)
        return self._tension_check(PULL_OUT, trace)

    def _socket_loads(self) -> Trace:
        """Gives the factored moment and shear on an embedded head, with the socket's size and the cap's concrete."""
        pile, group, trace = self.piles.member.pile, self.piles.group, self._head_loads()
        trace.given(V_u, (group.forces.lateral[H] if group.forces.lateral else 0.0) * trace.values.get(U, 1.0))
        if _depth_of(pile) < pile.width:
            trace.given(h, _depth_of(pile), "its narrower side")
        trace.given(l_e, max(group.layout.embedment, 1e-3))
        trace.typed(f_c, self._cap_rules.fc)
        return trace

    def _socket_bearing(self, trace: Trace) -> Check:
        """Checks the stress with which a fixed head bears on the cap's concrete."""
        self._rules.record_socket_bearing(trace)
        return self.piles.compare(SOCKET, trace, f_b, f_r, trace.clause, self.piles.at_strength)

    def _socket_edge(self, trace: Trace) -> Check:
        """Checks the concrete between a fixed head and the nearest edge. A failure is left open for bars."""
        piles, pile = self.piles, self.piles.member.pile
        reach = max(pile.width, _depth_of(pile)) / 2
        trace.given(c, np.maximum(piles.group.layout.pile_edges.min(axis=1) - reach, 0))
        self._rules.record_socket_edge(trace)
        check = piles.compare(SOCKET_EDGE, trace, F_u, F_r, trace.clause, piles.at_strength)
        reason = (
            f"The fixed heads of {pile.name} lever on the cap's edge with more than its concrete alone resists. "
            "Widen the edge, or have bars designed around the heads."
        )
        return left_open(SOCKET_EDGE, reason) if check.status is Status.FAIL else check

    def _check_lap_size(self, diameter: float) -> None:
        """Checks that the bars are small enough to be lapped, unless couplers join them."""
        pile = self.piles.member.pile
        if self.connection.couplers:
            message = f"The couplers of pile type “{pile.name}” develop its dowels and bars in full."
            self.notices.append(taken_as_given(input_of(pile, "connection", "couplers"), message))
        elif (self.piles.in_tension or self.piles.fixed_heads) and (too_large := self._rules.lap_size_check(diameter)):
            self.checks.append(too_large)

    @property
    def _rules(self) -> JointRules:
        return self.piles.member.rules.joint

    @property
    def _cap_rules(self) -> Rules:
        layout = self.piles.group.layout
        return layout.basis.code.cap_rules(layout)

    def _check_dowel_length(self, dowels: Bars, fy: float) -> float:
        """Checks the dowels' length in the pile and gives it: as typed, or the least that develops the steel."""
        member, typed = self.piles.member, self.connection.dowel_length
        development = self._rules.dowel_development(member, dowels, fy)
        needed = float(development[l_dp])
        pile_bars = member.bars if member.pile.material != "prestressed" else None
        if pile_bars:
            self._check_lap_size(max(pile_bars.diameter, dowels.size.diameter))
        if member.prestress and self.piles.in_tension:
            tension = self._tension()
            self._rules.record_strands(tension, member)
            needed = max(
                needed, float(self._rules.strand_length_needed(tension)[self.piles.at_strength].max(initial=0))
            )
        self.values = {DOWEL_LENGTH: Amount("Least dowel length in the pile", needed, kinds.SIZE)} | self.values
        length = typed or needed
        if member.pile.length and length > member.pile.length:
            raise NotComputedError(f"The dowels would be longer than pile type “{member.pile.name}”.")
        development.chosen(l_x, typed, length, "designed")
        check = compare(IN_PILE, development, l_dp, l_x, development.clause)
        self.checks.append(check if typed else replace(check, reason="It passes only with the designed length."))
        if member.prestress and self.piles.in_tension:
            tension.chosen(l_x, typed, length, "designed")
            self._rules.record_strand_strength(tension, pretensioned=True)
            self.checks.append(self._tension_check(STRANDS, tension))
        return length

    def _head_loads(self) -> Trace:
        """Gives the factored axial load and moment at each head."""
        piles = self.piles
        return factored_loads(piles.member, piles.group.forces.reactions, piles.head_moments, magnify=piles.fixed_heads)

    def _tension(self) -> Trace:
        """Gives `T_u`, the factored tension in each pile."""
        trace = factored_loads(self.piles.member, self.piles.group.forces.reactions, 0.0, magnify=False)
        trace.bind(T_u, np.round(trace.apply(_TENSION), 9))
        return trace

    def _developed_strands(self, length: Value, pretensioned: bool = True) -> Trace:
        """Gives the tension, with the stress and strength that the strands develop over a length."""
        trace = self._tension()
        self._rules.record_strands(trace, self.piles.member)
        trace.given(l_x, length)
        self._rules.record_strand_strength(trace, pretensioned)
        return trace

    def _tension_check(self, topic: Topic, trace: Trace) -> Check:
        return self.piles.compare(topic, trace, T_u, T_r, trace.clause, self.piles.at_strength)

    def _head_on_strands(self, developed: Trace, where: str) -> Check:
        """Checks axial load and bending on a section whose strands carry only the stress that they have developed."""
        trace, stress = self._head_loads(), float(developed[f_ps])
        trace.given(f_ps, stress, where)
        head = stranded_head(self.piles.member, self._concrete_strength(), stress)
        return within_diagram(HEAD, self.piles, trace, head, f", {where}")

    def _concrete_strength(self) -> float:
        """Gives the strength at the joint: the pile's, or twice the cap's if less, since the cap confines it."""
        pile = self.piles.member.pile
        if pile.fc is None:
            raise lacking(pile, ["fc"], "for its connection")
        return min(pile.fc, 2 * self._cap_rules.fc)


def _depth_of(pile: PileType) -> float:
    """Gives the side of the section at right angles to its width. The two differ only in an H pile."""
    return (pile.shape == "H" and pile.depth) or pile.width
