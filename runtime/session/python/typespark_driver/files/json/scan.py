"""Has Spark split JSON files into the text of each row."""

from __future__ import annotations

import json
import re
from typing import Mapping, NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql.types import ArrayType, DataType, StringType

from ...common.failure import Failure
from ...common.paths import display
from ...common.sql_text import concat, fail, first_of, literal, replace_all, type_name
from ...jvm.dataframes import union
from ...sniffing.encoding import BOM, Encoding, find_encoding
from ...sniffing.head import Head
from ...sniffing.limits import LARGEST_JSON_DOCUMENT
from ..shared.checked_rows import FILE
from ..shared.parse_value import trimmed
from ..shared.text_files import TextFiles

STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
AFTER_CONTENT = "ended BOOLEAN, mismatch STRING"
"""The other fields of what `JsonScan.parse` gives."""

# Only between rows can one object follow another without a comma.
_BETWEEN_OBJECTS = r"\}(?=[ \t]*[\r\n]\s*\{)"
# Everything up to the next number that has a fraction or an exponent, and that number.
_NEXT_FRACTION = (
    r'\G((?:"(?:[^"\\]++|\\.)*+"|[^"\d-]++|-(?!\d)|-?\d++(?![.eE]))*+)'
    r"(-?\d++(?:\.\d++)?(?:[eE][-+]?\d++)?)"
)


class _Layout(NamedTuple):
    encoding: Encoding
    shape: str
    """`lines`, `array`, or `objects` for those that span lines."""


class JsonScan:
    def __init__(self, files: TextFiles) -> None:
        self._files = files
        self._groups: dict[_Layout, list[str]] = {}
        heads = []
        for head in files.heads:
            encoding = find_encoding(head, files.options.get("encoding"))
            text = encoding.decode_head(head)
            if text.strip() or not head.is_whole:
                layout = _Layout(encoding, _find_shape(head, text, encoding, files.options))
                self._groups.setdefault(layout, []).append(head.path)
                heads.append(text)
        self.sample = "\n".join(heads)
        """The text of the heads."""

    def records(self, exact_fractions: bool = False) -> DataFrame | None:
        """Each row as `record`, with `damage` if it does not decode, and the partition columns.

        Spark takes a fraction through a double on its way to text, unless it is put in quotes.
        """
        parts = [self._read(*group, exact_fractions) for group in self._groups.items()]
        return union(parts) if parts else None

    def parse(self, text: str, content: DataType) -> str:
        """SQL for a struct with the text as `content`, unless `is_misfit` holds for it."""
        schema = f"content {type_name(content)}, {AFTER_CONTENT}"
        options = {**parser_options(self._files.options), "columnNameOfCorruptRecord": "mismatch"}
        pairs = ", ".join(literal(each) for pair in options.items() for each in pair)
        # Alone, a value would be parsed and whatever follows it ignored. A brace too many would
        # close the wrapper instead, and then `ended` is never reached.
        wrapped = concat(literal('{"content":'), text, literal('\n,"ended":true}'))
        return f"from_json({wrapped}, {literal(schema)}, map({pairs}))"

    def _read(self, layout: _Layout, paths: list[str], exact_fractions: bool) -> DataFrame:
        files, encoding = self._files, layout.encoding
        reader = files.location.reader().format("text").schema("_typespark_text STRING")
        rows = files.load(reader.option("wholetext", layout.shape != "lines"), paths)
        read = f"decode(CAST(_typespark_text AS BINARY), {literal(encoding.charset)})"
        # Spark 4 would fail on a bad byte, where Spark 3 leaves the mark that `is_damaged` finds.
        with files.location.context.setting("spark.sql.legacy.codingErrorAction", "true"):
            if layout.shape == "lines":
                # Trimming a long line is slow.
                rows = rows.where(f"startswith(_typespark_text, '{{') OR {trimmed(read)} != ''")
            rows = rows.selectExpr(f"{read} AS read", *files.partition_columns)
        text = f"ltrim({literal(BOM)}, {encoding.text('read')})"
        is_damaged = encoding.is_undecodable("read", encoding.text("read"))
        if exact_fractions:
            text = replace_all(text, _NEXT_FRACTION, '$1"$2"')
        if layout.shape == "lines":
            damage = first_of([(is_damaged, literal(encoding.complaint))], "CAST(NULL AS STRING)")
            return rows.selectExpr(
                f"{text} AS record", f"{damage} AS damage", *files.partition_columns
            )

        if layout.shape == "objects":
            text = concat("'['", replace_all(text, _BETWEEN_OBJECTS, "},"), "'\\n]'")
        items = ArrayType(StringType())
        checked = first_of([(is_damaged, _stop(encoding.complaint))], self.parse(text, items))
        rows = rows.selectExpr(f"{checked} AS document", *files.partition_columns)
        invalid = _stop("is not valid JSON. Correct it")
        content = first_of([(is_misfit("document"), invalid)], "document.content")
        return rows.selectExpr(
            f"explode({content}) AS record",
            "CAST(NULL AS STRING) AS damage",
            *files.partition_columns,
        )


def is_misfit(parsed: str) -> str:
    """SQL for whether the text behind a result of `JsonScan.parse` is not one value of its type."""
    return f"{parsed}.mismatch IS NOT NULL OR {parsed}.content IS NULL OR {parsed}.ended IS NULL"


def parser_options(options: Mapping[str, str]) -> dict[str, str]:
    """Those of the user's options that are about JSON's syntax."""
    return {name: value for name, value in options.items() if name.startswith(("allow", "max"))}


def _stop(problem: str) -> str:
    return fail("MALFORMED_FILE", concat(FILE, literal(f" {problem}.")))


def _find_shape(head: Head, text: str, encoding: Encoding, options: Mapping[str, str]) -> str:
    content = re.sub(r"\A(?:\s|//.*|/\*[\s\S]*?\*/)*", "", text)
    lines = re.split(r"[\r\n]+", content.rstrip())
    has_one_line_rows = len(lines) == 1 or any(re.fullmatch(r"\{.*\}\s*", line) for line in lines)
    is_by_line = options.get("multiline", str(not has_one_line_rows).lower()) == "false"
    if content.startswith("["):
        shape = "array"
    elif is_by_line and not encoding.is_wide:
        return "lines"
    else:
        shape = "objects"
    if head.file_size > LARGEST_JSON_DOCUMENT:
        raise Failure(
            "MALFORMED_FILE",
            f"{display(head.path)} would have to be read as one piece, and the limit for that is "
            f"{LARGEST_JSON_DOCUMENT >> 20} MiB. Save it as JSON Lines in UTF-8.",
        )
    if head.is_whole and not parser_options(options):
        _require_valid(head.path, text)
    return shape


def _require_valid(path: str, text: str) -> None:
    """Spark would only say that a document is invalid. For a small one, this says where."""
    decoder = json.JSONDecoder(parse_int=str)
    position = 0
    try:
        while value := re.compile(r"\S").search(text, position):
            _, position = decoder.raw_decode(text, value.start())
    except json.JSONDecodeError as error:
        raise Failure(
            "MALFORMED_FILE",
            f"{display(path)} is not valid JSON at line {error.lineno}, column {error.colno} "
            f"({error.msg}): {text[error.pos :][:60]!r}. Correct it, or use the reader for its "
            "format.",
        ) from None
