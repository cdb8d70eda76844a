"""Single piles for the tests, and caps whose piles are given moments."""

from dataclasses import replace

import numpy as np

from pilegui.calc.cap.piles.members import member_studies
from pilegui.calc.cap.piles.pile_group import PileGroup
from tests.support import ACI19, FT, KIP, cap_of, column, example, job, results_of

KIP_FT = KIP * FT
WIDE = [(-1, -1), (1, -1), (-1, 1), (1, 1)]


def published(stem, **changes):
    return example(stem)["pile_types"][0] | {"name": "P"} | changes


def pile_of(pile, code=ACI19, **project):
    """The pile type's own results."""
    return results_of({"code": code, "pile_types": [{"name": "P", **pile}], **project}).subjects["pile_types", "P"]


def checks_of(subject):
    return {check.id: check for check in subject.checks}


def four(pile, kips, push=None, **more):
    """A cap whose four piles each carry the load, in both a service and a strength combination."""
    data = job(WIDE, [column(N=f"{4 * kips} kip", **(push or {}))], ACI19, pile=pile, **more)
    data["pile_types"][0] |= {"allowable_compression": "2000 kip", "allowable_tension": "2000 kip"}
    return data


def bent(data, kip_ft, fixed=False):
    """The member checks with the same moment in every pile."""
    cap = cap_of(data)
    moments = np.full(cap.forces.reactions.shape, kip_ft * KIP_FT)
    forces = replace(cap.forces, moments=moments, head_moments=moments if fixed else None)
    piled = PileGroup(cap.layout, cap.actions, forces, cap.pile, np.ones(len(cap.layout.piles), bool))
    with np.errstate(all="ignore"):
        return {check.id: check for study in member_studies(piled, cap.steel) for check in study.checks}
