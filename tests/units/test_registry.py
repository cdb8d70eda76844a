from pilegui.units.registry import _USUAL, _by_pint


def test_the_usual_units_are_exactly_what_pint_makes_them():
    assert {factors: _by_pint(factors) for factors in _USUAL} == _USUAL
