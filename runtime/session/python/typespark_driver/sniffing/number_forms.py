"""The ways in which people write numbers. Each pattern means the same to Python and to Java."""

from __future__ import annotations

import re
from typing import Collection

MINUS = "\u2212"
SPECIAL = r"[-+]?(?i:inf|infinity)|(?i:nan)"
OTHER_MARK = {".": ",", ",": "."}

_UNBREAKABLE_GAPS = "\u00a0\u202f'\u2019"
GAPS = f" {_UNBREAKABLE_GAPS}"

# Such as `1,234`, whose separator may mark thousands or the fraction.
EITHER_WAY = rf"[-+{MINUS}]?[1-9]\d{{0,2}}[.,]\d{{3}}"


def number(mark: str) -> str:
    """Any number with this decimal mark, for a column that a schema says holds numbers."""
    gap = f"[{OTHER_MARK[mark]}{GAPS}]"
    thousands = rf"[1-9]\d{{0,2}}(?:{gap}\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:{gap}\d\d)+{gap}\d{{3}}"
    digits = rf"(?:\d+|{thousands}|{lakhs})(?:[{mark}]\d*)?|[{mark}]\d+"
    return rf"[-+{MINUS}]?(?:{digits})(?:[eE][-+]?\d+)?"


def evident_whole_number(mark: str | None) -> str:
    """A whole number that loses nothing as one: not `00501`, `+4420…`, or twenty digits."""
    return f"[-{MINUS}]?{_evident_digits(mark)}"


def evident_number(mark: str | None) -> str:
    """The same with a fraction or exponent. `12E345` is more likely to be a code."""
    whole = _evident_digits(mark)
    forms = [rf"{whole}(?:[eE][-+]\d{{1,3}}|e\d\d?)?", "Infinity|Inf|inf"]
    if mark:
        forms.append(rf"{whole}?[{mark}]\d+(?:[eE][-+]?\d{{1,3}})?")
    return f"[-{MINUS}]?(?:{'|'.join(forms)})|NaN"


def _evident_digits(mark: str | None) -> str:
    gap = f"[{OTHER_MARK[mark] if mark else ''}{_UNBREAKABLE_GAPS}]"
    return rf"(?:0|[1-9]\d{{0,14}}|[1-9]\d{{0,2}}(?:{gap}\d{{3}}){{1,4}})"


def likely_mark(
    values: Collection[str], marks_elsewhere: Collection[str], delimiter: str
) -> str | None:
    """The decimal mark of a column whose own values fit both, where the rest of the file tells."""
    if len(marks_elsewhere) == 1:
        return next(iter(marks_elsewhere))
    if marks_elsewhere or delimiter == ";":
        return None
    has_comma = any("," in value and re.fullmatch(EITHER_WAY, value) for value in values)
    return "." if delimiter == "," or not has_comma else None
