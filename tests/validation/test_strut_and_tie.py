"""Published two-pile caps designed as trusses."""

import math

from tests.support import EC2, cap_of, column, job, printed
from tests.validation.sources import ASC, BS_8110_SHEET, FIB

SPREADSHEET = ASC.table(
    "Two 0.6 m piles at 1.5 m under 3000 kN",
    "The spreadsheet splits the load between the column's concrete and its bars, and PileGUI does not. So the "
    "concrete's 2297 kN is compared alone, and the whole load with the lever arm that gives the spreadsheet's "
    "combined strut at 49.5°. Both node limits have the 10 % increase of 6.5.4(5). The spreadsheet rounds its "
    "stresses to 0.1 MPa.",
)
BULLETIN = FIB.table(
    "Two piles under 4300 kN",
    "The piles' spacing is not quoted, so it is set to give the struts' 61°. The node's depth of 0.30 m is "
    "inferred from the stresses, so the last two rows are not an independent check.",
    at="Example 1-3, model A",
)
SHEET = BS_8110_SHEET.table(
    "Two 450 mm piles under 750 kN and 428 kN·m",
    "Its strengths are BS 8110's, so only the statics compare. The cap's 25 kN/m³ and its factor of 1.4 are inferred.",
    at="The sheet",
)


def two_piles(spacing, post, **options):
    return cap_of(job([(-spacing / 2, 0), (spacing / 2, 0)], [post], EC2, **options)).by_id


def asc_cap(load):
    """The spreadsheet by ASC (2016): 0.6 m piles at 1.5 m under a 0.5 m column."""
    return two_piles(
        1.5,
        column(N=f"{load} kN"),
        settings={"confined_nodes": True},
        pile={"width": "600 mm"},
        edge="450 mm",
        method="strut-and-tie",
        node_depth="100 mm",
        fy="500 MPa",
    )


def test_asc_forces_from_the_concrete_share_of_the_load():
    checks = asc_cap(2297)
    node, at = checks["column_node"], "Concrete's share"
    SPREADSHEET.compare("Tie force", "kN", checks["tie"].demand, printed=897, at=at)
    SPREADSHEET.compare("Strut force", "kN", printed(node, "C"), printed=1457, at=at)
    for symbol, face, theirs, right in (
        ("σ_b", "bearing", 9.2, 9.19),
        ("σ_v", "vertical", 17.9, 17.94),
        ("σ_s", "strut", 11.3, 11.27),
    ):
        SPREADSHEET.compare(
            f"Stress on the column node's {face} face",
            "MPa",
            printed(node, symbol) / 1000,
            printed=theirs,
            recomputed=right,
            at=at,
        )


def test_asc_limits():
    checks = asc_cap(3000)
    limits = (
        ("pile_node", "pile node", 16.5, 16.46),
        ("column_node", "column node", 19.4, 19.36),
        ("strut", "cracked strut", 10.6, 10.56),
    )
    for check, name, theirs, right in limits:
        SPREADSHEET.compare(
            f"Stress limit of the {name}",
            "MPa",
            checks[check].capacity / 1000,
            printed=theirs,
            recomputed=right,
            at="Limits",
        )
    bearing = printed(checks["pile_node"], "σ_b") / 1000
    SPREADSHEET.compare(
        "Stress on the pile node's bearing face", "MPa", bearing, printed=5.3, recomputed=5.31, at="Whole load"
    )


def test_asc_pile_node_under_the_combined_strut():
    """The two shares combine into one strut at 49.5°, which a lever arm of 0.625 tan 49.5° reproduces."""
    lever_arm = 0.625 * math.tan(math.radians(49.5))
    checks = two_piles(
        1.5,
        column(N="3000 kN"),
        pile={"width": "600 mm"},
        method="strut-and-tie",
        node_depth=f"{2 * (0.85 - lever_arm)} m",
    )
    node, at = checks["pile_node"], "Whole load"
    SPREADSHEET.compare("Tie force", "kN", checks["tie"].demand, printed=1279, at=at)
    SPREADSHEET.compare("Strut force", "kN", printed(node, "C"), printed=1971, at=at)
    SPREADSHEET.compare(
        "Stress on the pile node's strut face", "MPa", node.demand / 1000, printed=6.2, recomputed=6.19, at=at
    )


def test_fib_bulletin_61_example_1_3():
    spacing = 2 * (0.9 / math.tan(math.radians(61)) + 0.1)
    checks = two_piles(
        spacing,
        column(size="400 mm", N="4300 kN"),
        method="strut-and-tie",
        thickness="1200 mm",
        effective_depth="1050 mm",
        node_depth="300 mm",
    )
    node = checks["column_node"]
    BULLETIN.compare("Strut force", "kN", printed(node, "C"), printed=2459)
    BULLETIN.compare("Tie force", "kN", checks["tie"].demand, printed=1192)
    for symbol, face, stress in (("σ_b", "bearing", 26.88), ("σ_s", "strut", 19.21), ("σ_v", "vertical", 9.95)):
        BULLETIN.compare(
            f"Stress on the column node's {face} face", "MPa", printed(node, symbol) / 1000, printed=stress
        )


def test_bs_8110_cap_with_a_moment():
    data = job(
        [(-0.675, 0), (0.675, 0)],
        [column(size="400 mm", N=f"{750 / 1.4} kN", My=f"{428 / 1.4} kN-m")],
        EC2,
        settings={"concrete_unit_weight": "25 kN/m3"},
        pile={"width": "450 mm"},
        edge="425 mm",
        thickness="1500 mm",
        effective_depth="1412 mm",
        method="truss",
    )
    data["combinations"][1]["factors"]["D"] = 1.4
    cap = cap_of(data)
    shear, face = cap.by_id["shear_crushing_x"], cap.by_id["column_punching"]
    SHEET.compare("Factored weight of the cap", "kN", 1.4 * cap.values["dead_weight"], printed=98, recomputed=98.2)
    SHEET.compare("Greatest load on a pile", "kN", shear.demand, printed=741)
    SHEET.compare("Tie force", "kN", cap.by_id["tie"].demand, printed=354)
    SHEET.compare("Shear stress", "MPa", shear.demand / (0.85 * 1.412) / 1000, printed=0.62, recomputed=0.618)
    SHEET.compare("Shear span, av", "mm", 1000 * (shear.site.lines[0][0][0] - 0.2), printed=340)
    stress = printed(face, "N") / printed(face, "b_o") / 1.412 / 1000
    SHEET.compare(
        "Shear stress at the column's face",
        "MPa",
        stress,
        printed=0.33,
        recomputed=0.332,
        note="The sheet rounds to two figures.",
    )
