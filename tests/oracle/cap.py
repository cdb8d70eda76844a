"""The one cap of a generated project, in the cap's own axes, as the manual and the contract describe it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from tests.oracle.combinations import HIGH_WATER, combinations_of
from tests.oracle.project import COMPONENTS, EC2

INCH = 0.0254
PSI = 6.894757


def turned(points, degrees):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.asarray(points, float) @ np.array([[c, s], [-s, c]])


def box_corners(a, b):
    return np.array([(-a, -b), (a, -b), (a, b), (-a, b)]) / 2


def in_one_row(piles):
    """One pile counts as a row."""
    return np.linalg.matrix_rank(np.subtract(piles, piles[0]), tol=1e-3) < 2


@dataclass(frozen=True)
class Footprint:
    """Where a column or a pile meets the cap: a polygon, or a point with a radius."""

    centre: np.ndarray
    corners: np.ndarray
    radius: float = 0.0

    @classmethod
    def of(cls, centre, sides, is_round, rotation=0.0):
        if is_round:
            return cls(centre, np.tile(centre, (4, 1)), min(sides) / 2)
        return cls(centre, centre + turned(box_corners(*sides), rotation))

    def grown(self, distance=0.0):
        """With rounded corners."""
        if self.radius:
            return shapely.Point(self.centre).buffer(self.radius + distance)
        return shapely.Polygon(self.corners).buffer(distance)


def outline_of(cap_type):
    piles, edge = np.array(cap_type["piles"], float), cap_type["edge"]
    match cap_type.get("outline", "rectangle"):
        case "rectangle":
            shape = shapely.box(*(piles.min(0) - edge), *(piles.max(0) + edge))
        case "chamfered":
            shape = shapely.multipoints((piles[:, None] + box_corners(2 * edge, 2 * edge)).reshape(-1, 2)).convex_hull
        case "convex":
            # A sharp corner is cut off at one and a half edge distances. The attack on the plan's area confirms this.
            hull = shapely.multipoints(piles).convex_hull.simplify(1e-6)
            shape = hull.buffer(edge, cap_style="square", join_style="mitre", mitre_limit=1.5)
        case _:
            shape = shapely.Polygon(cap_type["corners"])
    return shapely.geometry.polygon.orient(shape.simplify(1e-7))


def _sides(column):
    """ACI 13.2.7.1 puts a steel column's face halfway to the edge of its base plate."""
    return np.add(column["size"], column.get("plate", column["size"])) / 2


class Cap:
    """Loads are arrays over combinations, then columns. Horizontal forces and moments are pairs along x and y."""

    def __init__(self, project):
        (placed,), (self.type,), (self.pile_type,) = project["caps"], project["cap_types"], project["pile_types"]
        self.code, self.settings = project["code"], project.get("settings", {})
        self.is_eurocode = self.code == EC2
        self.thickness, self.fc, self.fy = (self.type[key] for key in ("thickness", "fc", "fy"))
        self.restrained = placed.get("restraint", "none") != "none"
        self.surveyed = bool(placed.get("as_driven"))
        self.tolerance = self.settings.get("pile_tolerance", 0.075 if self.is_eurocode else 3 * INCH)
        self.outline = outline_of(self.type)
        self.corners = np.array(self.outline.exterior.coords[:-1])
        self.combinations = combinations_of(project)
        self.is_strength = np.array([combination["kind"] == "strength" for combination in self.combinations])
        self._place(project["columns"], placed)
        self._load(project, placed)

    def _place(self, columns, placed):
        origin, rotation = np.array([placed["x"], placed["y"]]), placed.get("rotation", 0.0)
        self.piles = turned(placed["as_driven"] - origin, -rotation) if self.surveyed else np.array(self.type["piles"])
        self.piles = np.delete(self.piles, [number - 1 for number in placed.get("lost", [])], 0)
        self.pile_width, is_round = self.pile_type["width"], self.pile_type["shape"] == "round"
        self.pile_footprints = [Footprint.of(pile, [self.pile_width] * 2, is_round) for pile in self.piles]
        self.columns = turned([(column["x"], column["y"]) for column in columns] - origin, -rotation)
        self.column_names = [column["name"] for column in columns]
        self.column_footprints = [
            Footprint.of(centre, _sides(column), column.get("shape") == "round", column.get("rotation", 0) - rotation)
            for centre, column in zip(self.columns, columns, strict=True)
        ]
        self.footprints = self.pile_footprints + self.column_footprints
        self.points = np.vstack([self.piles, self.columns])

    def _load(self, project, placed):
        cases = [case["name"] for case in project["load_cases"]]
        factors = np.array([[each["factors"].get(case, 0.0) for case in cases] for each in self.combinations])
        by_case = [
            [[column["loads"].get(case, {}).get(key, 0.0) for key in COMPONENTS] for column in project["columns"]]
            for case in cases
        ]
        loads = np.einsum("kc,cjf->kjf", factors, np.array(by_case))
        rotation = placed.get("rotation", 0.0)
        self.axial, self.torque = loads[..., 0], loads[..., 5]
        self.horizontal = turned(loads[..., 1:3], -rotation)
        # The pair (My, −Mx) points to the side that the moment presses down.
        self.tipping = turned(np.stack([loads[..., 4], -loads[..., 3]], -1), -rotation)

        unit_weight = self.settings.get("concrete_unit_weight", 25.0 if self.is_eurocode else 23.5631196)
        dead = unit_weight * self.thickness + placed.get("fill_depth", 0) * placed.get("fill_unit_weight", 0)
        kinds = [case["kind"] for case in project["load_cases"]]
        self.pressure = factors[:, kinds.index("dead")] * dead
        if "surcharge" in placed:
            self.pressure += factors[:, kinds.index("live")] * placed["surcharge"]
        if "water_height" in placed:
            # The manual's factor on buoyancy is 1 in service, and 1.35 or 1.6 at strength.
            factor = np.where(self.is_strength, 1.35 if self.is_eurocode else 1.6, 1.0)
            is_wet = [each["name"].endswith(HIGH_WATER) for each in self.combinations]
            # Water that stands higher than the cap and its fill weighs on them as much as it lifts them.
            submerged = min(placed["water_height"], self.thickness + placed.get("fill_depth", 0))
            self.pressure -= factor * is_wet * 9.81 * submerged

    def spans(self, normals):
        """The least and the greatest reach of each pile and column along each normal."""
        along = np.einsum("pcx,kx->kpc", np.array([each.corners for each in self.footprints]), normals)
        radii = np.array([each.radius for each in self.footprints])
        return along.min(-1) - radii, along.max(-1) + radii
