"""SQL that reads text as a value of some type, and gives null for text that is not exactly one."""

from __future__ import annotations

from pyspark.sql import types as T

from ...common.sql_text import concat, first_of, let, literal, matches, replace_all, type_name
from ...sniffing import date_forms, number_forms
from ...sniffing.notation import SPACES, Notation

_TRUE = "('true', 'yes', 't', 'y', '1', 'on')"
_FALSE = "('false', 'no', 'f', 'n', '0', 'off')"
_MONTHS = "'jan,feb,mar,apr,may,jun,jul,aug,sep,oct,nov,dec'"


def trimmed(text: str) -> str:
    return f"btrim({text}, {literal(SPACES)})"


def parse_value(text: str, data_type: T.DataType, notation: Notation) -> str:
    """`text` is evaluated several times, so it should be a column or a field."""
    if isinstance(data_type, T.StringType):
        return text
    careful = let("s", trimmed(text), _parse_carefully("s", data_type, notation))
    quick = _parse_quickly(text, data_type, notation)
    return (
        f"IF({text} IS NULL, NULL, {careful if quick is None else f'coalesce({quick}, {careful})'})"
    )


def _parse_quickly(text: str, data_type: T.DataType, notation: Notation) -> str | None:
    """Spark's cast, kept from what it would misread. A failed cast is slow, hence `is_plain`."""
    name = type_name(data_type)
    cast = f"try_cast({text} AS {name})"
    if isinstance(data_type, T.BooleanType):
        return first_of([(f"{text} = 'true'", "true"), (f"{text} = 'false'", "false")])
    if not notation.is_plain:
        return None
    if isinstance(data_type, T.IntegralType):
        return cast
    if isinstance(data_type, T.DecimalType):
        # It would round.
        decimals = f"octet_length({text}) - instr({text}, '.')"
        is_exact = f"(NOT contains({text}, '.') OR {decimals} <= {data_type.scale})"
        return f"IF({is_exact} AND NOT {_has_any(text, 'contains', 'eE')}, {cast}, NULL)"
    if isinstance(data_type, T.NumericType):
        # It would take Java's `5d`, `5f` and `0x1p3`.
        is_java = f"{_has_any(text, 'endswith', 'dDfF')} OR startswith({text}, '0x')"
        return f"IF({is_java}, NULL, {_in_range(text, data_type)})"
    # It would take `2024`, a time with no date, and anything at all after a date.
    if isinstance(data_type, T.DateType):
        is_bare = f"octet_length({text}) = 10 AND NOT {_has_any(text, 'contains', ' T')}"
        return f"IF({is_bare}, {cast}, NULL)"
    if not isinstance(data_type, T.TimestampType):
        return None
    is_full = f"octet_length({text}) >= 19 AND instr({text}, '-') = 5"
    # Bytes are quicker to cut than text, whose characters would be counted first.
    time = f"CAST(substr(CAST({text} AS BINARY), 11) AS STRING)"
    has_offset = f"contains({text}, '+') OR contains({time}, '-')"
    without_z = f"CAST(substr(CAST({text} AS BINARY), 1, octet_length({text}) - 1) AS STRING)"
    in_zone = [
        (has_offset, text),
        (f"endswith({text}, 'Z')", _with_zone(without_z, "UTC")),
    ]
    zoned = first_of(in_zone, _with_zone(text, notation.zone))
    return f"IF({is_full}, try_cast({zoned} AS TIMESTAMP), NULL)"


def _with_zone(text: str, zone: str) -> str:
    """Spark looks up a named zone again for every value, so the session's own goes unnamed."""
    named = concat(text, literal(f" {zone}"))
    return f"IF(current_timezone() = {literal(zone)}, {text}, {named})"


def _has_any(text: str, function: str, characters: str) -> str:
    return f"({' OR '.join(f'{function}({text}, {literal(c)})' for c in characters)})"


def _parse_carefully(text: str, data_type: T.DataType, notation: Notation) -> str:
    if isinstance(data_type, T.BooleanType):
        return first_of(
            [(f"lower({text}) IN {_TRUE}", "true"), (f"lower({text}) IN {_FALSE}", "false")]
        )
    if isinstance(data_type, T.BinaryType):
        base64 = r"(?:[A-Za-z0-9+/]{4})*+(?:[A-Za-z0-9+/]{2}(?:==)?|[A-Za-z0-9+/]{3}=?)?"
        return f"IF({matches(text, base64)}, unbase64({text}), NULL)"
    if isinstance(data_type, T.NumericType):
        return let("n", _plain_number(text, notation.mark), _exact_number("n", data_type))
    return let("p", _date_parts(text, notation), _moment("p", data_type, notation.zone))


