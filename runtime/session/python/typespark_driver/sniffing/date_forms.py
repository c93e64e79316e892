"""The ways in which people write dates. Each pattern means the same to Python and to Java."""

from __future__ import annotations

import re
from typing import Iterable, Mapping, NamedTuple

from ..common.failure import Failure

PARTS = ("year", "month", "day", "hour", "minute", "second", "fraction", "half", "zone")
DAY_FIRST, MONTH_FIRST = "day first", "month first"


class Form(NamedTuple):
    pattern: str
    parts: tuple[str, ...]
    """What each of the pattern's groups holds."""

    @property
    def has_time(self) -> bool:
        return "hour" in self.parts


_YEAR = r"(\d{4})"
_MONTH = r"(0?[1-9]|1[0-2])"
_DAY = r"(0?[1-9]|[12]\d|3[01])"
_TWO_DIGIT_MONTH = r"(0[1-9]|1[0-2])"
_TWO_DIGIT_DAY = r"(0[1-9]|[12]\d|3[01])"
_LATE_DAY = r"(1[3-9]|2\d|3[01])"
_NTH_DAY = rf"{_DAY}(?:st|nd|rd|th)?"
_MONTH_NAME = (
    "((?i:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?))"
)
_HALF = "([AaPp])[Mm]"
_ZONE = r"(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)"
_TIME = (
    rf"(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{{1,9}}))?)?(?:[ \u202f]?{_HALF})?(?: ?{_ZONE})?"
)

_YMD, _DMY, _MDY = ("year", "month", "day"), ("day", "month", "year"), ("month", "day", "year")

CLEAR = (
    Form(rf"{_YEAR}[-/]{_MONTH}[-/]{_DAY}", _YMD),
    Form(rf"{_YEAR}\.{_TWO_DIGIT_MONTH}\.{_TWO_DIGIT_DAY}", _YMD),
    Form(rf"{_NTH_DAY}[- ]{_MONTH_NAME}\.?,?[- ]{_YEAR}", _DMY),
    Form(rf"{_MONTH_NAME}\.? +{_NTH_DAY},? {_YEAR}", _MDY),
)
COMPACT = Form(f"{_YEAR}{_TWO_DIGIT_MONTH}{_TWO_DIGIT_DAY}", _YMD)
"""A date only where a schema says so."""

ORDERED: Mapping[str, Form] = {
    DAY_FIRST: Form(rf"{_DAY}[-/.]{_MONTH}[-/.]{_YEAR}", _DMY),
    MONTH_FIRST: Form(rf"{_MONTH}[-/.]{_DAY}[-/.]{_YEAR}", _MDY),
}
SELF_EVIDENT = (
    Form(rf"{_LATE_DAY}[-/.]{_MONTH}[-/.]{_YEAR}", _DMY),
    Form(rf"{_MONTH}[-/.]{_LATE_DAY}[-/.]{_YEAR}", _MDY),
)

# Spark's pattern letters. Its own parser is not used because, depending on a session setting, it
# stops the job at some values that do not fit, where it should give null.
_LETTERS = (
    ("yy", r"(\d\d)", "year"),
    ("y+", _YEAR, "year"),
    ("M{3,4}", _MONTH_NAME, "month"),
    ("MM?", _MONTH, "month"),
    ("dd?", _DAY, "day"),
    ("HH?|hh?", r"(\d\d?)", "hour"),
    ("mm?", r"(\d\d?)", "minute"),
    ("ss?", r"(\d\d?)", "second"),
    ("S+", r"(\d{1,9})", "fraction"),
    ("a", _HALF, "half"),
    ("X+|x+|Z+|z+", _ZONE, "zone"),
    ("VV", r"([A-Za-z_/]+)", "zone"),
    ("E+", "[A-Za-z]+", None),
)
_PADDED = {"MM": _TWO_DIGIT_MONTH, "dd": _TWO_DIGIT_DAY, "HH": r"(\d\d)", "mm": r"(\d\d)"}
_BRACKETS = {"[": "(?:", "]": ")?"}


def with_time(form: Form) -> Form:
    """The form, followed by a time of day or not."""
    if form.has_time:
        return form
    return Form(f"{form.pattern}(?:{_TIME})?", form.parts + PARTS[3:])


def any_of(forms: Iterable[Form]) -> str:
    return "|".join(form.pattern for form in forms)


def stated_forms(options: Mapping[str, str]) -> tuple[Form, ...]:
    formats = (options.get("timestampformat"), options.get("dateformat"))
    return tuple(_parse_format(text) for text in formats if text)


def _parse_format(text: str) -> Form:
    # Without separators only the number of digits tells where a part ends.
    is_packed = re.search(r"yM|Md|dM|My|dy|Hm", text) and "MMM" not in text
    pattern = ""
    parts: list[str] = []
    for token in re.finditer(r"'([^']*)'|([A-Za-z])\2*|.", text, re.DOTALL):
        if token[2] is None:
            plain = token[0] if token[1] is None else token[1] or "'"
            pattern += _BRACKETS.get(token[0]) or re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", plain)
            continue
        known = next((row for row in _LETTERS if re.fullmatch(row[0], token[0])), None)
        if known is None:
            raise _bad_format(text, f"`{token[0]}` is not supported")
        pattern += _PADDED.get(token[0], known[1]) if is_packed else known[1]
        parts += [known[2]] if known[2] else []
    if "year" not in parts or "month" not in parts or len(set(parts)) < len(parts):
        raise _bad_format(text, "it needs a year and a month (`M`; `m` is the minute), each once")
    try:
        re.compile(pattern)
    except re.error:
        raise _bad_format(text, "its brackets do not pair up") from None
    return Form(pattern, tuple(parts))


def _bad_format(text: str, reason: str) -> Failure:
    return Failure(
        "INVALID_ARGUMENT",
        f"'{text}' is not a format for dates: {reason}. Use a pattern such as 'd/M/yyyy' or "
        "'M/d/yyyy h:mm a'.",
    )
