"""Reads the sheets as they are laid out, which is many times faster than parsing their PDF."""

from pilegui.drawing.shapes import Text
from pilegui.report.book import Options, calc_sheets, laid_out
from pilegui.report.pages import as_pdf, text_area
from tests.report.calculator import assert_reproduced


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
    return " ".join(text_of(blocks_of(laid_out(results, Options(**options)))).split())


def headings_of(pages):
    return [block.heading.title.split("  ")[-1] for block in blocks_of(pages) if block.heading]


def assert_well_set(pages, project):
    """No page is half empty or overfull, none ends in a heading, and no table leaves only a few rows on one."""
    width, height = text_area(project)
    for number, page in enumerate(pages, 1):
        top, last = page.blocks[-1]
        assert 0.5 * height < (top + last.strip.height) * page.scale < height + 0.01, f"page {number}"
        assert page.scale >= 0.88
        assert not any(block.heading for _, block in page.blocks[-2:]), f"page {number}"
        assert not last.strip.keep_with_next, f"page {number}"
        if head := page.blocks[1][1].strip.head:
            rows = sum(block.strip.head is head for _, block in page.blocks)
            assert rows >= 5 or rows == sum(block.strip.head is head for block in blocks_of(pages)), f"page {number}"
        texts = (each for _, block in page.blocks for each in block.strip.shapes if isinstance(each, Text))
        assert all(-8 < each.at[0] < width + 8 for each in texts), f"page {number}"


def assert_reproduced_at_every_depth(results):
    """Keys in every line, and measures every page. Returns how many lines the full sheets have."""
    counts = []
    for depth in ("standard", "full"):
        pages = laid_out(results, Options(depth=depth))
        assert_well_set(pages, results.project)
        counts.append(assert_reproduced(as_pdf(results.project, pages)))
    assert assert_reproduced(calc_sheets(results, Options(depth="summary"))) == 0 < counts[0] <= counts[1]
    return counts[1]
