"""What the name of a load case says about its kind. A name that says nothing, or two things, gives None."""

import re
import unicodedata
from typing import Literal

from pilegui.model.loads import CaseKind

CombinedUse = Literal["service", "strength", "service and strength"]

_WORDS: dict[CaseKind, str] = {
    "seismic": r"seismic|seismique|sismique|(earth)?quake|erdbeben|seisme|sism(o|a|ic[oa])|eq[xyz]?|e[xy]all",
    "wind": r"wind|windlast|viento|vento|wl[xy]?",
    "snow": r"snow|schnee(last)?|neige|nieve|neve|sneeuw",
    "rain": r"rain|ponding",
    "roof live": r"lr|rll|llr",
    "live": r"live|imposed|ll|qk|nutzlast|verkehrslast|exploitation|viva",
    "dead": r"dead|superdead|selfweight|permanente?|dl|gk|sdl|sidl|eigengewicht|muerta",
}
"""These mean their kind wherever they stand in a name."""
_SYMBOLS: dict[CaseKind, str] = {
    "seismic": r"e|el[xyz]?|e[xyz][pn]?|rs[xyz]?|spec[xyz]?",
    "wind": r"w|w[xy][pn]?|wk",
    "snow": r"s|sk",
    "roof live": r"rl",
    "live": r"l|q",
    "dead": r"d|g|sd|sw|self",
}
"""These mean their kind only with no other word beside them: “Block E” is no earthquake."""
_FILLERS = re.compile(
    r"loads?|case|lc|[xyz]{1,2}|pos|neg|plus|minus|dir|direction|ecc|above|max|min|static|weight|wt|step|psi"
)
_NOT_PLAIN = {"no", "non", "not", "without", "notional", "mass", "except", "excl"}
_SERVICE = {"sls", "els", "service", "serv", "serviceability", "asd", "unfactored", "working", "gzg"}
_STRENGTH = {"uls", "elu", "ultimate", "ult", "strength", "lrfd", "factored", "gzt"}


def kind_from_name(name: str) -> CaseKind | None:
    """For a case that is typed in, which may be combined already."""
    if use := combined_use(name, None):
        return "combined service" if use == "service" else "combined strength" if use == "strength" else None
    return None if looks_combined(name) else uncombined_kind(name)


def uncombined_kind(name: str) -> CaseKind | None:
    words = _words(name)
    if _NOT_PLAIN.intersection(words):
        return None
    found = _kinds(words, _WORDS)
    if not found:
        telling = [word for word in words if not _FILLERS.fullmatch(word)]
        if len(telling) > 1 and telling[0] in ("w", "wx", "wy", "e", "ex", "ey"):  # an eccentricity, as in EX+e
            telling = [telling[0], *(word for word in telling[1:] if word != "e")]
        found = _kinds(telling, _SYMBOLS) if len(telling) == 1 else set()
    if found <= {"live", "roof live"} and found and "roof" in words:
        return "roof live"
    return found.pop() if len(found) == 1 else None


def looks_combined(name: str) -> bool:
    """Whether it has a factor, or is a sum of cases. “Wind +X” has only a direction."""
    terms = [term for term in name.split("+") if [word for word in _words(term) if not _FILLERS.fullmatch(word)]]
    return bool(_factors(name)) or len([term for term in terms if term.strip() != "e"]) > 1


def combined_use(name: str, combined: bool | None) -> CombinedUse | None:
    """`combined` is what the file says, if it says anything."""
    if combined is False:
        return None
    words = _words(name)
    plain = not looks_combined(name) and not combined and uncombined_kind(name) is not None
    # “Service live” is a live load, and “Wind ULS” may be one wind case or a whole combination.
    if plain and not {"sls", "els", "uls", "elu"}.intersection(words):
        return None
    if bool(_SERVICE.intersection(words)) != bool(_STRENGTH.intersection(words)):
        return "service" if _SERVICE.intersection(words) else "strength"
    found = _kinds(words, _WORDS) | _kinds(words, _SYMBOLS)
    if (
        not (combined or looks_combined(name))
        or "dead" not in found
        or (found == {"dead"} and not (combined or _factors(name)))
    ):
        return None
    if any(factor > 1 or factor == 0.9 for factor in _factors(name)):
        return "strength"
    return "service and strength" if "seismic" in found else "service"


def _factors(name: str) -> list[float]:
    return [float(each.replace(",", ".")) for each in re.findall(r"(?<![\d.])\d[.,]\d+", name)]


def _words(name: str) -> list[str]:
    """“SuperDead”, “WINDX” and “Self-weight” give the words that an engineer reads in them."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain).lower()
    spaced = re.sub(r"self\W*w(eigh)?t|poids propre|peso propr?io", "selfweight", spaced)
    spaced = re.sub(r"super\W*imposed|non\W*reducible|psi", " ", spaced)
    spaced = re.sub(
        r"(roof(?=live)|wind(?=[xy](?![a-z])|load)|seismic|snow|dead(?=load)|live(?=load|roof))", r"\1 ", spaced
    )
    words = re.findall(r"[a-z]+", spaced)
    # Letters of another alphabet are a word too, and one that says nothing here.
    return words + ["?"] * any(letter.isalpha() and ord(letter) > 0x24F and letter not in "ψγξ" for letter in name)


def _kinds(words: list[str], patterns: dict[CaseKind, str]) -> set[CaseKind]:
    return {kind for kind, pattern in patterns.items() if any(re.fullmatch(pattern, word) for word in words)}
