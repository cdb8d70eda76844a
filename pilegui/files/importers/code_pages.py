"""Text from bytes: Unicode where the file shows that it is, and otherwise the likeliest code page."""

import codecs
import locale
import re
import unicodedata
from itertools import islice, pairwise

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp874": "Thai",
    "cp1258": "Vietnamese",
    "cp850": "Western European, DOS",
    "cp866": "Cyrillic, DOS",
    "mac_roman": "Western European, Mac",
    "utf-8": "Unicode",
    "euc_jp": "Japanese (EUC)",
    "koi8_r": "Cyrillic (KOI8)",
    "iso8859_2": "Central European (ISO)",
}
"""In the order of preference, where several give likely words."""
_WESTERN = "cp1252"
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x87-\x98].",
    "cp949": rb"[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]",
    "euc_jp": rb"[\xa1-\xa6\xb0-\xcf][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6].",
}
"""Each of these code pages keeps its common characters in one block. Text of another strays out of it."""
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode(_WESTERN, "replace") for byte in range(128, 256)}
_SIGNS = set("°º²³·×±µØø½¼¾–—‘’“”…€£§©®™•«»´\xa0")
"""Their bytes mean the same in most code pages, and they are usual beside numbers."""
_MOST_WORDS = 200


def unicode_text(content: bytes) -> str | None:
    """None unless the bytes are UTF-8, UTF-16 or UTF-32."""
    start = content[:400]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", "replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    for zeros, others, encoding in ((start[1::2], start[::2], "utf-16-le"), (start[::2], start[1::2], "utf-16-be")):
        if zeros.count(0) > 0.4 * len(zeros) and others.count(0) < 0.1 * len(others):
            return content.decode(encoding, "replace")
    try:
        return content.decode()
    except UnicodeDecodeError:
        return None


def decoded(content: bytes, code_page: str) -> str:
    """UTF-8 may have stray Western bytes in it, as when two files were joined."""
    if code_page == "utf-8":
        return content.decode(errors="surrogateescape").translate(_STRAY_BYTES)
    return content.decode(code_page, "replace")


def likeliest_code_page(content: bytes) -> str:
    """Of those in which every word is well formed: this computer's own, or Western, or charset-normalizer's choice."""
    words = _foreign_words(content)
    as_utf8 = [text for word in words if (text := _strictly(word, "utf-8"))]
    if content.startswith(codecs.BOM_UTF8) or (as_utf8 and 2 * len(as_utf8) >= len(words) and _well_formed(as_utf8)):
        return "utf-8"
    fitting = [page for page in CODE_PAGES if _fits(words, page)]
    for page in (locale.getencoding().lower().replace("cp936", "gb18030"), _WESTERN):
        if page in fitting:
            return page
    from charset_normalizer import from_bytes

    pages = fitting or list(CODE_PAGES)
    matches = from_bytes(b" ".join(words), cp_isolation=pages, threshold=0.5, preemptive_behaviour=False)
    scores = {
        page: round(match.chaos - match.coherence, 1) for match in matches for page in match.could_be_from_charset
    }
    scores = {page: scores[name] for page in pages if (name := page.replace("-", "_")) in scores}
    return min(scores, key=scores.__getitem__, default=next(iter(fitting), _WESTERN))


def doubtful_words(content: bytes, code_page: str) -> list[str]:
    """The words whose letters depend on the code page."""
    words = (decoded(word, code_page) for word in _foreign_words(content))
    return [word[:30] for word in words if not all(letter.isascii() or letter in _SIGNS for letter in word)]


def _foreign_words(content: bytes) -> list[bytes]:
    words = (match[0] for match in re.finditer(rb'[^\s,;"]+', content) if not match[0].isascii())
    return list(dict.fromkeys(islice(words, 20 * _MOST_WORDS)))[:_MOST_WORDS]


def _strictly(word: bytes, code_page: str) -> str:
    try:
        return word.decode(code_page)
    except UnicodeDecodeError:
        return ""


def _fits(words: list[bytes], code_page: str) -> bool:
    texts = [_strictly(word, code_page) for word in words]
    if not all(texts):
        return False
    if code_page in _EVERYDAY:
        everyday = re.compile(rb"(?:[\x00-\x7f]|" + _EVERYDAY[code_page] + b")*+", re.DOTALL)
        return sum(bool(everyday.fullmatch(word)) for word in words) >= 0.9 * len(words)
    letters = [letter for letter in "".join(texts) if letter.isalpha()]
    accented = sum(not letter.isascii() and unicodedata.name(letter, "").startswith("LATIN") for letter in letters)
    return _well_formed(texts) and accented <= max(3, 0.7 * len(letters))


def _well_formed(words: list[str]) -> bool:
    return sum(map(_is_word, words)) >= 0.9 * len(words)


def _is_word(text: str) -> bool:
    """A wrong code page gives signs among letters, mixed alphabets, stray capitals, or nothing but accents."""
    if re.search(r"[^\W\d_²³][²³¼½¾±§©®£€™•°«»](?![x×])[^\W\d_]", text.replace("°C", "")):
        return False
    if any(not (letter.isascii() or letter in _SIGNS or unicodedata.category(letter)[0] in "LM") for letter in text):
        return False
    for letters in re.findall(r"[^\W\d_²³¼½¾ºµ]+", text):
        if letters.isascii():
            continue
        scripts = {unicodedata.name(letter, "?").partition(" ")[0] for letter in letters}
        if len(scripts) > 1 and not scripts <= {"CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"}:
            return False
        if scripts == {"LATIN"} and len(letters) > 1 and re.search(r"^[^a-zA-Z]+$|[^a-zA-Z]{4}", letters):
            return False
        unit = letters.startswith(("кН", "кП", "МП"))
        if not unit and any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(letters)):
            return False
        if not unit and letters[:2].isupper() and not letters.replace("ß", "").isupper():
            return False
    return True
