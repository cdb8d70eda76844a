"""What the three-dimensional view shows at each pixel, against rays that are cast at the same solids."""

import numpy as np
import pytest

from pilegui.drawing.palette import LIGHT
from pilegui.drawing.solid_view.backdrop import block_of
from pilegui.drawing.solid_view.camera import Camera
from pilegui.drawing.solid_view.raster import rasterise
from pilegui.drawing.solid_view.scene import Scene
from pilegui.drawing.solid_view.shading import Paints
from tests.support import column, job, points, results_of

SIZE = 120
LAYERS = [{"bottom": "4 m", "soil": "clay"}, {"bottom": "30 m", "soil": "sand"}]


def tangle():
    """An L-shaped cap under a hollow core, on two square piles that are raked past each other."""
    core = column(x=0, y=0, size="1.2 m") | {"shape": "core", "core_wall": "200 mm"}
    corners = points([(-1, -1), (4, -1), (4, 1), (1, 1), (1, 3), (-1, 3)])
    data = job([(0, -0.5), (3, 0.5)], [core], pile={"shape": "square", "length": "6.5 m"}, embedment="100 mm")
    data["cap_types"][0] |= {"outline": "drawn", "corners": corners}
    for pile, direction in zip(data["cap_types"][0]["piles"], (0, 180), strict=True):
        pile.append({"rake": 5 / 12, "direction": f"{direction} deg"})
    return Scene(results_of(data))


def boxes():
    """The same solids as boxes: the owner, a point, the box's own axes, and its corners from that point."""
    upright, cos, sin = np.eye(3), 12 / 13, 5 / 13
    cap = [((-1, -1, -0.1), (4, 1, 0.9)), ((-1, 1, -0.1), (1, 3, 0.9))]
    walls = [(-0.6, -0.6, -0.4, 0.6), (0.4, -0.6, 0.6, 0.6), (-0.6, -0.6, 0.6, -0.4), (-0.6, 0.4, 0.6, 0.6)]
    found = [(0, (0, 0, 0), upright, low, high) for low, high in cap]
    found += [(1, (0, 0, 0), upright, (x0, y0, 0.9), (x1, y1, 1.9)) for x0, y0, x1, y1 in walls]
    for owner, head, lean in ((2, (0, -0.5, 0), sin), (3, (3, 0.5, 0), -sin)):
        axes = np.array([(cos, 0, lean), (0, 1, 0), (-lean, 0, cos)])
        found.append((owner, head, axes, (-0.2, -0.2, -6.5), (0.2, 0.2, 0)))
    return found


def cast(starts, towards):
    """For rays that run to the eye, the owner that each leaves last, and how far along it does so."""
    owners, furthest = np.full(len(starts), -1), np.full(len(starts), -np.inf)
    for owner, origin, axes, low, high in boxes():
        own, along = (starts - origin) @ axes.T, axes @ towards + 1e-13
        cuts = np.stack(((low - own) / along, (high - own) / along))
        enter, leave = cuts.min(axis=0).max(axis=1), cuts.max(axis=0).min(axis=1)
        wins = (enter < leave) & (leave > furthest)
        owners[wins], furthest[wins] = owner, leave[wins]
    return owners, furthest


@pytest.mark.parametrize("zoom", [1, 4])
@pytest.mark.parametrize("angles", [(-35, 24), (140, 50), (75, -30), (200, -70), (0, 0), (90, 0), (0, 90), (33, 0.01)])
def test_each_pixel_shows_the_nearest_solid(angles, zoom):
    scene = tangle()
    camera = Camera(*angles).fitted(scene.mesh(8).points, (1.3, 2.1, SIZE - 3, SIZE - 1)).zoomed(zoom, (55.2, 30.7))
    frame = rasterise(scene.mesh(8), camera, SIZE, SIZE, 1)
    columns, rows = (each.ravel() for each in np.indices((SIZE, SIZE)))
    starts = camera.on_site(np.column_stack((columns + 0.5, rows + 0.5, 0 * rows)))
    expected, distances = cast(starts, camera.axes[2])
    seen = expected >= 0
    assert seen.sum() > 500
    assert np.append(frame.mesh.owners, -1)[frame.faces.ravel()].tolist() == expected.tolist()
    hit = starts[seen] + distances[seen, None] * camera.axes[2]
    assert abs(frame.points(columns[seen], rows[seen]) - hit).max() < 1e-5


def test_the_presets_are_not_mirrored():
    def seen(azimuth, elevation):
        return Camera(azimuth, elevation).project(np.eye(3)).round(9).tolist()

    right, up, towards, away = [1, 0, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]
    assert seen(0, 90) == [right, up, towards]
    assert seen(0, 0) == [right, away, up]
    assert seen(90, 0) == [towards, right, up]


def test_a_view_that_is_panned_off_everything_is_clear():
    scene = tangle()
    frame = rasterise(scene.mesh(8), Camera(anchor=(5000, 0)), SIZE, SIZE, 2)
    assert not Paints(scene, LIGHT).image(frame, [0], by_strata=True).any()
    assert frame.hit(10, 10, 3) is None


def in_ground(profile, cap=None):
    data = job(pile={"length": "10 m", "head_depth": "1.5 m", "profile": "BH"}, cap=cap)
    return Scene(
        results_of(data | {"soil_profiles": [{"name": "BH", "water_depth": "2 m", "layers": LAYERS, **profile}]})
    )


@pytest.mark.parametrize(
    ("profile", "cap", "ground"),
    [({}, {}, 0), ({"ground_level": "30 m"}, {}, 30), ({}, {"cut_off": "20 m"}, 21.5)],
)
def test_the_strata_are_on_the_datum_of_the_piles(profile, cap, ground):
    scene = in_ground(profile, cap)
    block = block_of(scene, scene.main_profile)
    assert (block.ground, block.water, next(block.strata)) == (ground, ground - 2, (ground, ground - 4, "clay"))
    assert block.base < scene.foundations[0].piles[0].toe_level == ground - 11.5


def test_a_pile_takes_the_colours_of_the_layers_that_it_passes():
    scene = in_ground({"ground_level": "30 m"})
    camera = Camera(0, 0, 30, (0.75, 0, 30), (50, 0))
    pixels = Paints(scene, LIGHT).image(rasterise(scene.mesh(24), camera, 100, 400, 1), [], by_strata=True)

    def hue(colour):
        return (colour >> 8 & 255) / (colour >> 16 & 255)

    for depth, soil in ((3.9, "clay"), (4.1, "sand")):
        assert hue(int(pixels[int(depth * 30), 52])) == pytest.approx(hue(int(LIGHT[soil][1:], 16)), abs=0.015)


def test_a_borehole_on_another_grid_does_not_shrink_the_picture():
    near, far = (in_ground({"x": f"{x} m", "y": "0 m"}) for x in (8, 530_000))
    assert [each.ink for each in near.things if each.kind in ("layer", "water")] == ["clay", "sand", "water"]
    assert near.high[0] > 8 > far.high[0]
