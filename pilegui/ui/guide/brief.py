"""Asks in one place for what a design will need. A job that lacks nothing is asked nothing here."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QTreeWidget, QTreeWidgetItem, QWidget

from pilegui.calc.analysis.progress import chosen_piles, has_own_resistance
from pilegui.calc.analysis.project import columns_without_caps
from pilegui.calc.analysis.results import Results
from pilegui.calc.design import preparation
from pilegui.calc.design.pile_boreholes import boreholes_for, depth_of, has_no_cap_layout, names_profiles
from pilegui.calc.words import counted
from pilegui.files.atomic import FileError
from pilegui.files.catalogue_file import catalogue_paths, read_catalogue, with_piles
from pilegui.model.ground_defaults import is_eurocode
from pilegui.model.pile_defaults import following_edit
from pilegui.model.piles import PileType
from pilegui.model.project import Project
from pilegui.model.soil import SoilProfile
from pilegui.model.starter import new_column, with_new_cap_type, without_blank_column, without_blank_pile
from pilegui.ui import preferences
from pilegui.ui.guide.form import Form, LackingError
from pilegui.ui.widgets import label, named, stacked
from pilegui.units.kinds import FORCE, LENGTH, RATIO, SIZE, STEEL_STRESS, STRESS, System
from pilegui.units.show import with_unit

_SERIES = {"SI": "metric", "US": "US"}
_RESISTANCES = {
    "allowable_compression": ("Allowable compression", ""),
    "allowable_tension": ("Allowable tension", "none"),
    "allowable_lateral": ("Allowable lateral load", ""),
}
Change = Callable[[Project], Project]


class Brief(Form):
    """Each part is added only where the job lacks what it asks for, and makes its own change to the project."""

    def __init__(self, parent: QWidget, results: Results, title: str, verb: str) -> None:
        super().__init__(parent, results.project, title, verb)
        self._results, self._changes = results, list[Change]()
        self._holes: dict[str, QTreeWidgetItem] = {}
        self._catalogue: QComboBox | None = None

    def changed_project(self) -> Project:
        project = self.project
        for change in self._changes:
            project = change(project)
        return project

    def accept(self) -> None:
        if self._catalogue:
            preferences.remember(f"catalogue {self.project.units}", self._catalogue.currentText())
        super().accept()

    @property
    def is_asking(self) -> bool:
        return bool(self._changes)

    def ask_for_pile(self, another: bool = False) -> None:
        """The pile, and the ground or the allowable loads that give its resistance."""
        project = self.project
        piles, is_new = chosen_piles(project), another or not chosen_piles(project)
        if is_new:
            self._ask_for_section()
        lacks_ground = is_new or len(preparation.piles_without_ground(project)) == len(piles)
        if preparation.usable_boreholes(project) and lacks_ground:
            self._ask_for_boreholes()
        elif is_new:
            self._ask_for_resistances([PileType.model_construct()], lambda each: [each.pile_types[-1].name])
        elif typed := [
            pile for pile in piles if not names_profiles(pile) and (lacks_ground or has_own_resistance(pile))
        ]:
            self._ask_for_resistances(typed, lambda _: [pile.name for pile in typed])

    def _ask_for_section(self) -> None:
        project, libraries = self.project, dict[str, Project]()
        for path in catalogue_paths():
            with suppress(FileError):  # The library dialog of the Piles tab names a damaged catalogue.
                library = read_catalogue(path)
                libraries.setdefault(library.title, library)
        other = _SERIES["SI" if project.units == "US" else "US"]
        titles = [title for title in libraries if not title.endswith(f", {other}")]
        section, description = self.section("The pile"), label(role="hint", wrap=True)
        self._catalogue = catalogue = named(QComboBox(), "Kind of pile")
        size = named(QComboBox(), "Section")
        catalogue.addItems(titles)
        usual = f"Bored and cast in place, {_SERIES[project.units]}"
        catalogue.setCurrentText(preferences.one_of(f"catalogue {project.units}", titles, usual))
        section.add(catalogue, "Kind")
        section.add(size, "Section")
        section.add(description)
        computed = bool(preparation.usable_boreholes(project))
        length = section.entry("Length", LENGTH, blank="designed" if computed else "not known")

        def list_sections() -> None:
            piles = libraries[catalogue.currentText()].pile_types
            best = preparation.proposed_pile(project, piles)
            size.clear()
            size.addItems([pile.name + " (proposed)" * (index == best) for index, pile in enumerate(piles)])
            size.setCurrentIndex(best)

        def change(project: Project) -> Project:
            pile = libraries[catalogue.currentText()].pile_types[size.currentIndex()]
            description.setText(
                f"{_described(pile, project.units)} The proposal suits the loads; only you can say what suits the site."
            )
            pile = pile.changed(length=length.value(least=0) or pile.length)
            project = with_piles(project, [following_edit(project, None, pile)])
            return without_blank_pile(project, project.pile_types[-1].name)

        list_sections()
        catalogue.activated.connect(list_sections)
        for box in (catalogue, size):
            box.activated.connect(self.refresh)
        self._changes.append(change)

    def _ask_for_boreholes(self) -> None:
        project, system = self.project, self.project.units
        usable, proposed = preparation.usable_boreholes(project), preparation.proposed_boreholes(project)
        section, tree = self.section("The ground to design on"), named(QTreeWidget(), "Boreholes")
        is_seismic = preparation.has_earthquake(project)
        tree.setHeaderLabels(["Profile", "Depth", "Easting, northing", "Note"])
        tree.setRootIsDecorated(False)
        tree.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        for profile in usable:
            note = (
                "may liquefy" if is_seismic and preparation.may_liquefy(profile) else "cone test" * bool(profile.cone)
            )
            depth = with_unit(depth_of(profile), LENGTH, system, 3)
            self._holes[profile.name] = item = QTreeWidgetItem(tree, [profile.name, depth, _place(profile), note])
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
            item.setCheckState(0, Qt.CheckState.Checked if profile in proposed else Qt.CheckState.Unchecked)
        for column, width in enumerate((130, 70, 140)):
            tree.setColumnWidth(column, width)
        tree.setFixedHeight(tree.header().sizeHint().height() + 6 + tree.sizeHintForRow(0) * min(len(usable), 8))
        tree.setMinimumWidth(450)
        tree.itemClicked.connect(_toggle)
        tree.itemActivated.connect(_toggle)
        tree.itemChanged.connect(self.refresh)
        section.add(tree)
        spread, left_out = preparation.spread_of(usable), len(project.soil_profiles) - len(usable)
        apart = with_unit(round(spread, -1), LENGTH, system, 3)
        section.hint(
            f"The holes are up to {apart} apart, so tick those at the building. " * (spread > preparation.ONE_SITE)
            + "Every pile is designed for the worst that is ticked, and ends above the bottom of each."
            + f" {counted(left_out, 'shallow hole').capitalize()} cannot be used." * bool(left_out)
        )
        propose = QCheckBox("Propose the missing soil values, marked for review")
        propose.setChecked(True)
        propose.clicked.connect(self.refresh)
        section.add(propose)

        def change(project: Project) -> Project:
            chosen = self._boreholes()
            lacking = [each.name for each in chosen if preparation.lacks_values(each)]
            propose.setVisible(bool(lacking))
            if not chosen:
                raise LackingError("Tick the boreholes to design on.")
            if lacking and propose.isChecked():
                project = preparation.with_proposed_values(project, lacking)
            piles = [pile.name for pile in preparation.piles_without_ground(project)]
            return preparation.in_boreholes(project, piles, [each.name for each in chosen])

        self._changes.append(change)

    def _boreholes(self) -> list[SoilProfile]:
        """Those that are ticked, or else those that the pile types name."""
        project = self.project
        if self._holes:
            ticked = {name for name, item in self._holes.items() if item.checkState(0) == Qt.CheckState.Checked}
        else:
            piles = filter(names_profiles, project.pile_types)
            ticked = {each.name for pile in piles for each in boreholes_for(project, pile)}
        return [each for each in project.soil_profiles if each.name in ticked]

    def _ask_for_resistances(self, piles: list[PileType], names: Callable[[Project], list[str]]) -> None:
        if not (fields := list(preparation.resistances_to_type(self._results, piles))):
            return
        # Once caps have been drawn on these piles, the list of what needs attention says whether they lack anything.
        is_first = has_no_cap_layout(self.project) or bool(columns_without_caps(self.project))
        if not (is_first or "allowable_compression" in fields):
            return
        section = self.section("What one pile may carry")
        entries = {
            field: section.entry(_RESISTANCES[field][0], FORCE, blank=_RESISTANCES[field][1]) for field in fields
        }
        section.hint("In service, from the ground report. With a borehole or a cone test they would be computed.")

        def change(project: Project) -> Project:
            values = {
                field: entry.value(least=0) if entry.placeholderText() else entry.needed()
                for field, entry in entries.items()
            }
            return preparation.with_values(project, "pile_types", names(project), values)

        self._changes.append(change)

    def ask_about_earthquake(self) -> None:
        project, settings = self.project, self.project.settings
        if not preparation.has_earthquake(project):
            return
        if is_eurocode(project):
            if settings.ground_acceleration is None and settings.ground_type is None:
                self._ask_for_eurocode_8()
        elif settings.sds is None and settings.seismic_category is None:
            self._ask_for_sds()
        if any(map(_lacks_earthquake, preparation.usable_boreholes(project) if self._holes else self._boreholes())):
            self._ask_for_shaking()

    def _ask_for_eurocode_8(self) -> None:
        section, ground = self.section("Earthquake", 1), named(QComboBox(), "Ground type")
        acceleration = section.entry("Ground acceleration, in g", RATIO, blank="0.5")
        ground.addItems(["not known", *"ABCDE"])
        ground.setFixedWidth(96)
        ground.activated.connect(self.refresh)
        section.add(stacked(ground, None, across=True), "Ground type")
        section.hint("They decide the ties between the caps. Without them, ties are designed for 0.5 g on type E.")

        def change(project: Project) -> Project:
            values = {
                "ground_acceleration": acceleration.value(least=0, most=1.5),
                "ground_type": ground.currentText() if ground.currentIndex() else None,
            }
            return project.changed(settings=project.settings.changed(**values)) if any(values.values()) else project

        self._changes.append(change)

    def _ask_for_sds(self) -> None:
        section = self.section("Earthquake", 1)
        sds = section.entry("SDS", RATIO, blank="not known")
        section.hint("It decides whether the caps need ties. Without it that stays open, and no cap passes.")

        def change(project: Project) -> Project:
            value = sds.value(most=3)
            return project if value is None else project.changed(settings=project.settings.changed(sds=value))

        self._changes.append(change)

    def _ask_for_shaking(self) -> None:
        section = self.section("Liquefaction", 1)
        pga = section.entry("Peak acceleration at the surface, in g", RATIO, blank="not known")
        magnitude = section.entry("Magnitude", RATIO, blank="not known")
        hint = section.hint()

        def change(project: Project) -> Project:
            chosen = self._boreholes()
            loose = [each.name for each in chosen if _lacks_earthquake(each)]
            section.setEnabled(bool(loose))
            hint.setText(
                f"Loose sand or silt lies under water in {', '.join(loose)}. Without these, liquefaction stays open, "
                "and no cap passes."
                if loose
                else "No profile that is ticked has loose sand or silt under water."
            )
            if not loose or not (pga.text().strip() or magnitude.text().strip()):
                return project
            values = {"pga": pga.needed(most=2), "magnitude": magnitude.needed(least=4.999, most=9.5)}
            return preparation.with_values(project, "soil_profiles", [each.name for each in chosen], values)

        self._changes.append(change)

    def ask_about_columns(self) -> None:
        """Their size where no file gave it, and the materials of a job's first caps."""
        project = without_blank_column(self.project)
        columns, is_first = preparation.columns_to_size(project), project.columns and has_no_cap_layout(project)
        if not (columns or is_first):
            return
        section = self.section("Columns and caps" if columns else "Caps", 1)
        if columns:
            usual = new_column(project).size or (None, None)
            sides = section.entries(
                "Column sides, x and y", *((f"Column side along {axis}", SIZE, usual[0]) for axis in "xy")
            )
            section.hint(f"For {counted(len(columns), 'column')}, whose size no file gave. It governs punching.")
            self._changes.append(
                lambda each: preparation.with_column_size(each, columns, (sides[0].needed(), sides[1].needed()))
            )
        if is_first:
            cap = (project if project.cap_types else with_new_cap_type(project, 0)).cap_types[0]
            fc, fy = (
                section.entry("Concrete strength", STRESS, cap.fc),
                section.entry("Bar strength", STEEL_STRESS, cap.fy),
            )
            self._changes.append(lambda each: preparation.with_cap_materials(each, fc.needed(), fy.needed()))

    def ask_about_beams(self) -> None:
        if not (beams := preparation.beams_without_piles(self._results)):
            return
        tick = QCheckBox(f"Stand the {counted(len(beams), 'beam')} on piles, with one at each corner")
        tick.setChecked(True)
        tick.clicked.connect(self.refresh)
        self.section("Ground beams", 1).add(tick)
        self._changes.append(
            lambda each: (
                preparation.with_piles_under(each, beams, each.pile_types[-1].name) if tick.isChecked() else each
            )
        )


