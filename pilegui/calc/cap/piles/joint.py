"""The pile's side of its joint with the cap: by dowels, by exposed strand, or by embedment alone."""

from dataclasses import dataclass, field, replace

import numpy as np

from pilegui.calc.cap.concrete.connection import DOWEL_LENGTH, is_dowelled, joint_title, typed_dowels
from pilegui.calc.cap.concrete.dowels import fixed_head_development
from pilegui.calc.cap.concrete.reinforcement import Reinforcement
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.forces.pile_forces import H
from pilegui.calc.cap.piles import bond
from pilegui.calc.cap.piles.bond import T_r, T_u, f_ps, l_dp, l_x
from pilegui.calc.cap.piles.own_strength import states_tension
from pilegui.calc.cap.piles.strength import Loaded, within_diagram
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
from pilegui.calc.formula.expression import Symbol, Value, fraction, sqrt
from pilegui.calc.formula.formula import BY_STATICS, Formula
from pilegui.calc.formula.notice import Notice, distinct, taken_as_given, unused
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.allowable import U
from pilegui.calc.pile.holes import dowel_guides
from pilegui.calc.pile.loads import M_u, factored, h
from pilegui.calc.pile.member import dowelled_head, stranded_head
from pilegui.calc.pile.needs import lacking, missing_for_bending
from pilegui.calc.pile.symbols import aci, f_c
from pilegui.calc.study import Amount, Study
from pilegui.model.bars import Bars, read_bars
from pilegui.model.inputs import input_of
from pilegui.model.pile_parts import Connection
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

_GROUP = "Connections"
JOINT = Topic("pile_connection", "Pile connection", group=_GROUP)
HEAD = Topic("pile_head_strength", "Pile head strength", "Strengthen the joint, or take the heads as pinned.", _GROUP)
IN_PILE = Topic("dowel_in_pile", "Dowels in the pile", "Take the dowels deeper, or use smaller ones.", _GROUP)
STRANDS = Topic("strand_development", "Strand development", "Lengthen the dowels or embedment, or add strands.", _GROUP)
EXPOSED = Topic("exposed_strand", "Exposed strand", "Expose more strand in a deeper cap, or use dowels.", _GROUP)
PULL_OUT = Topic("pile_pull_out", "Pile pull-out", "Use dowels, or embed deeper with a proven bond stress.", _GROUP)
SOCKET = Topic("pile_socket", "Bearing on the embedded pile", "Embed deeper, or take the heads as pinned.", _GROUP)
SOCKET_EDGE = Topic("pile_socket_edge", "Cap edge beside a fixed head", group=_GROUP)
LAP = Topic("dowel_lap", "Size of lapped bars", "Use smaller bars, or join them with couplers.", _GROUP)

l_e = Symbol("l_e", kinds.SIZE, "embedment in the cap")
p = Symbol("p", kinds.SIZE, "perimeter of the pile")
tau = Symbol("τ", kinds.STRESS, "design bond stress")
V_u = Symbol("V_u", kinds.FORCE, "factored shear at the head")
f_b = Symbol("f_b", kinds.STRESS, "bearing stress on the pile's side")
f_r = Symbol("φf_b", kinds.STRESS, "design bearing strength")
c = Symbol("c", kinds.SIZE, "concrete between the pile and the cap's edge")
F_u = Symbol("F_u", kinds.FORCE, "force with which the pile levers against the cap")
F_r = Symbol("φV_n", kinds.FORCE, "design shear strength of the concrete beside the pile")
d_b = Symbol("d_b", kinds.SIZE, "diameter of the largest lapped bar")
d_max = Symbol("d_max", kinds.SIZE, "largest that may be lapped in tension, No. 11")
_BOND = Formula(T_r, tau * p * l_e, BY_STATICS, SECTION)
_SOCKET = (
    Formula(f_b, (6 * M_u / l_e + 4 * V_u) / (h * l_e), BY_STATICS, SECTION),
    Formula(f_r, 0.65 * (0.85 * f_c), aci("22.8.3.2"), SECTION),
)
# The force bounds the lower block of the bearing stress. It shears plain concrete half way from the pile to the edge.
_EDGE = (
    Formula(F_u, 1.5 * M_u / l_e + fraction(4, 3) * V_u, BY_STATICS, SECTION),
    Formula(F_r, 0.6 * (fraction(4, 3) * sqrt(f_c)) * c * (h + 2 * l_e + 2 * c), aci("14.5.5.1"), LB_IN),
)
_USUAL = Connection()


def joint_study(loaded: Loaded, steel: Reinforcement | None) -> Study | None:
    pile, cap_type = loaded.member.pile, loaded.group.layout.cap_type
    if not (pile.connection or loaded.pulled or loaded.fixed):
        return None
    joint = _Joint(loaded, pile.connection or _USUAL)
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
        joint_title(pile, loaded.group.layout), joint.values, joint.checks, notices=joint.notices, notes=joint.notes
    )


