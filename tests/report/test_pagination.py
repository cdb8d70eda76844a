"""Where pages break. Lines are 10 high here, and a page holds 60 of them."""

import random

import pytest

from pilegui.drawing.strips import Strip, as_table, kept_together
from pilegui.report.pagination import ON_A_NEW_PAGE, Block, paginate

LINE, HEAD, PAGE = Strip(10, []), Strip(10, [], "head"), 600


def lines_on(strips):
    return [len(page.blocks) for page in paginate([Block(strip) for strip in strips], PAGE)]


def whole_page():
    return [Block(strip, ON_A_NEW_PAGE) for strip in kept_together([LINE] * 58)]


def test_a_few_lines_too_many_are_shrunk_onto_the_page():
    (page,) = paginate([Block(LINE) for _ in range(63)], PAGE)
    assert page.scale == pytest.approx(60 / 63)


def test_but_not_onto_a_page_that_is_to_scale():
    pages = paginate([Block(LINE, to_scale=True), *(Block(LINE) for _ in range(62))], PAGE)
    assert [page.scale for page in pages] == [1, 1]


def test_what_comes_before_a_whole_page_is_spread_evenly():
    pages = paginate([*(Block(LINE) for _ in range(84)), *whole_page()], PAGE)
    assert [len(page.blocks) for page in pages] == [42, 42, 58]


@pytest.mark.parametrize("before", range(30, 66, 3))
def test_a_table_is_never_split_for_its_first_or_last_rows(before):
    blocks = [Block(strip) for strip in (*[LINE] * before, *as_table(HEAD, [LINE] * 30), *[LINE] * 30)]
    for page in paginate(blocks, PAGE):
        strips = [block.strip for _, block in page.blocks]
        if rows := sum(strip.head is HEAD for strip in strips):
            assert (rows >= 6, sum(strip.reading == "head" for strip in strips)) == (True, 1)


def test_a_run_that_no_page_can_hold_is_broken_and_nothing_is_lost():
    assert sum(lines_on(kept_together([LINE] * 200))) == 200


def test_no_page_is_half_empty_among_drawings_of_any_size():
    rng = random.Random(3)
    for _ in range(10):
        strips = [Strip(rng.choice((10,) * 30 + (120, 250)), []) for _ in range(300)]
        assert min(page.fill for page in paginate([Block(strip) for strip in strips], PAGE)) > 0.55
