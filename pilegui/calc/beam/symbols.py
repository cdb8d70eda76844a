"""The symbols that a beam's mechanics and the design codes share."""

from pilegui.calc.formula.expression import Symbol
from pilegui.units import kinds

A_v = Symbol("A_v", kinds.BAR_AREA, "area of the legs of one link")
V_r = Symbol("V_r", kinds.FORCE, "design shear resistance")

A_o = Symbol("A_o", kinds.BAR_AREA, "area inside the line along which the torsion flows")
p_o = Symbol("p_o", kinds.SIZE, "length of that line")
s_t = Symbol("s_t", kinds.SIZE, "greatest spacing of the closed links for torsion")
A_l = Symbol("A_l", kinds.BAR_AREA, "steel needed along the beam for torsion")
v = Symbol("v", kinds.STRESS, "stress from shear and torsion together")
v_max = Symbol("v_max", kinds.STRESS, "stress that crushes the concrete")
