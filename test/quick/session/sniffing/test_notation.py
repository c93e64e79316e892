import re

import pytest
from pyspark.sql.types import DateType, DoubleType
from typespark_driver.common.failure import Failure
from typespark_driver.sniffing.date_forms import DAY_FIRST, MONTH_FIRST, stated_forms
from typespark_driver.sniffing.notation import Notation, Sample, find_notation
from typespark_driver.sniffing.readings import all_readings, contenders, surviving


def readings_of(*values):
    best = contenders(surviving(all_readings(Notation()), values))
    return [(each.data_type.simpleString(), each.choice) for each in best]


def notation_of(data_type, values, delimiter=","):
    return find_notation(Sample("The column", data_type, values), Notation(), delimiter)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["1", "-20"], [("bigint", None)]),
        (["1", "2.5e3"], [("double", ".")]),
        (["1.234,5"], [("double", ",")]),
        (["1,234"], [("bigint", "."), ("double", ",")]),
        (["yes", "NO"], [("boolean", None)]),
        (["2024-02-29", "3 March 2024"], [("date", None)]),
        (["2024-02-29T10:00:00Z"], [("timestamp", None)]),
        (["13/1/2024", "2/3/2024"], [("date", DAY_FIRST)]),
        (["2/3/2024"], [("date", DAY_FIRST), ("date", MONTH_FIRST)]),
    ],
)
def test_the_narrowest_types_that_fit(values, expected):
    assert readings_of(*values) == expected


@pytest.mark.parametrize("code", ["00501", "+442071234567", "12345678901234567890", "12E345"])
def test_a_code_stays_text(code):
    assert readings_of("1", code) == []


@pytest.mark.parametrize(("values", "mark"), [(["1,234", "1.5"], "."), (["1.234", "2,25"], ",")])
def test_one_clear_value_shows_the_decimal_mark(values, mark):
    assert notation_of(DoubleType(), values, ";").mark == mark


def test_the_delimiter_decides_an_unclear_number_or_else_the_user():
    assert notation_of(DoubleType(), ["1,234"], ",").mark == "."
    with pytest.raises(Failure, match=r"AMBIGUOUS_FORMAT.*`decimalSeparator"):
        notation_of(DoubleType(), ["1,234"], ";")


def test_one_late_day_shows_the_order_of_dates():
    assert notation_of(DateType(), ["1/2/2024", "1/13/2024"]).order == MONTH_FIRST
    with pytest.raises(Failure, match=r"AMBIGUOUS_FORMAT.*`dateFormat`"):
        notation_of(DateType(), ["1/2/2024"])


@pytest.mark.parametrize(
    ("pattern", "text"),
    [("d/M/yyyy", "09/03/2024"), ("yyyyMMdd", "20240309"), ("MM.dd' in 'yyyy", "03.09 in 2024")],
)
def test_a_stated_format_finds_each_part(pattern, text):
    (form,) = stated_forms({"dateformat": pattern})
    parts = dict(zip(form.parts, re.fullmatch(form.pattern, text).groups()))
    assert parts == {"year": "2024", "month": "03", "day": "09"}


@pytest.mark.parametrize("pattern", ["dd/mm/yyyy", "yyyy-ww", "yyyy-MM[-dd"])
def test_refuses_a_format_that_cannot_work(pattern):
    with pytest.raises(Failure, match="INVALID_ARGUMENT"):
        stated_forms({"dateformat": pattern})
