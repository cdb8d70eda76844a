"""Missing inputs, open items and notices in the window and on the sheet."""

import io

from pypdf import PdfReader

from pilegui.report.book import Options, calc_sheets
from pilegui.ui.results.attention import AttentionDialog, ByOthersDialog
from tests.support import column, job

LIFTED_PLATE = [column(N="800 kN", My="200 kN-m") | {"plate": ["700 mm", "700 mm"]}]


def groups(dialog):
    tops = (dialog.tree.topLevelItem(index) for index in range(dialog.tree.topLevelItemCount()))
    return {top.text(0): [top.child(index) for index in range(top.childCount())] for top in tops}


def test_every_missing_input_is_listed_at_once(user):
    user.load(job(fc=None, pile={"allowable_compression": None}, cap={"fill_depth": "300 mm"}))
    rows = groups(AttentionDialog(user.document, user.window))["Missing inputs"]
    assert sorted(row.text(0) for row in rows) == ["Cap F", "Cap type T", "Pile type P"]


def test_an_open_item_is_marked_by_others_printed_and_withdrawn(user, monkeypatch):
    def answer(dialog):
        assert not dialog.buttons.buttons()[0].isEnabled()
        dialog.reason.setText("Steelwork contractor <b>")
        return 1

    monkeypatch.setattr(ByOthersDialog, "exec", answer)
    user.load(job(columns=LIFTED_PLATE))
    document, dialog = user.document, AttentionDialog(user.document, user.window)
    dialog.tree.setCurrentItem(groups(dialog)["Open items, which stop the pass"][0])
    dialog.mark.click()
    assert (document.project.caps[0].by_others, document.results.status) == (
        {"anchor_rods": "Steelwork contractor <b>"},
        "pass",
    )
    pages = PdfReader(io.BytesIO(calc_sheets(document.results, Options(working=False)))).pages
    closing = " ".join(" ".join(page.extract_text() for page in pages[-2:]).split())
    assert all(words in closing for words in ("Taken as given", "Anchor rods", "Steelwork contractor <b>"))
    assert "1 item is left to others" in pages[0].extract_text()
    dialog.tree.setCurrentItem(groups(dialog)["By others"][0])
    dialog.withdraw.click()
    assert (document.project.caps[0].by_others, document.results.status) == ({}, "not computed")
