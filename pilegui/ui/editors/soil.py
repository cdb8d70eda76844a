"""Soil profiles, with the borehole, its cone test, and a pile's resistance against depth."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton, QTabWidget, QVBoxLayout, QWidget

from pilegui.calc.ground.proposals.profile import accepted, proposal_count, proposed
from pilegui.drawing.depth_plots import ConePlot
from pilegui.model import edits
from pilegui.model.fields import Path
from pilegui.model.project import Project
from pilegui.model.soil import Layer, SoilProfile
from pilegui.ui.document import Document
from pilegui.ui.editors import soil_fields
from pilegui.ui.editors.ground_picture import GroundPicture, Subject
from pilegui.ui.editors.layout import Editor, Page
from pilegui.ui.figures import FigureView
from pilegui.ui.tables.fields import OneRecord, Rows
from pilegui.ui.tables.view import Table
from pilegui.ui.widgets import label, stacked, tooltip
from pilegui.units import kinds
from pilegui.units.parse import quantity_of

_HINT = "Name a profile and add its layers.\nYou need none if the soil report gives the piles' allowable loads."


def _new_profile(project: Project, _: int) -> SoilProfile:
    return SoilProfile(name=edits.fresh_name("BH", project.soil_profiles))


def _new_layer(project: Project, profile: SoilProfile, row: int) -> Layer:
    """It halves the layer that it goes above, or adds to the bottom."""
    top = profile.layers[row - 1].bottom if row else 0.0
    bottom = (
        (top + profile.layers[row].bottom) / 2 if row < len(profile.layers) else top + 3.048 ** (project.units == "US")
    )
    return Layer(bottom=quantity_of(bottom, kinds.LENGTH, project.units), soil="sand")


def _new_reading(profile: SoilProfile, row: int) -> tuple[float, None, None, None]:
    """A gap halfway to the reading below, or just under the last."""
    above = profile.cone[row - 1][0] if row else 0.0
    return round((above + profile.cone[row][0]) / 2 if row < len(profile.cone) else above + 0.02, 4), None, None, None


class _SoilEditor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        rows = Rows("soil profile", lambda: ("soil_profiles",), _new_profile)
        self._profiles = Table("Soil profiles", document, rows, soil_fields.profile_fields)
        self._count = label(role="hint")
        self._count.setMinimumWidth(1)
        tip = "Fills each blank that the usual methods need, from the tests or a named correlation."
        self._propose = _button("Propose values", tip, self._propose_values)
        tip = "Takes this profile's proposed values as your own, and removes their marks."
        self._accept = _button("Accept", tip, lambda: self._change("Accept the proposed values", accepted))
        self._tables, self._pictures, self._cone = self._make_tables(), QTabWidget(), FigureView()
        self._pictures.addTab(GroundPicture(document, self._subject, _HINT), "Borehole")
        self._pictures.addTab(self._cone, "Cone test")
        self._pictures.setDocumentMode(True)
        bar = stacked(self._count, self._propose, self._accept, across=True, margin=3, stretch=0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(
            Editor(self._profiles, stacked(self._tables, bar, stretch=0), self._pictures, 240, beside=False)
        )
        self._profiles.on_row_change(document.changed.emit)
        self._profiles.follows_subject("soil_profiles")
        document.changed.connect(self._refresh)
        self._refresh()

    def _make_tables(self) -> QTabWidget:
        document, tabs = self._document, QTabWidget()

        def within(*steps: str) -> Callable[[], Path | None]:
            return lambda: None if self._profiles.row is None else ("soil_profiles", self._profiles.row, *steps)

        def chosen(project: Project) -> SoilProfile:
            return project.soil_profiles[self._profiles.row or 0]

        layers = Rows("layer", within("layers"), lambda project, row: _new_layer(project, chosen(project), row), True)
        readings = Rows("reading", within("cone"), lambda project, row: _new_reading(chosen(project), row), True)
        readings.follows_drags = False
        ground = Table("Kind of ground", document, layers, lambda _: soil_fields.ground_fields(self._profile), frozen=2)
        site = Table(
            "Level, place and hazards",
            document,
            OneRecord(within()),
            lambda _: soil_fields.site_fields(self._profile),
            form=True,
        )
        site.view.setObjectName("Site of the profile")
        tabs.addTab(Table("Layers", document, layers, soil_fields.STRENGTH, frozen=2), "Strength")
        tabs.addTab(ground, "Kind")
        tabs.addTab(Table("Typed resistances", document, layers, soil_fields.TYPED, frozen=2), "Resistances")
        tabs.addTab(Table("Movement and stiffness", document, layers, soil_fields.MOVEMENT, frozen=2), "Settlement")
        tabs.addTab(Page([site]), "Location")
        tabs.addTab(Table("Cone readings", document, readings, soil_fields.READINGS), "Readings")
        return tabs

    @property
    def _profile(self) -> SoilProfile | None:
        row = self._profiles.row
        return None if row is None else self._document.project.soil_profiles[row]

    def _subject(self) -> Subject:
        profile = self._profile
        return profile, next((pile for pile in self._document.results.piles.values() if profile in pile.profiles), None)

    def _refresh(self) -> None:
        profile = self._profile
        count, has_cone = proposal_count(profile) if profile else 0, bool(profile and profile.cone)
        self._count.setText(f"≈ marks {count} proposed value{'s' * (count > 1)}" if count else "")
        self._propose.setEnabled(bool(profile and (profile.layers or profile.cone)))
        self._accept.setVisible(bool(count))
        self._tables.setTabVisible(self._tables.count() - 1, has_cone)
        if not has_cone:
            self._pictures.setCurrentIndex(0)
        self._pictures.tabBar().setVisible(has_cone)
        self._cone.show_figure(ConePlot("", profile) if profile and has_cone else None, self._document.project.units)

    def _propose_values(self) -> None:
        if (profile := self._profile) and proposed(profile) == profile:
            self._document.said.emit(f"There is nothing more to propose for {profile.name}.")
        else:
            self._change("Propose values", proposed)

    def _change(self, description: str, change: Callable[[SoilProfile], SoilProfile]) -> None:
        if (row := self._profiles.row) is not None:
            path = "soil_profiles", row
            self._document.attempt(description, lambda now: edits.assign(now, path, change(now.soil_profiles[row])))


def _button(text: str, tip: str, run: Callable[[], None]) -> QPushButton:
    button = QPushButton(text)
    button.setObjectName(text)
    button.setToolTip(tooltip(tip))
    button.clicked.connect(lambda: run())
    return button


def soil_editor(document: Document) -> QWidget:
    return _SoilEditor(document)