def _plain_number(text: str, mark: str | None) -> str:
    """The number as Spark spells it."""
    branches = [] if mark else [(matches(text, number_forms.EITHER_WAY), "NULL")]
    for each in mark or ".,":
        dropped = number_forms.OTHER_MARK[each] + number_forms.GAPS
        plain = f"translate({text}, {literal(number_forms.MINUS + each + dropped)}, '-.')"
        branches.append((matches(text, number_forms.number(each)), plain))
    return first_of([*branches, (matches(text, number_forms.SPECIAL), text)])


def _exact_number(plain: str, data_type: T.NumericType) -> str:
    name = type_name(data_type)
    if isinstance(data_type, T.DecimalType):
        scale, room = data_type.scale, 38 - data_type.precision
    elif isinstance(data_type, T.IntegralType):
        scale, room = 0, 18
    else:
        return _in_range(plain, data_type)
    wide = f"try_cast({plain} AS DECIMAL(38, {scale + room}))"
    value = f"try_cast({wide} AS {name})"
    too_fine = matches(plain, rf".*\.\d{{{scale}}}0*[1-9]\d*")
    vanishes = f"{wide} = 0 AND try_cast({plain} AS DOUBLE) != 0"
    return f"IF({value} = {wide} AND NOT ({too_fine} OR {vanishes}), {value}, NULL)"


def _in_range(text: str, data_type: T.NumericType) -> str:
    """A cast to FLOAT would take a number that is too large for an infinity."""
    cast = f"try_cast({text} AS {type_name(data_type)})"
    if not isinstance(data_type, T.FloatType):
        return cast
    is_in_range = f"abs({cast}) != double('inf') OR {cast} = try_cast({text} AS DOUBLE)"
    return f"IF({is_in_range}, {cast}, NULL)"


def _date_parts(text: str, notation: Notation) -> str:
    """An array of `date_forms.PARTS`, with '' for those that the text leaves out."""
    if notation.order:
        ordered: tuple[date_forms.Form, ...] = (date_forms.ORDERED[notation.order],)
    else:
        ordered = () if notation.stated_forms else date_forms.SELF_EVIDENT
    branches = []
    for form in (*notation.stated_forms, *date_forms.CLEAR, *ordered, date_forms.COMPACT):
        pattern, parts = date_forms.with_time(form)
        groups = (f"${parts.index(p) + 1}" if p in parts else "" for p in date_forms.PARTS)
        joined = replace_all(text, rf"\A(?:{pattern})\z", ",".join(groups))
        branches.append((matches(text, pattern), joined))
    return f"split({first_of(branches)}, ',')"


def _moment(parts: str, data_type: T.DataType, default_zone: str) -> str:
    year, month, day, hour, minute, second, fraction, half, zone = (
        f"{parts}[{index}]" for index in range(len(date_forms.PARTS))
    )
    month_number = f"CAST(find_in_set(lower(left({month}, 3)), {_MONTHS}) AS STRING)"
    date = concat(
        f"lpad({year}, 4, '20')",
        "'-'",
        f"IF({month} < 'A', {month}, {month_number})",
        "'-'",
        _or(day, "1"),
    )
    is_utc = matches(zone, r"Z|UTC|GMT|[-+:0]*")
    hours = f"CAST({_or(hour, '0')} AS INT)"
    hours = first_of(
        [
            (f"{half} = ''", hours),
            (f"{hours} <= 12", f"{hours} % 12 + IF(lower({half}) = 'p', 12, 0)"),
        ]
    )
    time = concat(
        f"CAST({hours} AS STRING)",
        *("':'", _or(minute, "0"), "':'", _or(second, "0"), "'.'", _or(fraction, "0")),
    )
    if isinstance(data_type, T.DateType):
        return f"IF({is_utc} AND {matches(time, '[0:.]+')}, try_cast({date} AS DATE), NULL)"
    if isinstance(data_type, T.TimestampType):
        return f"try_cast(concat({date}, ' ', {time}, ' ', {_or(zone, default_zone)}) AS TIMESTAMP)"
    return f"IF({is_utc}, try_cast(concat({date}, ' ', {time}) AS TIMESTAMP_NTZ), NULL)"


def _or(part: str, default: str) -> str:
    return f"IF({part} = '', {literal(default)}, {part})"
