"""The placements and bodies of an IFC file."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

from pilegui.calc.building.pile_shapes import Part, Profile, parts_of
from pilegui.calc.formula.expression import Array
from pilegui.calc.pile.section import circle_points, h_plates
from pilegui.files.exports.ifc_step import DERIVED, StepFile, Token, enum
from pilegui.model.piles import PileType

_ROUND_SIDES = 64
"""Of a round pile that tapers or has a bell. A polygon of this many sides has 99.8 % of its circle's area."""
_AREA = enum("AREA")


class Shapes:
    def __init__(self, file: StepFile, unit: float, north: float | None) -> None:
        """`unit` is the file's unit of length in metres, and `north` is in degrees clockwise from the site's y axis."""
        self._file, self._unit = file, unit
        self._origin = self._axes((0, 0, 0))
        compass = None
        if north is not None:
            compass = self._direction((math.sin(math.radians(north)), math.cos(math.radians(north))))
        self.context = file.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._origin, compass)
        self._body = file.new(
            "IfcGeometricRepresentationSubContext",
            *("Body", "Model", *[DERIVED] * 4, self.context, None, enum("MODEL_VIEW"), None),
        )

    def placement(self, within: Token | None, at: ArrayLike = (0, 0, 0), frame: Array | None = None) -> Token:
        """The rows of `frame` are the object's own x, y and z axes."""
        return self._file.new("IfcLocalPlacement", within, self._axes(at, frame))

    def pile_map(self, pile: PileType) -> Token:
        """The body that all the piles of a type share. Its head is at the origin, and its toe is down the z axis."""
        parts = parts_of(pile)
        if all(part.is_prism for part in parts):
            items = [
                self._extrusion(self._profile(part.upper, pile), -part.end, part.end - part.start) for part in parts
            ]
            body = self._representation("SweptSolid", items)
        else:
            # Few programs read a tapered extrusion, and all read facets.
            body = self._representation("Tessellation", [self._facets(part) for part in parts])
        return self._file.new("IfcRepresentationMap", self._origin, body)

    def mapped(self, source: Token) -> Token:
        unmoved = self._file.shared(
            "IfcCartesianTransformationOperator3D", None, None, self._point((0, 0, 0)), 1.0, None
        )
        return self._product_shape("MappedRepresentation", [self._file.new("IfcMappedItem", source, unmoved)])

    def prisms(self, plans: Sequence[shapely.Polygon], depth: float) -> Token | None:
        """A body that rises from the origin's level."""
        items = []
        for plan in (shapely.geometry.polygon.orient(each) for each in plans):
            outer, *holes = (self._loop(np.array(ring.coords[:-1])) for ring in (plan.exterior, *plan.interiors))
            items.append(self._extrusion(self._enclosed(outer, holes), 0.0, depth))
        return self._product_shape("SweptSolid", items) if items else None

    def _product_shape(self, kind: str, items: list[Token]) -> Token:
        return self._file.new("IfcProductDefinitionShape", None, None, [self._representation(kind, items)])

    def _representation(self, kind: str, items: list[Token]) -> Token:
        return self._file.new("IfcShapeRepresentation", self._body, "Body", kind, items)

    def _extrusion(self, profile: Token, level: float, height: float) -> Token:
        base, up = self._axes((0, 0, level)), self._direction((0, 0, 1))
        return self._file.new("IfcExtrudedAreaSolid", profile, base, up, height / self._unit)

    def _profile(self, profile: Profile, pile: PileType) -> Token:
        file, width, bore = self._file, profile.width / self._unit, profile.bore / self._unit
        centre = file.shared("IfcAxis2Placement2D", self._point((0, 0)), None)
        common = (_AREA, pile.name, centre)
        if profile.corners is None and bore:
            return file.new("IfcCircleHollowProfileDef", *common, width / 2, (width - bore) / 2)
        if profile.corners is None:
            return file.new("IfcCircleProfileDef", *common, width / 2)
        if profile.shape == "H":
            depth, flange, web = (each / self._unit for each in h_plates(pile))
            return file.new("IfcIShapeProfileDef", *common, width, depth, web, flange, None, None, None)
        if profile.shape == "square" and not bore:
            return file.new("IfcRectangleProfileDef", *common, *self._scaled(np.ptp(profile.corners, axis=0)))
        holes = [file.new("IfcCircle", centre, bore / 2)] if bore else []
        return self._enclosed(self._loop(profile.corners), holes, pile.name)

    def _enclosed(self, outer: Token, holes: list[Token], name: str | None = None) -> Token:
        if holes:
            return self._file.shared("IfcArbitraryProfileDefWithVoids", _AREA, name, outer, holes)
        return self._file.shared("IfcArbitraryClosedProfileDef", _AREA, name, outer)

    def _loop(self, corners: Array) -> Token:
        points = [self._point(corner) for corner in corners]
        return self._file.shared("IfcPolyline", [*points, points[0]])

    def _facets(self, part: Part) -> Token:
        """Each face runs anticlockwise as seen from outside the material."""
        file, points, rings, faces = self._file, list[list[float]](), list[list[int]](), list[Token]()
        ends = ((part.upper, -part.start), (part.lower, -part.end))
        loops = [(profile.outline(_ROUND_SIDES), level) for profile, level in ends]
        loops += [(circle_points(each.bore / 2, _ROUND_SIDES)[::-1], level) for each, level in ends if each.bore]
        for corners, level in loops:
            rings.append(list(range(len(points) + 1, len(points) + len(corners) + 1)))
            points += [self._scaled((x, y, level)) for x, y in corners]
        uppers, lowers = rings[::2], rings[1::2]
        for upper, lower in zip(uppers, lowers, strict=True):
            sides = ([lower[index - 1], lower[index], upper[index], upper[index - 1]] for index in range(len(upper)))
            faces += [file.new("IfcIndexedPolygonalFace", side) for side in sides]
        for outer, *holes in (uppers, [ring[::-1] for ring in lowers]):
            if holes:
                faces.append(file.new("IfcIndexedPolygonalFaceWithVoids", outer, holes))
            else:
                faces.append(file.new("IfcIndexedPolygonalFace", outer))
        return file.new("IfcPolygonalFaceSet", file.new("IfcCartesianPointList3D", points), True, faces, None)

    def _axes(self, at: ArrayLike, frame: Array | None = None) -> Token:
        z, x = (None, None) if frame is None else (self._direction(frame[2]), self._direction(frame[0]))
        return self._file.shared("IfcAxis2Placement3D", self._point(at), z, x)

    def _point(self, at: ArrayLike) -> Token:
        return self._file.shared("IfcCartesianPoint", self._scaled(at))

    def _direction(self, along: ArrayLike) -> Token:
        return self._file.shared("IfcDirection", np.asarray(along, dtype=float).tolist())

    def _scaled(self, lengths: ArrayLike) -> list[float]:
        scaled: list[float] = (np.asarray(lengths) / self._unit).tolist()
        return scaled
