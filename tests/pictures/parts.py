"""The pictures of the pages on the window's parts, and on what it issues."""

from PIL import ImageQt

from pilegui.report.book import Options, calc_sheets
from pilegui.report.drawing_set import drawings_pdf
from pilegui.ui.load_sketch import LoadSketch
from tests.pictures.camera import example, photograph, print_page, save
from tests.pictures.flow import flow_picture
from tests.support import example as data_of
from tests.support import results_of

_DRAWING_AREA = (0.055, 0.04, 0.755, 0.96)
"""Of an A3 sheet, without its frame and title block."""


def window(_):
    with example("ezeldin-4c4") as user:
        user.table("Cap type")
        user.document.show_check("one_way_shear_x")
        photograph("window", user.window)


def verdicts(_):
    with example("first-cap") as user:
        user.enter("Pile types and allowable loads", 0, "Lateral", " ")
        user.enter("Cap type", "Thickness", 0, "900")
        user.window.show_attention()
        user.window.watch.catch_up()
        user.qtbot.waitUntil(lambda: not user.window.watch.is_searching)
        photograph("attention", user.window.attention.drawer)


def _widened(name, table):
    with example("first-cap") as user:
        user.table(table)
        user.window.editors.full_width.trigger()
        user.window.resize(1366, 540)
        photograph(name, user.window.editors)


def loads(_):
    with example("first-cap") as user:
        sketch = user.window.findChild(LoadSketch)
        sketch.show_load(None, None)
        photograph("signs", sketch)


def soil(_):
    _widened("soil", "Layers")


def ground(_):
    _widened("resistance", "Pile in the ground")


def building(_):
    with example("fotinos-style") as user:
        photograph("building", user.window.stage, user.window.docks.results)


def three_dimensions(_):
    with example("first-cap") as user:
        user.window.show_view("3D")
        photograph("three-dimensions", user.window.stage)


def calc_sheet(_):
    pdf = calc_sheets(results_of(data_of("first-cap")), Options())
    print_page("sheet-opening", pdf, ["Governing loads"], 800)
    print_page("sheet", pdf, ["Steel area needed"], 800)


def drawings(_):
    print_page("piling-plan", drawings_pdf(results_of(data_of("metairie"))), ["Plan north"], 1300)


def bending_schedule(_):
    pdf = drawings_pdf(results_of(data_of("first-cap")))
    print_page("details", pdf, ["at 250 B1"], 1700, _DRAWING_AREA)
    print_page("bending-schedule", pdf, ["Bar bending schedule", "Shape"], 1700, _DRAWING_AREA)


def architecture(_):
    save("flow", ImageQt.fromqimage(flow_picture()))


SCENES = {
    "window": window,
    "verdicts": verdicts,
    "loads": loads,
    "soil": soil,
    "ground": ground,
    "building": building,
    "three-dimensions": three_dimensions,
    "calc-sheets": calc_sheet,
    "drawings": drawings,
    "bending-schedule": bending_schedule,
    "architecture": architecture,
}
