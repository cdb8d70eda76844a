"""A job for each kind of cage."""

from functools import cache

from tests.beam_support import beam, piled, site, support
from tests.oracle.frames import document_of, random_frame
from tests.oracle.generate import generate
from tests.oracle.project import as_document
from tests.support import column, example, job, points, results_of

EC2, ACI = "EN 1992-1-1:2004", "ACI 318-19"
FOUR = [(-0.6, -0.6), (0.6, -0.6), (0.6, 0.6), (-0.6, 0.6)]
THREE = [(-0.75, -0.433), (0.75, -0.433), (0, 0.866)]


def cap(piles=FOUR, code=EC2, columns=None, **cap_type):
    """Its effective depth follows from its covers."""
    data = job(piles, columns, code, **{"fy": "500 MPa" if code == EC2 else "60 ksi", "edge": "450 mm", **cap_type})
    if "effective_depth" not in cap_type:
        del data["cap_types"][0]["effective_depth"]
    return data | {"units": "SI" if code == EC2 else "US"}


def _ell(code):
    piles = [(0, 0), (1.5, 0), (3, 0), (0, 1.5), (0, 3)]
    corners = points([(-0.6, -0.6), (3.6, -0.6), (3.6, 0.6), (0.6, 0.6), (0.6, 3.6), (-0.6, 3.6)])
    columns = [column("C1", N="700 kN"), column("C2", x=2.2, N="900 kN"), column("C3", y=2.2, N="900 kN")]
    return cap(piles, code, columns, outline="drawn", corners=corners, side_bars="3 T12" if code == EC2 else "3 #4")


def _uplift(code):
    pile = {"material": "cast-in-place", "fc": "30 MPa", "fy": "500 MPa", "length": "15 m", "width": "450 mm"}
    pile |= {"bars": "6 T16" if code == EC2 else "6 #5", "allowable_tension": "400 kN"}
    return cap(code=code, columns=[column(N="400 kN", My="600 kN-m")], pile=pile)


def _linked(code):
    links = {"bar": "T12" if code == EC2 else "#4", "spacing_x": "300 mm", "spacing_y": "300 mm"}
    return cap([(x, y) for x in (-1.5, 1.5) for y in (-0.6, 0.6)], code, links=links, thickness="800 mm")


def _frame(code):
    """Two beams in line, one at a kink, a corner and a tee."""
    corners = [(0, 0), (6, 0), (12, 0), (16, 2), (16, 7)]
    beams = [piled(f"G{n}", corners[n], corners[n + 1], w=40, width=0.7, depth=0.6) for n in range(4)]
    return site(beams=[*beams, piled("G4", (3, 0), (3, 5), w=30, width=0.7, depth=0.6)], code=code)


def _through(code):
    """A beam that passes through one cap and ends in two others."""
    supports = [support(name, x, N=400) for name, x in (("A", 0), ("B", 7), ("C", 14))]
    return site(supports, [beam("GB", "A", "C", 0.4, 0.7, loads=[{"case": "D", "w": "60 kN/m"}])], code)


def _wall(code):
    wall = {"name": "W", "start": ["0 m", "0 m"], "end": ["20 m", "0 m"], "pile_type": "P", "spacing": "2 m"}
    wall |= {"stagger": "400 mm", "width": "1200 mm", "depth": "800 mm", "fc": "30 MPa", "fy": "420 MPa"}
    return site(code=code, walls=[wall | {"loads": {"D": {"w": "300 kN/m"}}}])


_MAKERS = {
    "square": lambda code: cap(code=code),
    "bands": lambda code: cap(THREE, code, outline="chamfered", bar_layout="triangular", method="truss"),
    "tapering": lambda code: cap(THREE, code, outline="chamfered", bar_ends="hooked", side_bars="3 T12"),
    "ell": _ell,
    "uplift": _uplift,
    "linked": _linked,
    "frame": _frame,
    "through": _through,
    "wall": _wall,
}
_EXAMPLES = ("first-cap", "lift-core", "tank-base", "boundary-strap", "house-on-ground-beams")
KINDS = [*(f"{kind}/{system}" for kind in _MAKERS for system in ("SI", "US")), *_EXAMPLES]
KINDS += ["cap 1", "cap 4", "cap 14", "frame 0", "frame 1"]


@cache
def results_for(kind):
    """A kind of `KINDS`, or one of the oracle's random jobs, as “cap 7” or “frame 3”."""
    name, _, system = kind.partition("/")
    if " " in kind:
        noun, number = kind.split()
        data = as_document(generate(1, int(number))) if noun == "cap" else document_of(random_frame(int(number)))
        return results_of({key: value for key, value in data.items() if key != "format"})
    if not system:
        return results_of(example(name))
    return results_of(_MAKERS[name](EC2 if system == "SI" else ACI) | {"units": system})
