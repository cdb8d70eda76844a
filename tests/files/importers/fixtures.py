"""Small invented files in the layouts that other programs write."""

import io

import ezdxf
import openpyxl

from pilegui.files.importers.run import preview
from pilegui.files.importers.source import source_of
from pilegui.model.starter import new_project


def run(content, project=None, answers=None, apply=True):
    source = source_of("file", content if isinstance(content, bytes) else content.encode())
    return preview(source, project or new_project("SI"), answers or {}, apply=apply)


def read(content, project=None, answers=None):
    found = run(content, project, answers, apply=False)
    assert not found.problem, found.problem
    return found.reading.data


def imported(content, project=None, answers=None):
    found = run(content, project, answers)
    assert not found.problem, found.problem
    return found.project


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def table(title, head, units, *rows):
    """In the layout of ETABS and SAP2000, with the headings and units apart by commas."""
    return [[f"TABLE:  {title}"], head.split(","), [unit or None for unit in units.split(",")], *map(list, rows)]


def ags(**groups):
    """An AGS4 file. Each group is its headings after LOCA_ID, apart by spaces, and then its rows for the hole A."""
    lines = []
    for name, (headings, *rows) in groups.items():
        lines += [["GROUP", name], ["HEADING", "LOCA_ID", *headings.split()], *(["DATA", "A", *row] for row in rows)]
    return "\n".join(",".join('"{}"'.format(str(cell).replace('"', '""')) for cell in line) for line in lines)


def strata(*layers):
    """A GEOL group of tops, bases and descriptions."""
    return "GEOL_TOP GEOL_BASE GEOL_DESC", *layers


def etabs(dead=600.0, joints=((1, 7, 0), (7, 9, 6000))):
    """A joint is its label, its unique name and its x. The second one's label is the first one's name."""
    head = ["Story", "Label", "Unique Name", "Output Case", "Case Type", "Step Type", "Step Number"]
    forces = [["TABLE:  Joint Reactions"], [*head, "FX", "FY", "FZ", "MX", "MY", "MZ"]]
    forces.append([None] * 7 + ["kN"] * 3 + ["kN-m"] * 3)
    places = [["TABLE:  Objects and Elements - Joints"]]
    places.append(["Story", "Object Type", "Object Label", "Object Name", "Global X", "Global Y", "Global Z"])
    places += [[None] * 4 + ["mm"] * 3, ["Roof", "Joint", 1, 70, 0, 2500, 3000]]
    for label, name, x in joints:
        places.append(["Base", "Joint", label, name, x, 2500, 0])
        for case in (
            ("Dead", "LinStatic", None, None, 3, -2, dead, 5, 7, 0),
            ("Live", "LinStatic", None, None, 0, 0, 250, 0, 0, 0),
            ("Modal", "LinModEigen", "Mode", 1, 0.1, 0.1, 0.3, 0, 0, 0),
            ("D+L", "Combination", None, None, 3, -2, dead + 250, 5, 7, 0),
            ("1.2D+1.6L", "Combination", "Max", None, 4, -2, 1.2 * dead + 400, 6, 8, 0),
            ("1.2D+1.6L", "Combination", "Min", None, 3, -3, 1.2 * dead, 6, 8, 0),
        ):
            forces.append(["Base", label, name, *case])
    return workbook(Joints=places, Forces=forces)


