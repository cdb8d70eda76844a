"""Nigels, Prestressed Concrete Tension Piles and Their Connections."""

import pytest

from pilegui.calc.formula.check import Status
from tests.support import IN, KIP, PSI, cap_of, example, printed, results_of
from tests.validation.sources import NIGELS

PILE = NIGELS.table(
    "A 12 in pile under 50 kip of uplift", "It has four ½ in strands, and four No. 6 dowels in grouted holes."
)


def nigels(effective_stress="170 ksi", **connection):
    data = example("nigels")
    data["pile_types"][0]["connection"] |= connection
    data["pile_types"][0]["strands"]["effective_stress"] = effective_stress
    return cap_of(data)


def test_the_dowels():
    cap = nigels()
    assert cap.status is Status.PASS
    anchorage, dowel = cap.by_id["pile_anchorage"], cap.by_id["dowel_in_pile"]
    PILE.compare("Factored tension, Tu", "kip", cap.by_id["strand_development"].demand / KIP, printed=93.5, at="Step 1")
    PILE.compare("Area of dowels needed", "in²", anchorage.demand / IN**2, printed=1.73, at="Step 1")
    PILE.compare("Area of dowels provided", "in²", anchorage.capacity / IN**2, printed=1.76, at="Step 1")
    note = "The paper leaves out the factor of 0.8 for small bars, and so does PileGUI's check."
    PILE.compare("Development length of a dowel", "in", dowel.demand / IN, printed=17.43, at="Step 2", note=note)
    PILE.compare(
        "That length with the size factor", "in", printed(dowel, "l_d") / IN, recomputed=13.94, at="Step 2", note=note
    )


@pytest.mark.parametrize(
    ("inches", "chart_ksi", "ksi", "chart_kips", "kips", "status"),
    [(24, 150, 144, 82.6, 79.3, "fail"), (48, 195, 209, 107, 115.3, "pass")],
)
def test_the_strands_at_the_end_of_the_dowels(inches, chart_ksi, ksi, chart_kips, kips, status):
    check, at = nigels(dowel_length=f"{inches} in").by_id["strand_development"], "Step 3"
    note = (
        "The paper reads the stress from a chart, and PileGUI follows the code's two straight lines. "
        "In both, 24 in of dowel fails and 48 in passes."
    )
    PILE.compare("Development length of a strand", "in", printed(check, "l_ds") / IN, printed=78.3, at=at)
    stress = printed(check, "f_ps") / PSI / 1000
    PILE.compare(
        f"Strand stress developed in {inches} in", "ksi", stress, printed=chart_ksi, recomputed=ksi, at=at, note=note
    )
    PILE.compare(
        f"Design strength of the strands at {inches} in",
        "kip",
        check.capacity / KIP,
        printed=chart_kips,
        recomputed=kips,
        at=at,
        note=note,
    )
    assert check.status == status


def test_the_least_length_that_passes():
    cap = nigels(dowel_length=None)
    PILE.compare(
        "Least length of dowel that passes", "in", cap.values["dowel_length_needed"] / IN, recomputed=28.3, at="Step 3"
    )
    assert cap.status is Status.PASS
    assert nigels(dowel_length="28.2 in").status is Status.FAIL


@pytest.mark.parametrize(("strand", "prestress", "net"), [("176.24 ksi", 749, 402), ("170 ksi", 722.5, 375.3)])
def test_the_net_stress_under_uplift(strand, prestress, net):
    check, at = nigels(strand).by_id["pile_fibre_tension"], "Step 4"
    note = (
        "The paper's 749 psi of prestress and its 170 ksi in the strands do not go together. Its stresses need "
        "176.24 ksi. The example in PileGUI keeps 170 ksi."
    )
    PILE.compare("Stress from the uplift", "psi", check.demand / PSI, printed=347, at=at)
    PILE.compare(
        f"Prestress, with strands at {strand}",
        "psi",
        check.capacity / PSI,
        printed=749,
        recomputed=prestress,
        at=at,
        note=note,
    )
    PILE.compare(
        f"Net compression, with strands at {strand}",
        "psi",
        printed(check, "f_net") / PSI,
        printed=402,
        recomputed=net,
        at=at,
        note=note,
    )


def test_its_own_holes_are_over_its_guide():
    data = example("nigels")
    share = results_of(data).subjects["pile_types", data["pile_types"][0]["name"]].values["hole_ratio"]
    note = "The paper's four 1¾ in holes exceed its own guide of 6 %, and PileGUI warns of them."
    PILE.compare(
        "Share of the section in dowel holes",
        "%",
        100 * share,
        recomputed=100 * 3.14159 * 1.75**2 / 144,
        at="Step 4",
        note=note,
    )
    assert any("6.7 %" in warning for warning in nigels().warnings)
    assert not any("holes" in warning for warning in nigels(hole_diameter="1.5 in").warnings)
