"""The Parquet types that Spark's reader lacks, and SQL that makes values of their raw form."""

from __future__ import annotations

from pyspark.sql import types as T

from ...common.sql_text import concat, fail, first_of, let, literal, replace_all, type_name
from .layout import Encoded


class Nulls(Encoded):
    """The type of a column that had no value when the file was written."""

    def __init__(self, raw: T.DataType) -> None:
        super().__init__(raw, T.NullType())

    def decode(self, value: str) -> str:
        return "NULL"


class NanosecondTimestamp(Encoded):
    """Rounds down to Spark's microseconds, so that an instant stays in its second and its day."""

    def __init__(self, decoded: T.DataType) -> None:
        super().__init__(T.LongType(), decoded)

    def decode(self, value: str) -> str:
        micros = f"({value} DIV 1000 - IF({value} % 1000 < 0, 1, 0))"
        if isinstance(self.decoded, T.TimestampType):
            return f"timestamp_micros({micros})"
        # A cast from TIMESTAMP would take the session's time zone.
        return f"(TIMESTAMP_NTZ '1970-01-01 00:00:00' + INTERVAL '0.000001' SECOND * {micros})"


class TimeOfDay(Encoded):
    """Text such as `09:30:00` or `09:30:00.25`, which sorts in order of time."""

    def __init__(self, fraction_digits: int) -> None:
        super().__init__(T.IntegerType() if fraction_digits == 3 else T.LongType(), T.StringType())
        self.fraction_digits = fraction_digits

    def decode(self, value: str) -> str:
        second = 10**self.fraction_digits
        text = (
            f"format_string('%02d:%02d:%02d.%0{self.fraction_digits}d', "
            f"{value} DIV {3600 * second}, {value} DIV {60 * second} % 60, "
            f"{value} DIV {second} % 60, {value} % {second})"
        )
        return _unless_null(value, replace_all(text, r"\.?0*$", ""))


class Uuid(Encoded):
    def __init__(self) -> None:
        super().__init__(T.BinaryType(), T.StringType())

    def decode(self, value: str) -> str:
        return replace_all(f"lower(hex({value}))", "^(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-")


class Interval(Encoded):
    """Three counts that cannot be added up, since months and days differ in length."""

    _PARTS = ("months", "days", "milliseconds")

    def __init__(self) -> None:
        parts = [T.StructField(part, T.LongType()) for part in self._PARTS]
        super().__init__(T.BinaryType(), T.StructType(parts))

    def decode(self, value: str) -> str:
        parts = (
            f"{literal(part)}, {_little_endian(value, 4 * index, 4)}"
            for index, part in enumerate(self._PARTS)
        )
        return _unless_null(value, f"named_struct({', '.join(parts)})")


class Float16(Encoded):
    def __init__(self) -> None:
        super().__init__(T.BinaryType(), T.FloatType())

    def decode(self, value: str) -> str:
        exponent, fraction = "(shiftright(bits, 10) & 31)", "(bits & 1023)"
        magnitude = first_of(
            [
                (f"{exponent} = 0", f"{fraction} * pow(2, -24)"),
                (f"{exponent} < 31", f"(1024 + {fraction}) * pow(2, {exponent} - 25)"),
            ],
            f"double(IF({fraction} = 0, 'Infinity', 'NaN'))",
        )
        number = f"float(IF(bits < 32768, 1, -1) * {magnitude})"
        return _unless_null(value, let("bits", _little_endian(value, 0, 2), number))


class WideDecimal(Encoded):
    """Exact text for a decimal of more than Spark's 38 digits, stored in two's complement."""

    MOST_DIGITS = 76
    # The magnitude is built up from eight words of 32 bits, in three decimals of this many digits.
    _PART_DIGITS = 26

    def __init__(self, scale: int) -> None:
        super().__init__(T.BinaryType(), T.StringType())
        self.scale = scale

    def decode(self, value: str) -> str:
        negative = f"(hex({value}) >= '8')"
        hexadecimal = f"lpad(hex({value}), 64, IF({negative}, 'F', '0'))"
        word = f"bigint(conv(substr({hexadecimal}, 8 * i + 1, 8), 16, 10))"
        word = f"IF({negative}, {2**32 - 1} - {word} + IF(i = 7, 1, 0), {word})"

        base = f"{10**self._PART_DIGITS}BD"
        low = f"(n[2] * {2**32}BD + {word})"
        middle = f"(n[1] * {2**32}BD + {low} DIV {base})"
        high = f"(n[0] * {2**32}BD + {middle} DIV {base})"
        parts = f"ARRAY<DECIMAL({self._PART_DIGITS}, 0)>"
        step = f"CAST(array({high}, {middle} % {base}, {low} % {base}) AS {parts})"
        magnitude = f"aggregate(sequence(0, 7), CAST(array(0, 0, 0) AS {parts}), (n, i) -> {step})"

        padded = f"transform({magnitude}, part -> lpad(string(part), {self._PART_DIGITS}, '0'))"
        digits = replace_all(
            f"array_join({padded}, '')",
            rf"^0*(\d+)(\d{{{self.scale}}})$",
            "$1.$2" if self.scale else "$1",
        )
        return _unless_null(value, concat(f"IF({negative}, '-', '')", digits))


class Unreadable(Encoded):
    """A column that no reader setting can decode. A query that does not use it still runs."""

    def __init__(self, raw: T.DataType, decoded: T.DataType, message: str) -> None:
        super().__init__(raw, decoded)
        self.message = message

    def decode(self, value: str) -> str:
        failure = fail("UNSUPPORTED_TYPE", literal(self.message))
        return f"CAST({failure} AS {type_name(self.decoded)})"


def _little_endian(value: str, offset: int, size: int) -> str:
    digits = (f"hex(substr({value}, {offset + byte}, 1))" for byte in range(size, 0, -1))
    return f"bigint(conv({concat(*digits)}, 16, 10))"


def _unless_null(value: str, result: str) -> str:
    return f"IF({value} IS NULL, NULL, {result})"