@dataclass
class _Joint:
    loaded: Loaded
    connection: Connection
    checks: list[Check] = field(default_factory=list)
    values: dict[str, Amount] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def by_dowels(self, steel: Reinforcement | None) -> None:
        loaded, member, layout = self.loaded, self.loaded.member, self.loaded.group.layout
        pile, typed = member.pile, typed_dowels(member.pile, layout)
        in_tension = steel.tension_dowels.get(pile.name) if steel else None
        dowels = in_tension.bars if in_tension else read_bars(typed) if typed else None
        guides = dowel_guides(member, dowels)
        self.values |= guides.values
        self.checks += guides.checks
        self.notices += distinct(guides.notices)
        own = self.connection.dowels if self.connection.by_dowels else self.connection.kind
        if layout.cap_type.pile_dowels and own not in (None, layout.cap_type.pile_dowels):
            message = f"The pile dowels of cap type “{layout.cap_type.name}” replace the connection of “{pile.name}”."
            self.notices.append(unused(input_of(pile, "connection"), message))
        if loaded.fixed and not dowels:
            self._leave_open(lacking(pile, ["connection.dowels"], "since its heads are taken as fixed"))
        if not dowels:
            return
        if not pile.is_concrete or member.lacks:
            self._unknown_hold()
            return
        rules = self._rules
        if loaded.fixed:
            self.checks.append(fixed_head_development(rules, pile, loaded.group.members, dowels))
        length = self._dowel_length(dowels, rules.fy)
        if not (pile.connection or loaded.fixed):
            return
        head = dowelled_head(member, self._joint_strength(), dowels, rules.fy)
        sections = [within_diagram(HEAD, loaded, self._head_loads(), head, f", with {dowels} and no prestress")]
        if loaded.fixed and member.prestress:
            sections.append(self._on_strands(self._strands(length, bond.PRETENSIONED), "at the dowels' end"))
        self.checks.append(governing(sections))

    def _unknown_hold(self) -> None:
        """Dowels in steel, in timber, or in concrete that is not described."""
        loaded, pile = self.loaded, self.loaded.member.pile
        if not (loaded.fixed or pile.connection):
            if states_tension(pile):
                field = "allowable_tension" if pile.allowable_tension is not None else "factored_tension"
                message = f"The typed tension of pile type “{pile.name}” holds for its grip on the dowels too."
                self.notices.append(taken_as_given(input_of(pile, field), message))
                return
            if missing_for_bending(pile):
                return  # The pile's strength in tension is open, and its head is part of that.
        if pile.is_concrete:
            self._leave_open(lacking(pile, loaded.member.lacks, "for its hold on the dowels"))
        else:
            fixing = "welds" if pile.material == "steel" else "bolts"
            self._leave_open(f"The {fixing} that join pile type “{pile.name}” to its dowels are not designed here.")

    def _leave_open(self, reason: str | NotComputedError) -> None:
        self.checks.append(left_open(JOINT, reason))

    def by_strand(self) -> None:
        layout, exposed = self.loaded.group.layout, self.connection.strand_length
        pile = self.loaded.member.pile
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
        trace = self._strands(max(min(exposed, room), 0), bond.UNSTRESSED)
        self.checks.append(self._in_tension(EXPOSED, trace))
        self.notes.append(
            "ACI 318 has no rule for unstressed strand. The bond is the flexural term of its rule for pretensioned "
            "strand, and is not confirmed against tests."
        )
        self.checks.append(self._on_strands(trace, "at the pile's head"))

    def by_embedment(self) -> None:
        loaded, pile, layout = self.loaded, self.loaded.member.pile, self.loaded.group.layout
        depth = (pile.shape == "H" and pile.depth) or pile.width
        if loaded.pulled:
            trace = self._tension()
            trace.chosen(tau, self.connection.bond_stress, 0.0, "none is relied on unless it is entered")
            trace.given(p, 2 * (pile.width + depth) if pile.shape == "H" else pile.perimeter_ratio * pile.width)
            trace.given(l_e, layout.embedment)
            trace.apply(_BOND)
            self.checks.append(self._in_tension(PULL_OUT, trace))
        if loaded.fixed:
            trace, lateral = self._head_loads(), loaded.group.forces.lateral
            trace.given(V_u, (lateral[H] if lateral else 0.0) * trace.values.get(U, 1.0))
            if depth < pile.width:
                trace.given(h, depth, "its narrower side")
            trace.given(l_e, max(layout.embedment, 1e-3))
            trace.typed(f_c, self._rules.fc)
            edge = self._socket_edge(trace.fork())
            trace.apply(*_SOCKET)
            self.checks.append(loaded.compare(SOCKET, trace, f_b, f_r, trace.clause, loaded.strength))
            self.checks.append(edge)
            self.notes.append("The bearing stress varies linearly along the embedment.")
        if loaded.member.prestress and (loaded.pulled or loaded.fixed):
            trace = self._strands(layout.embedment, bond.PRETENSIONED)
            self.checks += [self._in_tension(STRANDS, trace)] * loaded.pulled
            self.checks += [self._on_strands(trace, "at the cap's underside")] if loaded.fixed else []
        elif pile.material == "prestressed" and (loaded.pulled or loaded.fixed):
            self._leave_open(lacking(pile, missing_for_bending(pile), "for its connection"))
        elif pile.is_concrete and (loaded.pulled or loaded.fixed):
            raise NotComputedError(f"The steel of “{pile.name}” must be anchored in the cap. Enter it as dowels.")

    def _socket_edge(self, trace: Trace) -> Check:
        """The pile is taken to lever towards the nearest edge."""
        loaded, pile = self.loaded, self.loaded.member.pile
        reach = max(pile.width, (pile.shape == "H" and pile.depth) or 0.0) / 2
        trace.given(c, np.maximum(loaded.group.layout.pile_edges.min(axis=1) - reach, 0))
        trace.apply(*_EDGE)
        check = loaded.compare(SOCKET_EDGE, trace, F_u, F_r, trace.clause, loaded.strength)
        reason = (
            f"The fixed heads of {pile.name} lever on the cap's edge with more than its concrete alone resists. "
            "Widen the edge, or have bars designed around the heads."
        )
        return left_open(SOCKET_EDGE, reason) if check.status is Status.FAIL else check

    def _lap(self, diameter: float) -> None:
        pile = self.loaded.member.pile
        if self.connection.couplers:
            message = f"The couplers of pile type “{pile.name}” develop its dowels and bars in full."
            self.notices.append(taken_as_given(input_of(pile, "connection", "couplers"), message))
        elif diameter > bond.LARGEST_LAPPED and (self.loaded.pulled or self.loaded.fixed):
            trace = Trace()
            trace.given(d_b, diameter)
            trace.given(d_max, bond.LARGEST_LAPPED)
            self.checks.append(compare(LAP, trace, d_b, d_max, aci("25.5.1.1")))

    @property
    def _rules(self) -> Rules:
        layout = self.loaded.group.layout
        return layout.basis.code.cap_rules(layout)

    def _dowel_length(self, dowels: Bars, fy: float) -> float:
        """As entered, or else the least that develops both the dowels and the strands."""
        member, typed = self.loaded.member, self.connection.dowel_length
        held = bond.dowel_development(member, dowels, fy)
        needed = float(held[l_dp])
        own = member.bars if member.pile.material != "prestressed" else None
        if own:
            self._lap(max(own.diameter, dowels.size.diameter))
        if member.prestress and self.loaded.pulled:
            pull = self._tension()
            bond.record_strands(pull, member, member.prestress)
            needed = max(needed, float(pull.apply(*bond.LENGTH_NEEDED)[self.loaded.strength].max(initial=0)))
        self.values = {DOWEL_LENGTH: Amount("Least dowel length in the pile", needed, kinds.SIZE)} | self.values
        length = typed or needed
        if member.pile.length and length > member.pile.length:
            raise NotComputedError(f"The dowels would be longer than pile type “{member.pile.name}”.")
        held.chosen(l_x, typed, length, "designed")
        check = compare(IN_PILE, held, l_dp, l_x, held.clause)
        self.checks.append(check if typed else replace(check, reason="It passes only with the designed length."))
        if member.prestress and self.loaded.pulled:
            pull.chosen(l_x, typed, length, "designed")
            pull.apply(bond.PRETENSIONED, bond.STRAND_STRENGTH)
            self.checks.append(self._in_tension(STRANDS, pull))
        return length

    def _head_loads(self) -> Trace:
        loaded = self.loaded
        return factored(loaded.member, loaded.group.forces.reactions, loaded.head_moments, magnify=loaded.fixed)

    def _tension(self) -> Trace:
        trace = factored(self.loaded.member, self.loaded.group.forces.reactions, 0.0, magnify=False)
        trace.bind(T_u, np.round(trace.apply(bond.TENSION), 9))
        return trace

    def _strands(self, length: Value, stress: Formula) -> Trace:
        trace, member = self._tension(), self.loaded.member
        assert member.prestress
        bond.record_strands(trace, member, member.prestress)
        trace.given(l_x, length)
        trace.apply(stress, bond.STRAND_STRENGTH)
        return trace

    def _in_tension(self, topic: Topic, trace: Trace) -> Check:
        return self.loaded.compare(topic, trace, T_u, T_r, trace.clause, self.loaded.strength)

    def _on_strands(self, developed: Trace, where: str) -> Check:
        trace, stress = self._head_loads(), float(developed[f_ps])
        trace.given(f_ps, stress, where)
        head = stranded_head(self.loaded.member, self._joint_strength(), stress)
        return within_diagram(HEAD, self.loaded, trace, head, f", {where}")

    def _joint_strength(self) -> float:
        """The cap's concrete is confined around the head, so it may bear twice its own strength."""
        pile = self.loaded.member.pile
        if pile.fc is None:
            raise lacking(pile, ["fc"], "for its connection")
        return min(pile.fc, 2 * self._rules.fc)
