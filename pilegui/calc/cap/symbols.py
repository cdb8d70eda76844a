"""Symbols that the mechanics and both design codes share."""

from pilegui.calc.formula.expression import Symbol
from pilegui.units import kinds

h = Symbol("h", kinds.SIZE, "cap thickness")
d = Symbol("d", kinds.SIZE, "effective depth")
b = Symbol("b", kinds.SIZE, "width of the section")
d_p = Symbol("d_p", kinds.SIZE, "pile width")
c_x = Symbol("c_x", kinds.SIZE, "column side along x")
c_y = Symbol("c_y", kinds.SIZE, "column side along y")
b_o = Symbol("b_o", kinds.SIZE, "length of the critical perimeter inside the cap")

R = Symbol("R", kinds.FORCE, "pile reaction")
k = Symbol("k", kinds.RATIO, "share of the reaction that counts")
x_o = Symbol("x", kinds.SIZE, "distance of the pile centre outside the section")
q = Symbol("q", kinds.PRESSURE, "factored weight of the cap and what lies on it")
N = Symbol("N", kinds.FORCE, "factored column load")
M = Symbol("M", kinds.MOMENT, "factored moment at the section")
V = Symbol("V", kinds.FORCE, "factored shear")
N_t = Symbol("N_t", kinds.FORCE, "factored tension across the section, from horizontal load")
M_x = Symbol("M_x", kinds.MOMENT, "factored column moment about x")
M_y = Symbol("M_y", kinds.MOMENT, "factored column moment about y")

A_s = Symbol("A_s", kinds.BAR_AREA, "steel area")
A_req = Symbol("A_s,req", kinds.BAR_AREA, "steel area needed")
A_min = Symbol("A_s,min", kinds.BAR_AREA, "least steel area")
d_b = Symbol("d_b", kinds.SIZE, "bar diameter")
A_b = Symbol("A_b", kinds.BAR_AREA, "area of one bar")
s_b = Symbol("s", kinds.SIZE, "bar spacing")
s_max = Symbol("s_max", kinds.SIZE, "greatest bar spacing allowed")
s_min = Symbol("s_min", kinds.SIZE, "least bar spacing allowed")
c_c = Symbol("c_c", kinds.SIZE, "clear cover")
l_d = Symbol("l_d", kinds.SIZE, "anchorage length needed")
l_a = Symbol("l_a", kinds.SIZE, "anchorage length available")
u_s = Symbol("u_s", kinds.RATIO, "share of the bars' design strength that is used")
f_s = Symbol("f_sd", kinds.STEEL_STRESS, "design strength of the steel")

A_1 = Symbol("A_1", kinds.BAR_AREA, "loaded area")
r_A = Symbol("r", kinds.RATIO, "√(A₂/A₁), for the spread of load that fits in the cap")
f_b = Symbol("f_b", kinds.STRESS, "design bearing strength")
f_lim = Symbol("f_lim", kinds.STRESS, "design strength")
