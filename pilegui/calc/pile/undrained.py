"""A layer's undrained strength, as buckling, axial resistance and lateral load all read it."""

import numpy as np
from numpy.typing import ArrayLike

from pilegui.calc.formula.expression import Array
from pilegui.model.soil import Layer, SoilProfile


def is_cohesive(layer: Layer) -> bool:
    """Says whether the undrained strength is all that holds a pile sideways in this layer."""
    return layer.soil == "clay" or (layer.soil == "silt" and not layer.phi)


def strength_at(profile: SoilProfile, index: int, depths: ArrayLike) -> Array:
    """Gives a layer's undrained strength at each depth. It may vary through the layer, and is zero if not typed."""
    layer = profile.layers[index]
    ends = (0, 0) if layer.su is None else (layer.su, layer.su if layer.su_bottom is None else layer.su_bottom)
    return np.asarray(np.interp(np.asarray(depths, dtype=float), (profile.tops[index], layer.bottom), ends))
