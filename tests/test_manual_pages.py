"""The manual's pages lead to one another, and a search finds them."""

import re
from pathlib import Path

import pytest

import pilegui
from pilegui.bundled import MANUAL, RESOURCES
from pilegui.ui.manual import topics
from pilegui.ui.manual.search import Query
from pilegui.ui.manual.text import CONTENTS, LINK, anchor, contents, markdown_of, sections_of

PAGES = sorted(path.name for path in MANUAL.glob("*.md"))
LINKS = {page: [target for _, target in LINK.findall(re.sub(r"`[^`]*`", "code", markdown_of(page)))] for page in PAGES}


def exists(address, here=""):
    name, _, heading = address.partition("#")
    if not (MANUAL / (name or here)).is_file():
        return False
    return not heading or heading in {anchor(each.heading) for each in sections_of(name or here)}


def test_every_link_leads_to_a_page_and_a_heading():
    local = ((page, link) for page in PAGES for link in LINKS[page] if not link.startswith("http"))
    assert [(page, link) for page, link in local if not exists(link, page)] == []


def test_the_contents_list_every_page_once():
    assert sorted([CONTENTS, *(page for part in contents().values() for page in part)]) == PAGES


def test_every_picture_is_used_and_small():
    pictures = {f"images/{path.name}": path.stat().st_size for path in (MANUAL / "images").iterdir()}
    assert pictures.keys() == {link for links in LINKS.values() for link in links if link.endswith(".png")}
    assert max(pictures.values()) < 120_000


def test_every_topic_of_f1_exists():
    tables = (topics.OF_A_TAB, topics.OF_A_VIEW, topics.OF_A_RECORD, topics.OF_A_DIALOG, topics.OF_A_GROUP)
    tables += (topics.OF_SHEAR, topics.METHODS_OF_A_RECORD, topics.OF_AN_IMPORT)
    addresses = [topics.ATTENTION, topics.RESULTS, *topics.OF_A_CHECK, *(a for each in tables for a in each.values())]
    assert [address for address in addresses if not exists(address)] == []


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("downdrag", "pile-groups.md#downdrag-and-swelling"),
        ("negative skin friction", "pile-groups.md#downdrag-and-swelling"),
        ("How do I repair a cap?", "job-survey.md#3-repair-the-cap"),
        ("stirrups", "links.md"),
        ("battered piles", "lateral.md#raked-and-mixed-piles"),
        ("KOPPEJAN", "ground-methods.md#koppejan"),
        ("structural_allowable", "json.md#the-pile-itself"),
    ],
)
def test_a_search_puts_the_likeliest_section_first(typed, address):
    assert Query(typed).hits()[0].section.address == address


@pytest.mark.parametrize("typed", ["", "  ", "?", "(((", "[z-a", "zzzz", "downdrag zzzz"])
def test_a_search_for_nothing_in_the_manual_finds_nothing(typed):
    assert Query(typed).hits() == []


def test_every_name_in_bold_is_one_that_the_program_shows():
    """A name is short and begins with a capital. Bold that ends as a sentence does is emphasis."""
    files = [*Path(pilegui.__file__).parent.rglob("*.py"), *(RESOURCES / "examples").glob("*.pilegui")]
    source = "".join(path.read_text(encoding="utf-8") for path in files).replace("&", "").replace("\\n", " ")
    names = {
        (page, name)
        for part in list(contents().values())[:-1]
        for page in part
        for bold in re.findall(r"\*\*([A-Z][^*]*[^*.:])\*\*", " ".join(markdown_of(page).split()))
        for name in bold.split(" > ")
        if len(name.split()) <= 5
    }
    unknown = sorted((page, name) for page, name in names if name not in source)
    assert not unknown, str(unknown)
