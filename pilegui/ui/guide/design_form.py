"""The form of Design all: whatever the job lacks, and the choices of the search."""

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from pilegui.calc.analysis.progress import has_loads
from pilegui.calc.analysis.results import Results
from pilegui.model.project import Project
from pilegui.model.starter import without_blank_column
from pilegui.ui.guide.brief import Brief
from pilegui.ui.widgets import named, stacked


class DesignForm(Brief):
    def __init__(self, parent: QWidget, results: Results) -> None:
        super().__init__(parent, results, "Design all", "Design")
        project = results.project
        if has_loads(project):
            self.ask_for_pile()
            self.ask_about_earthquake()
            self.ask_about_columns()
            self.ask_about_beams()
        self.most_types = named(QSpinBox(minimum=1, maximum=99, value=6), "Most cap types")
        self.most_types.setFixedWidth(96)
        self.again = QCheckBox("Also redesign the caps that are not locked or surveyed")
        self.with_beams = QCheckBox("Draw ties and straps where they are needed or save money")
        self.tied = QCheckBox("New caps are tied in any case, and may stand on one or two piles")
        section = self.section("The search", 1)
        section.add(stacked(self.most_types, None, across=True), "Most cap types")
        for tick, is_on in ((self.again, True), (self.with_beams, True), (self.tied, project.settings.tie_beams)):
            tick.setChecked(is_on)
            section.add(tick)
        section.hint("Every column gets the cheapest cap that passes. Undo takes it all back.")
        self.tied.toggled.connect(self.refresh)
        self.most_types.selectAll()
        self.most_types.setFocus()
        self.choices = (0, False, False)
        """The most types, whether to redesign, and whether to draw beams, once the form is accepted."""
        self.refresh()

    def changed_project(self) -> Project:
        project = super().changed_project()
        if has_loads(project):
            project = without_blank_column(project)
        if (tied := self.tied.isChecked()) == project.settings.tie_beams:
            return project
        return project.changed(settings=project.settings.changed(tie_beams=tied))

    def accept(self) -> None:
        self.most_types.interpretText()
        self.choices = self.most_types.value(), self.again.isChecked(), self.with_beams.isChecked()
        super().accept()
