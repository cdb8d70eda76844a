"""Where pages break. Lines are 10 high here, and a page holds 60 of them."""

import random

import pytest

from pilegui.drawing.strips import Strip, as_table, kept_together
from pilegui.report.pagination import FOOT, ON_A_NEW_PAGE, Block, Elastic, paginate

LINE, HEAD, PAGE = Strip(10, []), Strip(10, [], "head"), 600


def lines_on(strips):
    return [len(page.blocks) for page in paginate([Block(strip) for strip in strips], PAGE)]


def whole_page():
    return [Block(strip, ON_A_NEW_PAGE) for strip in kept_together([LINE] * 58)]


def test_a_few_lines_too_many_close_up_the_spaces_and_run_into_the_foot():
    (page,) = paginate([Block(LINE, space=10 * (index % 10 == 5)) for index in range(57)], PAGE)
    assert page.blocks[-1][0] + 10 == pytest.approx(PAGE + FOOT)


def test_but_lines_are_never_set_closer():
    pages = paginate([Block(LINE) for _ in range(63)], PAGE)
    assert len(pages) == 2
    assert all(top == 10 * index for page in pages for index, (top, _) in enumerate(page.blocks))


def test_a_drawing_gives_way_to_what_would_otherwise_be_a_thin_page():
    def opening(before):
        drawing = Block(Strip(300, [], keep_with_next=True), ON_A_NEW_PAGE)
        drawing.elastic = Elastic(150, lambda height: Strip(height, []))
        lines = (Block(LINE) for _ in range(before))
        pages = paginate([*lines, drawing, *map(Block, kept_together([LINE] * 30))], PAGE)
        return len(pages), drawing.strip.height

    assert (opening(10), opening(40)) == ((1, 200), (2, 300))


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
