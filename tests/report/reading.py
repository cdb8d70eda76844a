"""Reads the sheets as they are laid out, which is many times faster than parsing their PDF."""

from functools import cache

from pilegui.drawing.shapes import Text
from pilegui.report.book import Options, laid_out
from pilegui.report.pages import as_pdf, text_area
from pilegui.report.pagination import FOOT
from tests.report.calculator import assert_reproduced, readings
from tests.support import example, example_path, results_of

_books = {}


@cache
def _results_of_file(path):
    return results_of(example(path.stem))


def results_of_example(name):
    return _results_of_file(example_path(name))


def pages_of(results, **options):
    """The last few books are kept for the tests that follow, which must not change them."""
    key = id(results), Options(**options)
    if key not in _books:
        # The results are kept too, so that no others take their id.
        _books[key] = results, laid_out(results, key[1])
        if len(_books) > 12:
            del _books[next(iter(_books))]
    return _books[key][1]


def blocks_of(pages):
    return [block for page in pages for _, block in page.blocks]


def text_of(blocks):
    """Working is given as it would be keyed in, and everything else as it is drawn."""
    strips = [block.strip for block in blocks]
    return " ".join(
        " ".join(each.text for each in strip.shapes if isinstance(each, Text))
        if strip.reading is None
        else strip.reading
        for strip in strips
    )


def sheets_text(results, **options):
    return " ".join(text_of(blocks_of(pages_of(results, **options))).split())


def headings_of(pages):
    return [block.heading.title.split("  ")[-1] for block in blocks_of(pages) if block.heading]


def assert_well_set(pages, project):
    """No page is half empty or overfull, none ends in a heading, and no table leaves only a few rows on one."""
    width, height = text_area(project)
    for number, page in enumerate(pages, 1):
        top, last = page.blocks[-1]
        assert 0.5 * height < top + last.strip.height < height + FOOT + 0.01, f"page {number}"
        assert not any(block.heading for _, block in page.blocks[-2:]), f"page {number}"
        assert not last.strip.keep_with_next, f"page {number}"
        if head := page.blocks[1][1].strip.head:
            rows = sum(block.strip.head is head for _, block in page.blocks)
            assert rows >= 5 or rows == sum(block.strip.head is head for block in blocks_of(pages)), f"page {number}"
        texts = (each for _, block in page.blocks for each in block.strip.shapes if isinstance(each, Text))
        assert all(-8 < each.at[0] < width + 8 for each in texts), f"page {number}"


def lines_of(pages):
    """The text that each typeset line declares."""
    return [block.strip.reading for block in blocks_of(pages) if block.strip.reading]


def assert_reproduced_at_every_depth(results, printed=False):
    """Keys in every line, and measures every page. Returns how many lines the full sheets have.

    With `printed`, each book is also drawn, and its PDF must declare the very lines that were keyed in.
    """
    counts = []
    for depth in ("summary", "standard", "full"):
        pages = pages_of(results, depth=depth)
        if depth != "summary":
            assert_well_set(pages, results.project)
        counts.append(assert_reproduced(lines_of(pages)))
        if printed:
            assert list(readings(as_pdf(results.project, pages))) == lines_of(pages)
    assert counts[0] == 0 < counts[1] <= counts[2]
    return counts[2]
