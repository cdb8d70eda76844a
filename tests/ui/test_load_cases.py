from tests.support import job

CASES = "Load cases"


def kinds(user):
    return {case.name: case.kind for case in user.document.project.load_cases}


def test_a_new_case_named_w_is_wind(user):
    user.window.units.setFocus()
    user.press("Down")
    user.enter(CASES, 2, "Name", "W")
    assert kinds(user) == {"D": "dead", "L": "live", "W": "wind"}
    user.enter(CASES, 2, "Name", "Snow")
    user.enter(CASES, 1, "Name", "EX")
    assert kinds(user) == {"D": "dead", "EX": "seismic", "Snow": "snow"}


def test_a_name_that_says_nothing_asks_and_is_in_no_combination(user):
    user.load(job() | {"combinations": []})
    row = len(kinds(user))
    user.enter(CASES, row, "Name", "Crane")
    assert user.shown(CASES, row, "Kind") == "choose…"
    assert "Choose a kind for Crane" in user.window.statusBar().currentMessage()
    user.enter("Unfactored loads", row, "N", "100")
    assert user.document.results.status == "not computed"


def test_a_chosen_kind_is_never_overridden(user):
    user.enter(CASES, 2, "Name", "Crane")
    user.enter(CASES, 2, "Kind", "live")
    user.enter(CASES, 2, "Name", "W")
    assert kinds(user)["W"] == "live"
    assert "W is live, though its name suggests wind" in user.window.statusBar().currentMessage()


def test_the_kinds_of_an_opened_project_count_as_chosen(user):
    user.load(job())
    user.enter(CASES, 0, "Name", "W")
    assert kinds(user)["W"] == "dead"


def test_pasted_cases_keep_their_kinds_and_infer_the_blank_ones(user):
    user.click_cell(CASES, 2, "Name")
    user.paste("Wx\t\nS\tlive\nPlant\t\nT\tother")
    assert list(kinds(user).items())[2:] == [("Wx", "wind"), ("S", "live"), ("Plant", "other"), ("T", "other")]
    assert [user.shown(CASES, row, "Kind") for row in (4, 5)] == ["choose…", "other"]
