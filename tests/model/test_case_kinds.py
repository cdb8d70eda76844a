import pytest

from pilegui.model.case_kinds import kind_from_name

NAMES = {
    "dead": ["D", "DL", "Dead", "G", "Gk", "SDL", "SuperDead", "Self-weight", "Superimposed dead", "Roof dead", "1 DL"],
    "live": ["L", "L2", "LL", "Q", "Imposed", "Live storage", "Service live", "Nutzlast", "Live (non-reducible)"],
    "roof live": ["Lr", "Roof live", "LiveRoof"],
    "snow": ["S", "Snow drift", "Roof snow", "Schnee"],
    "rain": ["Rain"],
    "wind": ["W", "w2", "Wx", "W+X", "W-Y", "WL", "WINDX", "WINDY1", "Wind +X", "Wind SW", "Wind E", "Viento"],
    "seismic": ["E", "Ex", "EX+e", "EQX", "EXALL(1/3)_ABOVE", "RSY", "Seismic Y", "Séisme"],
    "combined service": ["SLS", "D+L", "Dead + Live", "G+ψQ"],
    "combined strength": ["ULS 3", "1.2D+1.6L", "0.9D-W", "1,35G+1,5Q"],
    None: [
        *("Case1", "LC1", "Crane", "Roof", "Water", "Wall", "T", "H", "R", "SL", "7", "Block E", "Level G", "Tank W"),
        *("Notional dead", "No wind", "Dead wind", "Wind + Snow", "D+E", "SLS or ULS", "風 E", "1.5 Crane"),
    ],
}


@pytest.mark.parametrize(("name", "kind"), [(name, kind) for kind in NAMES for name in NAMES[kind]])
def test_a_name_gives_its_kind_or_none(name, kind):
    assert kind_from_name(name) == kind
