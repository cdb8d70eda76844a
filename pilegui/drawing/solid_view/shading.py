"""Colours what is seen: each face by its verdict and its slope, with a line where two surfaces meet."""

from collections.abc import Mapping

import numpy as np

from pilegui.calc.formula.expression import Array
from pilegui.drawing.solid_view.raster import Frame
from pilegui.drawing.solid_view.scene import LOST, Scene

_LIGHT = np.array((-0.45, -0.65, 0.61))
"""Towards the light, in the screen's axes: from the upper left, and in front."""
_OPAQUE = 0xFF000000


class Paints:
    """The colours of a scene's things in one theme, as red, green and blue."""

    def __init__(self, scene: Scene, inks: Mapping[str, str]) -> None:
        self._scene, self._inks = scene, inks
        names, index = np.unique([thing.ink for thing in scene.things], return_inverse=True)
        self._colours = np.array([self.pair(name) for name in names.tolist()])[index]
        profiles = {profile.name: number for number, profile in enumerate(scene.project.soil_profiles)}
        self._profiles = np.array(
            [profiles.get(thing.pile.pile.profile or "", -1) if thing.pile else -1 for thing in scene.things]
        )

    def pair(self, ink: str) -> tuple[Array, Array]:
        """The colour of a face, and that of its edges."""
        own = self._rgb(ink)
        if ink == LOST:
            return 0.7 * own + 0.3 * self._rgb("paper"), self._rgb("text")
        if ink == "not computed":
            return self._rgb("concrete"), own
        if f"{ink} fill" in self._inks:
            fill = self._rgb(f"{ink} fill")
            # A dark theme's fills need more of their ink to stand out from the strata.
            return fill + (own - fill) * (0.3 if fill.sum() > own.sum() else 0.5), own
        return own, self._rgb("water" if ink == "water" else "faint")

    def image(self, frame: Frame, selected: list[int], by_strata: bool) -> Array:
        """Pixels as 0xAARRGGBB, indexed by row, then column. They are clear where nothing is seen."""
        mesh, faces, colours = frame.mesh, frame.faces, self._colours.copy()
        # What is selected keeps some of its own colour, so that its verdict can still be told.
        colours[selected, 0] = 0.75 * colours[selected, 0] + 0.25 * self.pair("accent")[0]
        colours[selected, 1] = self._rgb("accent")
        light = 0.72 + 0.33 * (mesh.normals @ (_LIGHT @ frame.camera.axes)).clip(-0.2, 1)
        # The last entry of each table is for the samples that show no face.
        pixels = np.append(_packed(colours[mesh.owners, 0] * light[:, None]), np.uint32(0)).take(faces)
        if by_strata:
            self._colour_by_strata(pixels, frame, light)
        surfaces = np.append(mesh.surfaces, -1).astype(np.int32).take(faces)
        edge_colours, is_selected = _packed(colours[:, 1]), np.isin(np.arange(len(colours)), selected)
        flat, samples, height = pixels.ravel(), frame.samples.ravel(), faces.shape[1]
        for stride in (1, height):
            first = np.flatnonzero(surfaces.ravel()[:-stride] != surfaces.ravel()[stride:])
            first = first[(first + 1) % height > 0] if stride == 1 else first
            nearer = first + stride * (samples[first + stride] > samples[first])
            owners = mesh.owners[faces.ravel()[nearer]]
            flat[nearer] = edge_colours[owners]
            bold = first[is_selected[owners]]
            flat[np.concatenate((bold - stride, bold, bold + stride)).clip(0)] = _packed(self._rgb("accent")[None])
        return np.ascontiguousarray(pixels.T)

    def _colour_by_strata(self, pixels: Array, frame: Frame, light: Array) -> None:
        """Each pile takes the colours of the layers of its own borehole. Alternate layers are a little darker."""
        seen = np.append(self._profiles[frame.mesh.owners], -1).astype(np.int16).take(frame.faces)
        for number in np.unique(self._profiles[self._profiles >= 0]).tolist():
            profile, (columns, rows) = self._scene.project.soil_profiles[number], np.nonzero(seen == number)
            depths = self._scene.ground_level(profile) - frame.points(columns, rows)[:, 2]
            soils = [self._rgb(layer.soil) * (1.1 - 0.1 * (index % 2)) for index, layer in enumerate(profile.layers)]
            colours = np.array([self._rgb("paper"), *soils, self._rgb("paper")])
            layers = np.searchsorted([0.0, *(layer.bottom for layer in profile.layers)], depths)
            pixels[columns, rows] = _packed(colours[layers] * light[frame.faces[columns, rows], None])

    def _rgb(self, ink: str) -> Array:
        return np.array(list(bytes.fromhex(self._inks[ink][1:])), dtype=float)


def _packed(colours: Array) -> Array:
    red, green, blue = colours.clip(0, 255).astype(np.uint32).T
    return np.asarray(red << 16 | green << 8 | blue | np.uint32(_OPAQUE))