def _lacks_earthquake(profile: SoilProfile) -> bool:
    return not profile.pga and preparation.may_liquefy(profile)


def _toggle(item: QTreeWidgetItem) -> None:
    """A click anywhere on a row ticks it."""
    item.setCheckState(
        0, Qt.CheckState.Unchecked if item.checkState(0) == Qt.CheckState.Checked else Qt.CheckState.Checked
    )


def _place(profile: SoilProfile) -> str:
    log = profile.log
    return f"{log.easting:.0f}, {log.northing:.0f}" if log and log.easting and log.northing else ""


def _described(pile: PileType, system: System) -> str:
    parts = [f"{with_unit(pile.width, SIZE, system)} {pile.shape}", pile.material_name]
    parts += [with_unit(pile.fc, STRESS, system)] if pile.fc else []
    parts += [f"bars {pile.bars}"] if pile.bars else []
    parts += [f"steel of {with_unit(pile.fy, STEEL_STRESS, system)}"] if pile.fy else []
    return ", ".join(parts) + "."


def choose_pile(parent: QWidget, results: Results) -> Project | None:
    """The project with one more pile type, from a catalogue and ready to be computed."""
    form = Brief(parent, results, "Choose a pile", "Add the pile")
    form.ask_for_pile(another=True)
    form.refresh()
    return form.run()
