"""The manual's page and section for whatever is on screen."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from pilegui.model.ground_defaults import is_eurocode
from pilegui.ui.guide.basis import BasisForm
from pilegui.ui.inspector.selection import selected
from pilegui.ui.manual.text import CONTENTS
from pilegui.ui.stage import CAP_PLAN, FIGURES, SCHEDULES, SITE_PLAN, SOLIDS

if TYPE_CHECKING:
    from pilegui.ui.document import Document
    from pilegui.ui.window import Window

ATTENTION = "verdicts.md#the-list-of-what-needs-attention"
RESULTS = "window.md#read-the-results"
OF_A_TAB = {
    "Loads": "loads.md",
    "Load cases": "loads.md#load-cases",
    "Combinations": "loads.md#combinations",
    "Footprint": "loads.md#walls-cores-tanks-and-slabs",
    "Soil": "soil.md",
    "Readings": "soil.md#cone-tests",
    "Settlement": "pile-groups.md#downdrag-and-swelling",
    "Piles": "piles.md",
    "Ground": "ground.md",
    "Lateral": "lateral.md",
    "Caps": "caps.md",
    "Layout": "caps.md#layout",
    "Bars": "caps.md#bars",
    "Links": "links.md",
    "Extra bars": "plates.md#bars",
    "On site": "loads.md#weight-and-water",
    "Beams": "beams.md",
    "Walls on piles": "walls.md",
    "Site": "building.md#the-site-plan",
    "As driven": "surveys.md",
    "Load tests": "load-tests.md",
    "Lateral cases": "lateral.md#a-single-pile",
    "Driving cases": "driving.md",
    "Project": "tables.md#the-project-tab",
}
OF_A_VIEW = {
    CAP_PLAN: "caps.md",
    SITE_PLAN: "building.md#the-site-plan",
    SCHEDULES: "building.md#schedules",
    SOLIDS: "three-dimensions.md",
}
OF_A_RECORD = {
    "columns": "loads.md",
    "beams": "beams.md",
    "walls": "walls.md",
    "soil_profiles": "soil.md",
    "pile_types": "piles.md",
    "load_tests": "load-tests.md",
    "lateral_cases": "lateral.md#a-single-pile",
    "driving_cases": "driving.md",
}
OF_A_DIALOG = {
    "About": "install.md#third-party-licences",
    "ByOthersDialog": "verdicts.md#open-items-and-marking-them-by-others",
    "CoreForm": "job-core.md",
    "DesignForm": "building.md#design-all",
    "DrawingsDialog": "drawings.md",
    "EdgeColumnForm": "job-strap.md",
    "Form": "new-job.md",
    "HouseForm": "job-house.md",
    "ImportDialog": "importing.md",
    "IssueDialog": "drawings.md#issue",
    "LibraryDialog": "piles.md#libraries-and-prices",
    "Manual": CONTENTS,
    "Prompt": "window.md#keys",
    "PropertyLineForm": "job-strap.md#in-a-whole-building",
    "ReportDialog": "calc-sheets.md",
    "WallLoadsForm": "beams.md#loads",
}
"""By the name of the dialog's class or of a base, so that the dialogs need not be imported."""
OF_A_CHECK = {
    "caps.md#one-or-two-piles": r"^(stability|bracing)",
    "beams.md#seismic-ties": r"^(seismic_ties|tie_force|tie_size)",
    "building.md#the-site-plan": r"^clash",
    "surveys.md": r"^(built_bars|survey)",
    "ground.md#levels": r"^toe_level",
    "ground-methods.md#liquefied-ground": r"^liquef",
    "pile-groups.md#downdrag-and-swelling": r"^(downdrag|neutral_plane|swelling)",
    "pile-groups.md#settlement": r"^(pile|group)_settlement",
    "pile-groups.md#group-effects": r"^(group_|block_|bored_group|small_group|raked_resistance)",
    "lateral-methods.md#the-piles-of-a-cap": r"^(lateral_|cracked_deflection|toe_clash)",
    "cap-methods.md#pile-forces": r"^(pile_(compression|tension|lateral|spacing)$|displaced_|edge_distance)",
    "pile-methods.md#bending-and-shear": r"^pile_(shear|interaction|combined|fibre)",
    "pile-methods.md#buckling": r"^pile_(buckling|slenderness)",
    "pile-methods.md#a-short-cage-a-centre-bar-and-a-casing": r"^pile_(lower|coupling)",
    "pile-methods.md#connection-to-the-cap": r"^(pile_(connection|pull|socket|head)|dowel_(in|lap)|\w*strand)",
    "links.md#when-links-count": r"^outer_perimeter",
    "plates.md#checks": r"^(local_shear|wall_|differential)",
    "cap-methods.md#bending": r"flexure",
    "cap-methods.md#truss-and-strut-and-tie": r"^(tie$|strut|\w+_node)",
    "cap-methods.md#crack-widths": r"^crack_width",
    "cap-methods.md#torsion": r"^torsion",
    "cap-methods.md#detailing-and-connections": r"^interface_shear",
}
"""For the checks of a cap, by a pattern for their ids. The first that matches is taken."""
OF_A_GROUP = {
    "Piles": "verdicts.md",
    "Ground": "pile-groups.md#open-items",
    "Pile members": "pile-methods.md",
    "Bending": "cap-methods.md#bending",
    "Connections": "cap-methods.md#detailing-and-connections",
    "Detailing": "cap-methods.md#detailing-and-connections",
}
OF_SHEAR = {True: "cap-methods.md#shear-to-en-1992-1-1", False: "cap-methods.md#shear-to-aci-318"}
"""By whether the code is the Eurocode."""
METHODS_OF_A_RECORD = {
    "beams": "beam-methods.md#checks",
    "walls": "walls.md#method",
    "lateral_cases": "lateral-methods.md#a-single-pile",
}
OF_AN_IMPORT = {
    "totals": "importing.md#support-reactions",
    "underlay": "importing.md#drawings",
    "soil_profiles": "importing.md#boreholes",
    "survey": "importing.md#other-tables",
}
"""By a key of what was read."""


