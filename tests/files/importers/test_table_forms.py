"""One table, written in every way that people and programs write it."""

import io
import random
import zipfile

import pytest

from pilegui.files.importers import source, workbooks
from pilegui.files.importers.interview import UnreadableError
from pilegui.files.importers.paste import pasted_block
from pilegui.files.importers.run import preview
from pilegui.files.project_file import decode_project, encode_project
from pilegui.model.project import Project
from pilegui.units import kinds
from tests.files.importers import fixtures
from tests.files.importers.fixtures import read, run, workbook
from tests.support import job

HEAD = "Node,Case,FX (kN),FZ (kN)\n"
PLAIN = HEAD + "É1,Dead,-2.5,1250.5\n"
FORMS = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16": PLAIN.encode("utf-16"),
    "UTF-16 without a mark": PLAIN.encode("utf-16-be"),
    "Windows-1252": PLAIN.encode("cp1252"),
    "separate accents and wide digits": PLAIN.replace("É", "E\u0301").replace("1250", "１２５０"),
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "semicolons": PLAIN.replace(",", ";"),
    "declared separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "aligned": PLAIN.replace(",", "    "),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "thousands by comma": HEAD + 'É1,Dead,-2.5,"1,250.5"',
    "thousands by point": HEAD + 'É1,Dead,"-2,5","1.250,5"',
    "thousands by space": HEAD + "É1,Dead,-2.5,1\u202f250.5",
    "true minus": PLAIN.replace("-", "−"),
    "title rows": "Tower B, revision 3\nReactions\n" + PLAIN,
    "blank rows": "\n" + PLAIN.replace("\n", "\n,,,\n\n"),
    "padded and re-cased": "  NODE , case,fx (KN) ,  Fz [kn]\n É1 , Dead , -2.5 , 1250.5 ",
    "a row of units": "Node,Case,FX,FZ\n,,N,MN\nÉ1,Dead,-2500,1.2505",
    "units in cells": "Node,Case,FX,FZ\nÉ1,Dead,-2500 N,1250.5kN",
    "another order": "FZ kN,Case,Node,FX kN\n1250.5,Dead,É1,-2.5",
    "workbook": workbook(A=[["Title"], [], HEAD.strip().split(","), ["É1", "Dead", -2.5, "1250,5"]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_load(form):
    loads = read(FORMS[form])["columns"]["É1"]["loads"]
    assert loads == {"Dead": {"N": 1250.5, "Hx": 2.5, "Hy": 0, "Mx": 0, "My": 0, "Mz": 0}}


def test_an_ambiguous_number_is_asked_about_unless_its_neighbours_tell():
    def vertical(shear, answers=None):
        return read(f"Node;Case;FX kN;FZ kN\n1;D;{shear};1,250", answers=answers)["totals"]["D"]

    found = run("Node;Case;FX kN;FZ kN\n1;D;3;1,250")
    assert "Line 2: “1,250” is ambiguous" in found.problem
    assert found.waiting.key == "decimal"
    assert [vertical("3", {"decimal": mark}) for mark in ("point", "comma")] == [1250, 1.25]
    assert [vertical("3.5"), vertical("3,5")] == [1250, 1.25]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (HEAD + "1,D,2,12x4", "Line 2: “12x4” under “FZ (kN)” is not a number"),
        (HEAD + "1,D,2,", "Line 2: “FZ (kN)” is blank"),
        (HEAD + "1,D,1,5\n2,D,#REF!,#REF!", "Line 3: “#REF!”"),
        (HEAD + "1,D,2,1,250", "more cells than there are headings"),
        (HEAD + "1,D,2,5 mm", "no unit for a force"),
        (HEAD + "1,D,2,5\n1,D,2,6", "Line 3: support 1 has a second, different row"),
        ("Node,Case,FZ\n1,D,5", "“FZ” has no unit"),
        ("Dear Sir,\nthank you.", "no table of numbers"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(content, cause):
    assert cause in run(content).problem


def test_rows_that_are_left_out_are_counted():
    found = run(HEAD + "1,D,2,5\nChecked\nTotal,,2,5\n")
    assert found.warnings[:2] == ["1 row left out: notes, or rows without numbers.", "1 row left out: totals."]


def test_a_bare_list_is_read_through_column_mapping():
    content = "15,9000,4000,80\n16,12000,4000,95\n"
    assert run(content).waiting.key == "kind"
    answers = {"kind": "reactions", "unit.force": "kN", "unit.length": "mm"}
    answers |= {"column.name": "A", "column.x": "B", "column.y": "C", "column.fz": "D"}
    column = read(content, answers=answers)["columns"]["15"]
    assert (column["x"], column["y"], column["loads"]["Imported"]["N"]) == (9, 4, 80)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"AC1032", "DWG"),
        (b"PK\x03\x04no", "damaged"),
        (b"\x89PNG\0\1a", "not a"),
    ],
)
def test_a_file_of_another_kind_is_refused(content, cause):
    with pytest.raises(UnreadableError, match=cause):
        source.source_of("file", content)


def test_size_limits_hold_for_zipped_files_too(monkeypatch):
    monkeypatch.setattr(source, "LARGEST_FILE", 2**20)
    monkeypatch.setattr(workbooks, "LARGEST_UNZIPPED", 2**21)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2**22)
    for content, limit in ((b"1" * 2**21, "1 MB"), (stream.getvalue(), "2 MB")):
        with pytest.raises(UnreadableError, match=limit):
            source.source_of("file", content)


def test_a_pasted_block_loses_its_headings_and_keeps_their_units():
    headings = [("Name", None), ("x", kinds.LENGTH), ("y", kinds.LENGTH)]
    block = pasted_block("Name;X (mm);Y (mm)\nA;1,250;2,5\n", headings)
    assert block == [["A", "1.250 mm", "2,5 mm"]]
    assert pasted_block("A\t1,250\n\nB\t7", headings) == [["A", "1,250"], [], ["B", "7"]]


@pytest.mark.parametrize(
    "name", ["PLAIN", "STAAD", "S2K", "AGS4", "AGS3", "LOAD_TEST", "LAYERS", "CATALOGUE", "SURVEY", "DXF", "XLSX"]
)
def test_a_mangled_file_gives_a_project_or_a_clear_refusal(name):
    made = {
        "PLAIN": PLAIN,
        "SURVEY": "Pile,x m,y m\nF-1,-0.7,-0.8\n",
        "DXF": fixtures.drawing(),
        "XLSX": fixtures.etabs(),
    }
    original, chance = made.get(name) or getattr(fixtures, name), random.Random(name)
    pieces = [b"", b",", b'"', b"\n", b"-", b"0", b"1e999", b"nan", b"9" * 30, b"\xff", b"\t", b" ", b".", b"/", b"("]
    project = Project.model_validate(job())
    for _ in range(25 if name in ("DXF", "XLSX") else 150):
        content = bytearray(original if isinstance(original, bytes) else original.encode())
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(content))
            content[at : at + chance.choice((0, 1, 2, 9))] = chance.choice(pieces)
        try:
            found = preview(source.source_of("file", bytes(content)), project, {})
        except UnreadableError as error:
            assert str(error).endswith(".")
            continue
        if found.project:
            assert decode_project(encode_project(found.project), "saved") == found.project
        else:
            assert found.problem.endswith(".")
