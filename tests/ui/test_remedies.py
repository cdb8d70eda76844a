"""Remedies for beams and levels, and messages that can be read in full."""

import pytest
from PySide6.QtTest import QTest

from pilegui.calc.design.building import Outcome
from pilegui.calc.design.outcome import outcome_lines
from pilegui.calc.design.site.beam_sizes import with_enlarged_beams
from pilegui.files.importers.interview import listed
from pilegui.model.project import Project
from pilegui.ui.background import with_time_taken
from pilegui.ui.issue import IssueDialog
from pilegui.ui.site.outcome_box import outcome_box
from pilegui.ui.tables.view import Table
from tests.beam_support import FOUR, beam, site, support
from tests.support import job
from tests.ui.pointing import remedy, row
from tests.ui.test_attention import load
from tests.ui.user import LEFT


def joined(w=10, thicknesses=(1.0, 1.0), **section):
    supports = [
        support(name, x, piles=FOUR, N=400, cap_type={"thickness": f"{h} m"})
        for name, x, h in zip("AB", (0, 8), thicknesses, strict=True)
    ]
    return site(supports, [beam("G", "A", "B", loads=[{"case": "D", "w": f"{w} kN/m"}], **section)])


def test_a_beam_that_fails_is_resized_from_the_list_and_its_caps_stay(user):
    load(user, joined(w=80, width=0.3, depth=0.35))
    before = user.document.project
    assert user.document.results.beams["G"].status == "fail"
    user.window.attention.open_if_stopped()
    remedy(user, "Beam G", "Resize the beam")
    user.qtbot.waitUntil(lambda: user.document.project is not before and not user.document.results.waiting)
    after = user.document.project
    assert (user.document.results.beams["G"].status, after.beams[0].depth > 0.35) == ("pass", True)
    assert (after.caps, after.cap_types) == (before.caps, before.cap_types)
    user.document.history.undo()
    assert user.document.project == before


def test_too_few_typed_bars_are_designed_before_the_section_grows():
    project = Project.model_validate(joined(w=80, top_bars="2 T12", bottom_bars="2 T12"))
    (mended,) = with_enlarged_beams(project, ["G"]).beams
    assert (mended.width, mended.depth, mended.bottom_bars) == (0.5, 0.8, None)


def test_a_beam_that_no_section_mends_is_left_as_it_was():
    project = Project.model_validate(joined(w=20_000, width=1.1, depth=1.6))
    assert with_enlarged_beams(project, ["G"]) is project


def test_a_step_between_tops_is_removed_by_typing_their_level_beside_the_warning(user):
    load(user, joined(thicknesses=(1.0, 1.3)))
    if not user.window.attention.is_open:
        QTest.mouseClick(user.window.status.attention, LEFT)
    QTest.mouseClick(row(user, "leave a step").answer.editor, LEFT)
    user.type("12.5\n")
    user.qtbot.waitUntil(lambda: not user.document.results.waiting)
    assert user.document.project.settings.top_level == 12.5
    assert "tops_not_level" not in [each.id for each in user.document.results.notices]


def test_a_long_outcome_fits_the_screen_and_its_details_name_every_column(user):
    names = [f"Column{index}" for index in range(300)]
    notes = [f"Note {index}." for index in range(40)]
    lines = outcome_lines(Outcome(Project(), {}, dict.fromkeys(names), notes))
    box = outcome_box(user.window, "Some columns have no passing cap.", lines, True)
    assert all(each in box.detailedText() for each in (", ".join(names), *notes))
    assert "no cap passes. There is no pile type" in box.text()
    assert box.sizeHint().height() < 600


def test_a_short_outcome_is_shown_whole_and_compares_costs_only_where_there_is_a_choice(user):
    box = outcome_box(user.window, "Done.", outcome_lines(Outcome(Project(), {2: 900.0}, {}, [], 2)), False)
    assert (box.text(), box.detailedText()) == ("Done.\n\n2 types: cost 900", "")
    lines = outcome_lines(Outcome(Project(), {1: 990.0, 2: 900.0}, {}, [], 2))
    assert lines == ["1 type: cost 990 (+10.0 %)", "2 types: cost 900, chosen"]


def test_an_import_warning_names_every_hole():
    assert listed(f"BH{index}" for index in range(25)).endswith("BH23, BH24")


@pytest.mark.parametrize("data", [job(), job(fc=None)], ids=["passes", "stamped"])
def test_the_issue_dialog_has_no_gap_under_its_form(user, data):
    load(user, data)
    dialog = IssueDialog(user.window, user.document, user.window.storage)
    dialog.show()
    user.qtbot.waitExposed(dialog)
    form = dialog.findChild(Table)
    assert 0 <= form.height() - form.view.geometry().bottom() < 20
    assert 0 <= dialog.height() - dialog.heightForWidth(dialog.width()) < 20 or not dialog.hasHeightForWidth()
    dialog.reject()


def test_long_work_shows_a_clock():
    assert [with_time_taken("Designing…", each) for each in (3, 65.9)] == ["Designing…", "Designing… 1:05"]
