"""The IFC model, as IfcOpenShell validates it and rebuilds its geometry. Expected figures are by hand arithmetic."""

import math

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.pset
import ifcopenshell.util.unit
import ifcopenshell.validate
import numpy as np
import pytest

from pilegui.calc.analysis.schedules import pile_schedule
from pilegui.files.exports.ifc import as_ifc
from tests.beam_support import FOUR, beam, piled, site, support
from tests.support import FT, KIP, PSI, column, example, job, points, results_of

PI = math.pi
OCTAGON = 2 * math.tan(PI / 8)
STEEL = {"material": "steel", "fy": "350 MPa"}
SECTIONS = {
    "round": ({}, PI / 4 * 0.4**2 * 10),
    "square": ({"shape": "square", "fc": "50 MPa"}, 1.6),
    "chamfered": ({"shape": "square", "chamfer": "50 mm"}, (0.16 - 2 * 0.05**2) * 10),
    "hollow octagon": ({"shape": "octagon", "void": "200 mm"}, (OCTAGON * 0.16 - PI * 0.01) * 10),
    "pipe": ({**STEEL, "shape": "pipe", "wall": "20 mm"}, PI * 0.38 * 0.02 * 10),
    "filled pipe": ({"material": "cast-in-place", "shape": "pipe", "wall": "10 mm"}, PI * 0.04 * 10),
    "pipe with no wall": ({**STEEL, "shape": "pipe"}, PI * 0.04 * 10),
    "H": ({**STEEL, "shape": "H", "depth": "300 mm", "wall": "20 mm", "web": "10 mm"}, (0.016 + 0.0026) * 10),
    "H with no flange": ({**STEEL, "shape": "H", "depth": "300 mm"}, 1.2),
    "tapered": ({"material": "timber", "toe_width": "200 mm"}, PI * 10 / 3 * (0.04 + 0.02 + 0.01)),
    "hollow taper": ({"shape": "square", "toe_width": "300 mm", "void": "100 mm"}, 10 / 3 * 0.37 - PI * 0.025),
    "belled": ({"bell_diameter": "1.2 m", "bell_height": "1 m"}, PI * 0.04 * 9 + PI / 3 * (0.04 + 0.12 + 0.36)),
    "grouted": ({"bond_length": "4 m", "bond_diameter": "600 mm"}, PI * (0.04 * 6 + 0.09 * 4)),
    "helical": ({**STEEL, "helices": {"diameters": ["0.8 m", "1 m"]}}, PI * (0.4 + 0.012 * (0.12 + 0.21))),
}
NASTY = "O'Neil \\X2\\00E9\\X0\\ é 基礎 🏗 #12=');/*"


def model_of(data):
    return ifcopenshell.file.from_string(as_ifc(results_of(data)).decode("ascii"))


def named(model, name):
    (found,) = (each for each in model.by_type("IfcElement") if each.Name == name)
    return found


def sets(element):
    return ifcopenshell.util.element.get_psets(element)


