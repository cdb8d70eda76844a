"""The pictures of the pages that go through a job. Each scene does what its page says."""

from PySide6.QtWidgets import QApplication

from installer.journeys.jobs import close, journeys, travel
from installer.journeys.steps import Choose, Click, Look, Player
from pilegui.ui.issue import IssueDialog
from pilegui.ui.manual.text import markdown_of
from pilegui.ui.report_dialog import ReportDialog
from tests.pictures.camera import at, example, photograph
from tests.ui.user import follow_the_tutorial


def _looking(**names):
    """Takes the pictures of the moments that are named, and passes over a journey's others."""

    def look(moment, front):
        if isinstance(front, IssueDialog):
            front.folder.setText("Jobs/2041/Issue A")  # The real one is a temporary folder.
        if moment in names:
            photograph(names[moment], front)

    return look


def _journey(name, folder, **pictures):
    """A user at the window once the journey's job is designed. Nothing is issued."""
    steps = journeys(folder)[name]()
    last = "issue" if "issue" in pictures else "designed"
    end = next(index for index, step in enumerate(steps, 1) if isinstance(step, Look) and step.picture == last)
    window, tally = travel(steps[:end], folder, _looking(**pictures))
    assert not tally.refusals
    return at(window)


def _middle_and_results(name, window):
    photograph(name, window.stage, window.docks.results)


def tutorial(folder):
    window, _ = travel([Choose("Region", "United States"), Click("An empty job")], folder)
    window.attention.close_drawer()
    user = at(window)
    follow_the_tutorial(user, lambda name: photograph(name, window))
    dialog = ReportDialog(window, window.document, print, print)
    dialog.show()
    user.qtbot.waitUntil(lambda: dialog.pages.currentIndex() == 1)
    photograph("tutorial-sheets", dialog)
    dialog.close()
    close(window)


def new_job(folder):
    close(travel([Choose("Region", "United Kingdom"), Look("start", "From files")], folder, _looking(start="start"))[0])


def building(folder):
    pictures = {"reactions": "import", "design": "design", "designed": "designed", "issue": "issue"}
    close(_journey("building", folder, **{key: f"building-{name}" for key, name in pictures.items()}).window)


def strap(folder):
    user = _journey("edge column", folder, form="strap-form")
    user.window.show_site()
    _middle_and_results("strap-plan", user.window)
    user.document.pick_beam(user.document.project.beams[0].name)
    user.press("Ctrl+4")
    _middle_and_results("strap-figures", user.window)
    close(user.window)


def core(folder):
    user = _journey("core", folder, form="core-form")
    user.press("Ctrl+1")
    _middle_and_results("core-plan", user.window)
    user.window.canvas.contours.actions()[2].trigger()
    photograph("core", user.window.stage)
    close(user.window)


def house(folder):
    user = _journey("house", folder, form="house-form", cone="house-cone")
    user.window.show_site()
    _middle_and_results("house-plan", user.window)
    close(user.window)


def survey(_):
    with example("first-cap") as user:
        QApplication.clipboard().setText(markdown_of("job-survey.md").split("```")[1].strip())
        user.will(lambda dialog: (photograph("survey-import", dialog), dialog.button.click()))
        user.press("Ctrl+Shift+V")
        user.back()
        user.press("Ctrl+1")
        photograph("survey-fails", user.window)
        steps = [Click("Repair…"), Look("repair", "Cancel"), Click("Repair")]
        Player(user.window, _looking(repair="survey-repair")).play(steps)
        assert user.document.cap.status == "pass"


SCENES = {
    "tutorial": tutorial,
    "new-job": new_job,
    "job-building": building,
    "job-strap": strap,
    "job-core": core,
    "job-house": house,
    "job-survey": survey,
}
