"""A list of the soil profiles, in which those to design on are ticked."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from pilegui.calc.design import preparation
from pilegui.calc.design.pile_boreholes import depth_of
from pilegui.model.project import Project, by_name
from pilegui.model.soil import SoilProfile
from pilegui.units.kinds import LENGTH
from pilegui.units.show import with_unit

_MOST_ROWS = 13


class BoreholeList(QTreeWidget):
    """A row's tick follows its selection, so that a click anywhere on it, or the space bar, changes it."""

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.setAccessibleName("Boreholes")
        self.setHeaderLabels(["Profile", "Depth", "Easting, northing", "Note"])
        self.setRootIsDecorated(False)
        self.setSelectionMode(QTreeWidget.SelectionMode.MultiSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        deep, proposed = (
            by_name(preparation.usable_boreholes(project)),
            by_name(preparation.proposed_boreholes(project)),
        )
        is_seismic, self._rows = preparation.has_earthquake(project), dict[str, QTreeWidgetItem]()
        for profile in sorted(project.soil_profiles, key=lambda each: each.name not in deep):
            if not profile.layers:
                continue
            notes = {
                "shallow": profile.name not in deep,
                "may liquefy": is_seismic and preparation.may_liquefy(profile),
                "cone test": bool(profile.cone),
            }
            depth, note = with_unit(depth_of(profile), LENGTH, project.units, 3), ", ".join(filter(notes.get, notes))
            self._rows[profile.name] = row = QTreeWidgetItem(self, [profile.name, depth, _place(profile), note])
            row.setFlags(row.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
            row.setSelected(profile.name in proposed)
        for column, width in enumerate((120, 65, 130)):
            self.setColumnWidth(column, width)
        self._show_ticks()
        rows = self.sizeHintForRow(0) * min(len(self._rows), _MOST_ROWS)
        self.setFixedHeight(self.header().sizeHint().height() + 6 + rows)
        self.setMinimumWidth(460)
        self.itemSelectionChanged.connect(self._show_ticks)

    @property
    def ticked(self) -> set[str]:
        return {name for name, row in self._rows.items() if row.isSelected()}

    def _show_ticks(self) -> None:
        for row in self._rows.values():
            row.setCheckState(0, Qt.CheckState.Checked if row.isSelected() else Qt.CheckState.Unchecked)


def _place(profile: SoilProfile) -> str:
    log = profile.log
    return f"{log.easting:.0f}, {log.northing:.0f}" if log and log.easting and log.northing else ""
