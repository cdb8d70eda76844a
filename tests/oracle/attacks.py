"""Every attack on a cap that the program has passed."""

from tests.oracle.cap import Cap
from tests.oracle.dowels import attack_dowels
from tests.oracle.project import only_cap
from tests.oracle.punching import attack_punching
from tests.oracle.shear import attack_shear_planes
from tests.oracle.statics import Forces, attack_pile_loads, attack_reactions, attack_stability
from tests.oracle.steel import layers_of
from tests.oracle.yield_lines import attack_yield_lines


def attack(project, results):
    """The worst blow of each attack."""
    cap, reported = Cap(project), only_cap(results)
    forces, layers = Forces(cap), layers_of(cap, reported)
    return [
        attack_reactions(cap, forces, reported),
        attack_stability(cap, forces),
        attack_pile_loads(cap, forces),
        *attack_dowels(cap, forces, reported),
        *attack_yield_lines(cap, forces, layers),
        *attack_shear_planes(cap, forces, layers),
        *attack_punching(cap, forces, layers),
    ]
