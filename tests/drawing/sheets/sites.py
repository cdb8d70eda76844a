"""Jobs that are awkward to draw."""

import cmath
import math

from pilegui.model.patterns import grid
from tests.support import column, job, points


def building(across, up, bay=(7.2, 6.0), origin=(0, 0), turn=0, **options):
    """Four-pile caps on a grid of columns, which may be turned on the site. Coordinates are typed to the millimetre."""
    data = job(grid(2, 2, 1.2, 1.2), pile={"length": "14 m"}, **options)
    data["columns"], data["caps"] = [], []
    for row in range(up):
        for place in range(across):
            at = complex(*origin) + complex(place * bay[0], row * bay[1]) * cmath.rect(1, math.radians(turn))
            name = f"C{len(data['caps']) + 1}"
            data["columns"].append(column(name, round(at.real, 3), round(at.imag, 3), N="2000 kN"))
            data["caps"].append({"name": f"F{name[1:]}", "type": "T", "columns": [name], "rotation": f"{turn} deg"})
    return data


def awkward_site():
    """On a national grid and turned by 23°, with a stray column, an offset cap, a skew one, and a survey."""
    east, north = 531204.5, 181377.25
    data = building(4, 3, origin=(east, north), turn=23, settings={"cut_off": "31.5 m", "pile_tolerance": "75 mm"})
    along = cmath.rect(1, math.radians(23))

    def on_site(x, y):
        at = complex(east, north) + complex(x, y) * along
        return round(at.real, 3), round(at.imag, 3)

    data["columns"][5] = column("C6", *on_site(7.2 + 0.9, 6 - 0.65), N="2000 kN")
    (x, y), caps = points([on_site(0.15, 12)])[0], data["caps"]
    caps[8] |= {"x": x, "y": y}
    caps[6] |= {"rotation": "53 deg", "cut_off": "30.2 m"}
    driven = [on_site(21.6 + x + 0.04, y - 0.06) for x, y in grid(2, 2, 1.2, 1.2)]
    caps[3] |= {"as_driven": points(driven), "lost": [2], "remedial": points([on_site(21.6 + 1.7, -0.9)])}
    beam = {"width": "400 mm", "depth": "600 mm", "fc": "30 MPa", "fy": "420 MPa"}
    data["beams"] = [
        {"name": "B1", "start": "F1", "end": "F2", **beam},
        {"name": "B2", "start": "F2", "end": "F6", **beam},
    ]
    data["boundary"] = points([on_site(*each) for each in ((-2.5, -3), (26, -3), (26, 15), (-2.5, 17))])
    data["drawings"] = {"north": "10 deg", "datum": "Ordnance Datum", "number": "2041-S-100", "notes": "Dig with care."}
    data["title_block"] = {
        "company": "Example Consulting Engineers",
        "job_number": "2041",
        "revision": "B",
        "author": "AB",
    }
    return data | {"title": "Wharf Road offices"}