CATALOGUE = "Table 1: Piles\n\nPile Diameter (mm)\t350\t450\nSafe Working Load (kN)\t550\t900\n"
LOAD_TEST = "Load (kN),Settlement (mm)\n0,0\n500,1.5\n1250,6.25\n0,2.5\n"
LAYERS = "Bottom (m),Soil,Unit weight (kN/m3),su (kPa),phi\n4,Firm sandy clay,18,45,\n9,Dense SAND,19.5,,35\n"
STAAD = """     1. STAAD SPACE
     2. UNIT METER KN
     3. JOINT COORDINATES
     4. 1 0 0 0; 2 5 0 3;
     5. MEMBER INCIDENCES
     6. 1 1 2
     7. LOAD 1 LOADTYPE Dead  TITLE DL
     8. LOAD COMB 11 1.5 DL
   SUPPORT REACTIONS -UNIT KN   METE    STRUCTURE TYPE = SPACE
   -----------------
 JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z
      1    1      0.00    100.00      0.00      0.00      0.00      0.00
          11      0.00    150.00      0.00      0.00      0.00      0.00
      2    1      1.00    200.00      3.00      4.00      5.00      6.00
\f STAAD SPACE                                   -- PAGE NO.    4
   SUPPORT REACTIONS -UNIT KN   METE    STRUCTURE TYPE = SPACE
 JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z
          11      1.50    300.00      4.50      6.00      7.50      9.00
   ************** END OF LATEST ANALYSIS RESULT **************
"""
S2K = """TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   CurrUnits="KN, m, C"

TABLE:  "JOINT REACTIONS"
   Joint=4   OutputCase=DEAD   CaseType=LinStatic   F1=1   F2=2   F3=300 _
        M1=4   M2=5   M3=6

END TABLE DATA
"""
AGS4 = """"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_GL"
"UNIT","","m"
"DATA","A","12.50"
"DATA","B",""

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"TYPE","ID","2DP","2DP","X"
"DATA","A","6.00","12.00","MEDIUM DENSE clayey SAND"
"DATA","A","0.00","1.00","MADE GROUND: soft CLAY"
"DATA","A","1.00","6.00","Firm sandy CLAY with gravel, bedded at 5°"
"DATA","B","0.00","3.00","White CHALK"

"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL","ISPT_REP"
"UNIT","","m","",""
"DATA","A","11.00","","N=50 (4,6/50 for 210mm)"
"DATA","A","7.00","20","N=20 (2,3/4,5,5,6)"
"DATA","A","8.00","",""
"DATA","A","9.00","24",""

"GROUP","TRIT"
"HEADING","LOCA_ID","SAMP_TOP","TRIT_DEVF","TRIT_CU","TRIT_BDEN"
"UNIT","","m","kPa","kPa","Mg/m3"
"DATA","A","0.50","60","",""
"DATA","A","2.00","90","","2.00"
"DATA","A","4.00","","70",""

"GROUP","WSTD"
"HEADING","LOCA_ID","WSTG_DPTH","WSTD_POST"
"UNIT","","m","m"
"DATA","A","6.00","4.20"
"DATA","B","",""
"""
AGS3 = """"**HOLE"
"*HOLE_ID","*HOLE_NATE",
"*HOLE_GL"
"<UNITS>","m","m"
"H1","400100.25",""
"<CONT>","","31.5"

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"
"<UNITS>","m","m",""
"H1","0.00","5.00","Stiff silty CL"
"<CONT>","","","AY"

"**TRIX"
"*HOLE_ID","*SAMP_TOP","*TRIX_DEVF"
"<UNITS>","m","kN/m2"
"H1","2.00","160"

"**WSTK"
"*HOLE_ID","*WSTK_DEP","*WSTK_POST"
"<UNITS>","m","m"
"H1","3.00","2.10"
"""


def drawing(units=4, form="asc"):
    """In millimetres: a block column drawn off its insertion point, a polyline column, and two piles under each."""
    document = ezdxf.new(units=units)
    block, corners = document.blocks.new("COL-A"), [(100, 100), (500, 100), (500, 700), (100, 700)]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        block.add_line(start, end)
    space = document.modelspace()
    space.add_blockref("COL-A", (400, -300), {"rotation": 90})
    space.add_lwpolyline(
        [(5750, -250), (6250, -250), (6250, 250), (5750, 250)], close=True, dxfattribs={"layer": "S-COLS"}
    )
    space.add_text("K2", dxfattribs={"insert": (6300, 300)})
    for x in (-700, 700, 700, 5300):
        space.add_circle((x, 0), 225, {"layer": "Piles"})
    space.add_circle((-6700, 0), 225, {"layer": "Piles", "extrusion": (0, 0, -1)})
    space.add_line((-2000, -3000), (8000, -3000))
    stream = io.StringIO() if form == "asc" else io.BytesIO()
    document.write(stream, form)
    return stream.getvalue()
