"""Users' text, without the characters that a file format forbids."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")
_LINE_BREAKS = re.compile("[\t\n\r\x85\u2028\u2029]")
_LONGEST_DXF_TEXT = 255


def workbook_text(text: str) -> str:
    """Excel would read `_x0041_` as the letter A, unless the first underscore is itself written that way."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _FORBIDDEN.sub("\ufffd", text))


def dxf_text(text: str) -> str:
    """One line. In CAD, %% and ^ start control codes, and \\U+ and \\M+ the number of a character."""
    text = _FORBIDDEN.sub("\ufffd", _LINE_BREAKS.sub(" ", text))
    if len(text) > _LONGEST_DXF_TEXT:
        text = text[: _LONGEST_DXF_TEXT - 1] + "…"
    text = re.sub("%{2,}", lambda run: 3 * run[0], text).replace("^", "^ ")
    return re.sub(r"\\(?=[UuMm]\+)", "\\\\\u200b", text)
