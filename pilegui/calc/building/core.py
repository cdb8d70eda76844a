"""A hollow core, as the short lengths of wall through which it presses on its cap."""

import math

import numpy as np

from pilegui.calc.cap.geometry.layout import turning
from pilegui.model.loads import Column, Load

PIECES_PER_WALL = 3


def as_columns(column: Column) -> list[Column]:
    """A hollow core as short, solid columns along its walls. Any other column is returned whole.

    Plane sections stay plane, so the pieces share the load by area, and the moments by area and position.
    """
    if column.shape != "core" or column.size is None:
        return [column]
    size, wall = np.array(column.size), column.wall_thickness
    if column.is_solid_core:
        return [column.model_copy(update={"shape": "rectangle", "core_wall": None})]
    steps = (np.arange(PIECES_PER_WALL) + 0.5) / PIECES_PER_WALL - 0.5
    half, inner = (size - wall) / 2, size[1] - 2 * wall
    pieces = [
        ((step * size[0], side * half[1]), (size[0] / PIECES_PER_WALL, wall)) for side in (-1, 1) for step in steps
    ]
    pieces += [((side * half[0], step * inner), (wall, inner / PIECES_PER_WALL)) for side in (-1, 1) for step in steps]
    arms = np.array([place for place, _ in pieces]) @ turning(column.rotation or 0.0)
    shares = np.array([math.prod(sides) for _, sides in pieces])
    shares /= shares.sum()
    per_moment = shares[:, None] * arms @ np.linalg.inv((shares[:, None] * arms).T @ arms)

    def part(load: Load, index: int) -> Load:
        n, hx, hy, mx, my, mz = load.components
        share = float(shares[index])
        axial = n * share + float(per_moment[index] @ (my, -mx))
        return Load.model_construct(N=axial, Hx=hx * share, Hy=hy * share, Mx=None, My=None, Mz=mz * share)

    return [
        column.model_copy(
            update={
                "name": f"{column.name}.{index + 1}",
                "x": column.x + float(arms[index, 0]),
                "y": column.y + float(arms[index, 1]),
                "size": tuple(map(float, sides)),
                "shape": "rectangle",
                "core_wall": None,
                "plate": None,
                "dowels": None,
                "loads": {case: part(load, index) for case, load in column.loads.items()},
            }
        )
        for index, (_, sides) in enumerate(pieces)
    ]
