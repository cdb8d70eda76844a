"""p-multipliers: how much of a lone pile's soil reaction is left to a pile in a group."""

import numpy as np

from pilegui.calc.formula.expression import Array

_SPACINGS = (0, 3, 5, 8)
_BY_ROW = ((0, 0.8, 1, 1), (0, 0.4, 0.85, 1), (0, 0.3, 0.7, 1))
"""AASHTO's multipliers at 3 and 5 widths for the first, second and later rows, taken to 0 at 0 and 1 at 8 widths."""
_CONE = 0.7
"""The cosine of a little over 45°. A pile within that angle of the load's direction stands ahead."""


def p_multipliers(piles: Array, gaps: Array, width: float, shear: Array) -> Array:
    """Gives the multipliers, indexed by combination, then pile. With no shear to give a direction, all piles trail."""
    size = np.hypot(*shear.T)
    along = shear / np.maximum(size, 1e-9)[:, None] @ piles.T
    ahead = (along[:, None] - along[:, :, None] > _CONE * gaps) & (gaps < _SPACINGS[-1] * width)
    shaded = ahead.any(axis=2)
    nearest, behind = gaps.min(axis=1) / width, np.where(ahead, gaps, np.inf).min(axis=2) / width
    first, second, later = _BY_ROW
    trailing = np.where(
        (ahead & shaded[:, None]).any(axis=2), np.interp(behind, _SPACINGS, later), np.interp(behind, _SPACINGS, second)
    )
    directed = np.minimum(np.interp(nearest, _SPACINGS, first), trailing)
    return np.asarray(np.where(size[:, None] > 1e-6, directed, np.interp(nearest, _SPACINGS, later)))