def solid(element):
    """Its volume, its centroid, and the low and high corners of the box around it, in metres on the site."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-angular-deflection", 0.1)
    shape = ifcopenshell.geom.create_shape(settings, element)
    corners = np.reshape(shape.geometry.verts, (-1, 3))
    triangles = (corners - corners[0])[np.reshape(shape.geometry.faces, (-1, 3))]
    volumes = np.linalg.det(triangles) / 6
    centroid = corners[0] + volumes @ triangles.sum(axis=1) / 4 / volumes.sum()
    return volumes.sum(), centroid.tolist(), corners.min(axis=0).tolist(), corners.max(axis=0).tolist()


def near(expected, within=1e-4):
    return pytest.approx(expected, abs=within)


def every_section():
    data = job([(2 * index, 0) for index in range(len(SECTIONS))], pile={"length": "10 m"})
    for place, (name, (fields, _)) in zip(data["cap_types"][0]["piles"], SECTIONS.items(), strict=True):
        data["pile_types"].append({"name": name, "width": "400 mm", "length": "10 m", **fields})
        place.append({"pile_type": name})
    return data


def surveyed():
    cap = {"as_driven": [*points([(-0.7, -0.8), (0.8, -0.75)]), None, None], "lost": [2], "remedial": points([(2, 0)])}
    return job(pile={"length": "10 m"}, cap=cap)


def everything():
    """Every kind of entity that the export can write, in one job."""
    data, walled = every_section(), example("fotinos-style-building")
    data["cap_types"][0]["piles"][0][2] |= {"rake": 0.2}
    data["caps"][0] |= {"lost": [3]}
    data["walls"] = [walled["walls"][0] | {"pile_type": "P", "loads": {}}]
    data["beams"] = [piled(NASTY, (0, 30), (6, 30), w=20), beam("B2", (3, 30), (3, 32))]
    data["cap_types"].append({"name": "Empty", "pile_type": "P", "edge": "1 m", "thickness": "1 m"})
    data["caps"].append({"name": "No piles", "type": "Empty", "x": "50 m", "y": "50 m"})
    return data | {"title": NASTY, "notes": "Two\nlines " + "long " * 100}


@pytest.mark.parametrize("data", [everything(), surveyed() | {"units": "US"}, {}], ids=["everything", "US", "empty"])
def test_it_obeys_the_schema_and_its_rules(data, tmp_path):
    (path := tmp_path / "model.ifc").write_bytes(as_ifc(results_of(data)))
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), logger, express_rules=True)
    assert logger.statements == []
    guids = [each.GlobalId for each in ifcopenshell.open(path).by_type("IfcRoot")]
    assert len(set(guids)) == len(guids) >= 4


def test_standard_sets_have_the_standards_names_and_measures():
    model, templates = model_of(everything()), ifcopenshell.util.pset.get_template("IFC4")
    found = [(each.Name, each.HasProperties) for each in model.by_type("IfcPropertySet")]
    found += [(each.Name, each.Properties) for each in model.by_type("IfcMaterialProperties")]
    found += [(each.Name, each.Quantities) for each in model.by_type("IfcElementQuantity")]
    standard = [(name, members) for name, members in found if not name.startswith("PileGUI_")]
    assert len({name for name, _ in standard}) == 7
    for name, members in standard:
        known = {each.Name: each for each in templates.get_by_name(name).HasPropertyTemplates}
        for each in members:
            if each.is_a("IfcProperty"):
                assert each.NominalValue.is_a() == known[each.Name].PrimaryMeasureType
            else:
                assert each.is_a().upper() == f"IFCQUANTITY{known[each.Name].TemplateType[2:]}"


def test_every_element_has_a_storey_a_type_and_a_material():
    model = model_of(example("fotinos-style-building"))
    for element in model.by_type("IfcElement"):
        chain = [ifcopenshell.util.element.get_container(element)]
        while parent := ifcopenshell.util.element.get_aggregate(chain[-1]):
            chain.append(parent)
        assert [each.is_a() for each in chain] == ["IfcBuildingStorey", "IfcBuilding", "IfcSite", "IfcProject"]
        assert ifcopenshell.util.element.get_type(element).is_a() == f"{element.is_a()}Type"
        assert ifcopenshell.util.element.get_material(element).Category == "concrete"
    kinds = [ifcopenshell.util.element.get_predefined_type(each) for each in model.by_type("IfcFooting")]
    assert kinds == ["PILE_CAP"] * 12 + ["FOOTING_BEAM"] * 8


def test_each_section_has_its_volume_and_reaches_its_toe():
    model = model_of(every_section())
    for number, (name, (_, expected)) in enumerate(SECTIONS.items(), 1):
        pile = named(model, f"F-{number}")
        volume, centroid, low, high = solid(pile)
        assert volume == pytest.approx(expected, rel=0.003), name
        assert sets(pile)["Qto_PileBaseQuantities"]["NetVolume"] == pytest.approx(expected), name
        assert [*centroid[:2], low[2], high[2]] == near([2 * number - 2, 0, -10, 0]), name
    assert solid(named(model, "F-12"))[1][2] < -5.5, "the bell is at the toe"
    assert np.subtract(*solid(named(model, "F-8"))[:1:-1]).tolist() == near([0.4, 0.3, 10]), "the web lies along y"


@pytest.mark.parametrize("units", ["SI", "US"])
def test_a_turned_cap_and_its_raked_pile_stand_on_the_national_grid(units):
    x, y = 512_000, 4_181_000
    cap = {"x": f"{x} m", "y": f"{y} m", "rotation": "90 deg", "cut_off": "21.5 m"}
    corners = points([(-1, -1), (3, -1), (3, 0), (0, 0), (0, 1), (-1, 1)])
    data = job([(2, -0.5), (-0.5, 0.5)], [column(x=x, y=y)], pile={"length": "13 m", "shape": "square"}, cap=cap)
    data["cap_types"][0] |= {"outline": "drawn", "corners": corners, "embedment": "100 mm"}
    data["cap_types"][0]["piles"][0].append({"rake": 5 / 12, "direction": "0 deg"})
    model = model_of(data | {"units": units})
    volume, centroid, low, high = solid(named(model, "F"))
    # The L is a 4 × 1 bar about (1, -0.5) and a unit square about (-0.5, 0.5), and (u, v) turns to (-v, u).
    assert volume == near(5)
    assert centroid == near([x + 0.3, y + 0.7, 21.9])
    assert [*low, *high] == near([x - 1, y - 1, 21.4, x + 1, y + 3, 22.4])
    # The raked pile is the long side of a 5, 12, 13 triangle.
    volume, centroid, _, _ = solid(named(model, "F-1"))
    assert [volume, *centroid] == near([0.16 * 13, x + 0.5, y + 2 + 2.5, 21.5 - 6])
    pile, unit = sets(named(model, "F-1"))["PileGUI_Pile"], FT if units == "US" else 1
    assert [pile["ToeLevel"] * unit, pile["Rake"], pile["ToeDirection"]] == near([9.5, 5 / 12, PI / 2])


@pytest.mark.parametrize("stem", ["fotinos-style-building", "house-on-ground-beams", "raked-pier", "surveyed", "mixed"])
def test_numbers_levels_and_loads_are_those_of_the_pile_schedule(stem):
    data = surveyed() if stem == "surveyed" else every_section() if stem == "mixed" else example(stem)
    if stem == "mixed":
        data["soil_profiles"] = [{"name": "BH", "ground_level": "40 m", "layers": [{"bottom": "30 m", "soil": "sand"}]}]
        data["pile_types"][2] |= {"profile": "BH", "head_depth": "1.5 m"}
    results = results_of(data | {"units": "SI"})
    model, schedule = ifcopenshell.file.from_string(as_ifc(results).decode()), pile_schedule(results)
    piles = {each.Tag: each for each in model.by_type("IfcPile") if each.Tag}
    assert len(piles) == len(schedule.rows) > 3
    for row in (dict(zip((title for title, _ in schedule.head), row, strict=True)) for row in schedule.rows):
        pile = piles[str(row["No."])]
        own, loads = sets(pile)["PileGUI_Pile"], sets(pile).get("PileGUI_Loads", {})
        assert (pile.Name, ifcopenshell.util.element.get_type(pile).Name) == (row["Pile"], row["Type"])
        head = [row["x"], row["y"], row["Cut-off"]]
        assert list(pile.ObjectPlacement.RelativePlacement.Location.Coordinates) == near(head, 6e-4)
        assert [own["X"], own["Y"], own["CutOffLevel"], own.get("ToeLevel")] == near([*head, row["Toe"]], 6e-4)
        for title in ("Service compression", "Service tension", "Factored compression", "Factored tension"):
            assert loads.get(title.title().replace(" ", "")) == near(row[title], 0.06)


def test_surveyed_lost_and_remedial_piles_are_told_apart():
    model = model_of(surveyed())
    piles = {each.Name: (each.Tag, sets(each)["PileGUI_Pile"]["State"]) for each in model.by_type("IfcPile")}
    assert piles == {
        "F-1": ("1", "as driven"),
        "F-2": (None, "lost"),
        "F-3": ("2", "as designed"),
        "F-4": ("3", "as designed"),
        "F-5": ("4", "remedial"),
    }
    assert solid(named(model, "F-1"))[1] == near([-0.7, -0.8, -5])
    assert solid(lost := named(model, "F-2"))[1] == near([0.8, -0.75, -5])
    assert sets(lost)["Pset_PileCommon"]["LoadBearing"] is False
    assert "PileGUI_Loads" not in sets(lost)
    assert solid(named(model, "F"))[3][0] == near(2.4), "the cap grows to take the remedial pile"


def test_a_pile_with_no_length_is_a_stub_that_says_so():
    model = model_of(job())
    pile = named(model, "F-1")
    assert solid(pile)[2][2] == near(-1.2)
    assert "length is not given" in ifcopenshell.util.element.get_type(pile).Description
    assert not {"Length", "NetVolume"} & sets(pile)["Qto_PileBaseQuantities"].keys()
    assert "ToeLevel" not in sets(pile)["PileGUI_Pile"]


def test_a_beam_stops_at_its_caps_and_is_level_with_the_lower():
    flush = {"embedment": "0 mm"}
    caps = [support(name, x, piles=FOUR, cap_type=flush, N=500) for name, x in (("A", 0), ("B", 6), ("C", 12))]
    caps[2][1]["thickness"] = "900 mm"
    skew = support("D", 4, 8, piles=FOUR, cap_type=flush, N=500)
    model = model_of(site([*caps, skew], [beam("AC", "A", "C"), beam("AD", "A", "D", width=0.4)]))
    volume, _, low, high = solid(named(model, "AC"))
    assert [volume, *low, *high] == near([(12 - 4.2) * 0.4, 1.05, -0.25, 0.1, 10.95, 0.25, 0.9])
    assert sets(named(model, "AC"))["Qto_FootingBaseQuantities"]["Length"] == near(7.8)
    assert solid(named(model, "AD"))[0] == near((8 - 2.1) * math.sqrt(5) / 2 * 0.4 * 0.8)


def test_beams_that_meet_share_no_concrete_and_leave_no_gap():
    corners = [(0, 0), (6, 0), (6, 4), (0, 4)]
    ring = [piled(f"B{index}", corners[index - 1], corners[index], w=20) for index in range(4)]
    inner = [beam("Rib", (3, 0), (3, 4), width=1.0, depth=0.5), beam("Trimmer", (3, 2), (6, 2), depth=0.5)]
    model = model_of(site(beams=[*ring, *inner]))
    solids = {each.Name: solid(each) for each in model.by_type("IfcFooting")}
    assert sum(solids[f"B{index}"][0] for index in range(4)) == near((6.8 * 4.8 - 5.2 * 3.2) * 0.8)
    assert [solids["Rib"][0], solids["Trimmer"][0]] == near([3.2 * 1.0 * 0.5, 2.1 * 0.5 * 0.5])
    assert len({round(high[2], 6) for _, _, _, high in solids.values()}) == 1


@pytest.mark.parametrize(("units", "force", "stress"), [("SI", 1, 1000), ("US", KIP, PSI)])
def test_loads_verdict_and_material_are_in_the_files_own_units(units, force, stress):
    data = job(columns=[column(N="4400 kN", My="300 kN-m")]) | {"units": units}
    data["combinations"][1]["factors"] = {"D": 1.5}
    model = model_of(data)
    assert ifcopenshell.util.unit.calculate_unit_scale(model, "FORCEUNIT") == pytest.approx(1000 * force)
    assert ifcopenshell.util.unit.calculate_unit_scale(model, "PRESSUREUNIT") == pytest.approx(1000 * stress)
    cap, pile = sets(named(model, "F")), sets(named(model, "F-2"))
    assert pile["PileGUI_Loads"]["ServiceCompression"] * force == near(1100 + 300 / 3, 0.03)
    assert pile["PileGUI_Loads"]["FactoredCompression"] * force == near(1800, 0.03)
    assert cap["PileGUI_Loads"]["GreatestFactoredLoad"] * force == near(6600, 0.03)
    assert cap["PileGUI_Design"]["Verdict"] == pile["PileGUI_Pile"]["FoundationVerdict"] == "Fails"
    assert named(model, "F").Tag == cap["Pset_FootingCommon"]["Reference"] == "T"
    concrete = ifcopenshell.util.element.get_material(named(model, "F"))
    assert sets(concrete)["Pset_MaterialConcrete"]["CompressiveStrength"] * stress == pytest.approx(30e3)


def test_a_beam_has_its_forces():
    model = model_of(site(beams=[piled("B", (0, 0), (4, 0), spacing=4, w=30, restraint="tie beam")]))
    assert sets(named(model, "B"))["PileGUI_Loads"]["GreatestServiceLoad"] == near(120)
    assert sets(named(model, "B"))["PileGUI_Loads"]["GoverningSaggingMoment"] == pytest.approx(30 * 4**2 / 8, rel=0.01)


def test_guids_last_through_edits_and_differ_between_jobs():
    def guids(data, number):
        model = model_of(data | {"title_block": {"job_number": number}})
        return {each.Name: each.GlobalId for each in model.by_type("IfcElement")}

    first = guids(site([support("A", 0, piles=FOUR, N=500)]), "J1")
    edited = site([support("New", 9, N=100), support("A", 1, piles=FOUR, N=900)], title="Renamed", units="US")
    assert first.items() <= guids(edited, "J1").items()
    assert not set(first.values()) & set(guids(edited, "J2").values())


def test_users_text_comes_back_as_it_was_typed():
    model = model_of(data := everything())
    (project,) = model.by_type("IfcProject")
    assert (project.Name, project.Description) == (NASTY, data["notes"])
    assert named(model, NASTY).is_a("IfcFooting")
    assert named(model, f"{NASTY}-1").is_a("IfcPile")


def test_an_export_that_is_stopped_gives_nothing():
    assert as_ifc(results_of(job()), lambda _: False) == b""


def test_north_is_clockwise_from_the_sites_y_axis():
    model = model_of(job() | {"drawings": {"north": "30 deg"}})
    (context,) = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    assert list(context.TrueNorth.DirectionRatios) == near([0.5, math.sqrt(3) / 2])
