"""The design codes that a project can name. This is the only module of `codes` that the rest of the program imports."""

from pilegui.calc.basis import Basis
from pilegui.calc.code import DesignCode
from pilegui.calc.codes.aci318.code import Aci318
from pilegui.calc.codes.corps.piles import with_corps_rules
from pilegui.calc.codes.en1992.code import En1992
from pilegui.model.project import CodeName, Project

_STANDARDS: dict[CodeName, type[DesignCode]] = {
    "ACI 318-19": Aci318,
    "ACI 318-14": Aci318,
    "ACI 318-89": Aci318,
    "EN 1992-1-1:2004": En1992,
}
CODES: dict[CodeName, DesignCode] = {name: standard(name, with_corps_rules) for name, standard in _STANDARDS.items()}


def code_of(project: Project) -> DesignCode:
    return CODES[project.code]


def basis_of(project: Project) -> Basis:
    return Basis(code_of(project), project.settings)