def of_the_window(window: Window, in_use: QWidget) -> str:
    """For the panel that holds the widget in use, or else for the view in its middle."""
    if window.start_page:
        return CONTENTS
    document, view = window.document, window.stage.view
    selection = selected(document)
    of_the_record = OF_A_RECORD.get(selection.key) if selection else None
    if window.editors.full_width.isChecked() or window.editors.isAncestorOf(in_use):
        return of_the_tabs(window.editors)
    if window.attention.is_open and window.attention.drawer.isAncestorOf(in_use):
        return ATTENTION
    if window.results.isAncestorOf(in_use):
        return of_the_check(document) or of_the_record or RESULTS
    if of_the_record and view in (FIGURES, SITE_PLAN):
        return of_the_record
    if view == FIGURES or (view == CAP_PLAN and _is_a_plate(document)):
        return "plates.md" if _is_a_plate(document) else RESULTS
    return OF_A_VIEW[view]


def of_a_dialog(dialog: QDialog) -> str | None:
    """None for a message or a file dialog, which is about whatever the window shows."""
    from pilegui.ui.imports.dialog import ImportDialog

    if dialog.findChild(BasisForm):
        return OF_A_DIALOG["Form"]
    if isinstance(dialog, ImportDialog) and (reading := dialog.preview.reading):
        return next((page for key, page in OF_AN_IMPORT.items() if reading.data.get(key)), "importing.md")
    return next((OF_A_DIALOG[each.__name__] for each in type(dialog).__mro__ if each.__name__ in OF_A_DIALOG), None)


def of_the_check(document: Document) -> str | None:
    """The method of the selected check, or else those of the foundation."""
    if document.cap is None:
        return METHODS_OF_A_RECORD.get(document.shown[0])
    if (check := document.check) is None:
        return "plates.md" if _is_a_plate(document) else "cap-methods.md"
    if _is_a_plate(document) and re.search(r"flexure|(one_way|skew|deep)_shear|^development", check.id):
        return "plates.md#checks"
    found = next((page for page, ids in OF_A_CHECK.items() if re.search(ids, check.id)), None)
    if not found and check.topic.group == "Shear":
        return OF_SHEAR[is_eurocode(document.project)]
    return found or OF_A_GROUP[check.topic.group]


def _is_a_plate(document: Document) -> bool:
    return bool(document.cap and document.cap.contours)


def of_the_tabs(editors: QTabWidget) -> str:
    """For the innermost tab on show that has a page."""
    inner = (tabs for tabs in editors.currentWidget().findChildren(QTabWidget) if tabs.isVisibleTo(editors))
    titles = (tabs.tabText(tabs.currentIndex()) for tabs in (*inner, editors))
    return next((OF_A_TAB[title] for title in titles if title in OF_A_TAB), "tables.md")
