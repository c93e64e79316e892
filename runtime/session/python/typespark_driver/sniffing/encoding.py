"""Tells a file's character set from its head, and has Spark decode it without hiding a fault."""

from __future__ import annotations

import codecs
import re
from dataclasses import dataclass
from functools import lru_cache

from ..common.failure import Failure
from ..common.paths import display
from ..common.sql_text import literal, matches
from .head import Head

BOM = "\ufeff"
_REPLACEMENT = "\ufffd"

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}

_JAVA_NAMES = {
    "utf-16-le": "UTF-16LE",
    "utf-16-be": "UTF-16BE",
    "utf-32-le": "UTF-32LE",
    "utf-32-be": "UTF-32BE",
    "cp932": "windows-31j",
    "cp949": "x-windows-949",
    "cp950": "x-windows-950",
}

_UTF8_SEQUENCE = (
    r"[\xC2-\xDF][\x80-\xBF]|\xE0[\xA0-\xBF][\x80-\xBF]|\xED[\x80-\x9F][\x80-\xBF]"
    r"|[\xE1-\xEC\xEE\xEF][\x80-\xBF]{2}|\xF0[\x90-\xBF][\x80-\xBF]{2}"
    r"|[\xF1-\xF3][\x80-\xBF]{3}|\xF4[\x80-\x8F][\x80-\xBF]{2}"
)
_HIGH_BYTES = bytes(range(0x80, 0x100))


@dataclass(frozen=True)
class Encoding:
    codec: str
    """Python's name for it."""
    bytewise: bool
    """Whether Spark reads each byte as a character, and SQL decodes those.

    Spark turns bytes that do not decode into U+FFFD, which a file may also really hold. Going by
    bytes tells the two apart, and works for the code pages that Spark 4 refuses.
    """

    @property
    def charset(self) -> str:
        """What Spark is told."""
        return "ISO-8859-1" if self.bytewise else _JAVA_NAMES.get(self.codec, self.codec)

    @property
    def is_wide(self) -> bool:
        """Whether a line break takes several bytes, so that Spark cannot find one undecoded."""
        return self.codec.startswith(("utf-16", "utf-32"))

    @property
    def complaint(self) -> str:
        return (
            f"has bytes that are not {self.codec.upper()}. Pass the file's `encoding`, "
            "such as 'windows-1252'"
        )

    def decode_head(self, head: Head) -> str:
        decoder = codecs.getincrementaldecoder(self.codec)("replace")
        return decoder.decode(head.data, head.is_whole).lstrip(BOM)

    def as_read(self, text: str) -> str:
        """What Spark's reader sees where the file has this text."""
        return text.encode(self.codec, "replace").decode("latin-1") if self.bytewise else text

    def text(self, read: str) -> str:
        """SQL for the real text of what Spark has read."""
        if not self.bytewise:
            return read
        if self.codec == "utf-8":
            decoded = f"CAST(encode({read}, 'ISO-8859-1') AS STRING)"
        else:
            high, meant = _HIGH_BYTES.decode("latin-1"), _HIGH_BYTES.decode(self.codec, "replace")
            decoded = f"translate({read}, {literal(high)}, {literal(meant)})"
        return f"IF(length({read}) = octet_length({read}), {read}, {decoded})"

    def is_undecodable(self, read: str, text: str) -> str:
        if self.bytewise and self.codec == "utf-8":
            return "NOT " + matches(read, rf"(?:[\x00-\x7F]++|{_UTF8_SEQUENCE})*+")
        return f"contains({text}, {literal(_REPLACEMENT)})"


def find_encoding(head: Head, stated: str | None) -> Encoding:
    marked = next((codec for mark, codec in _MARKS.items() if head.data.startswith(mark)), None)
    named = None if stated is None else _codec_named(stated)
    codec = marked or named or _guess(head)
    if marked is None and codec in ("utf-16", "utf-32"):
        codec += "-be" if head.data.startswith(b"\0") else "-le"
    if codec == "utf-8":
        return Encoding(codec, named == codec or _REPLACEMENT.encode() in head.data)
    return Encoding(codec, _is_code_page(codec))


def _codec_named(name: str) -> str:
    try:
        codec = codecs.lookup(name).name
        "".encode(codec)
    except LookupError:
        raise Failure(
            "INVALID_ARGUMENT",
            f"`{name}` is not a known `encoding`. Use a name such as 'utf-8', 'utf-16le', "
            "'windows-1252' or 'shift_jis'.",
        ) from None
    return "utf-8" if codec == "utf-8-sig" else codec


@lru_cache(maxsize=None)
def _is_code_page(codec: str) -> bool:
    """Whether it is ASCII, with one more character for each other byte."""
    low_bytes = bytes(range(0x80))
    if low_bytes.decode(codec, "replace") != low_bytes.decode("ascii"):
        return False
    decoder = codecs.getincrementaldecoder(codec)("replace")
    return all(len(decoder.decode(bytes([byte]))) == 1 for byte in _HIGH_BYTES)


def _guess(head: Head) -> str:
    start = head.data[:200]
    for codec, high_halves in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_halves.count(0) * 2 > len(high_halves) and start.count(0) < len(start) * 0.6:
            return codec
    text = head.data.decode("latin-1")
    if not head.is_whole:
        text = re.sub(r"[\x80-\xFF]{1,3}\Z", "", text)
    rest, sequences = re.subn(_UTF8_SEQUENCE, "", text)
    strays = re.findall(r"[\x80-\xFF]+", rest)
    # Another encoding hardly ever spells a UTF-8 sequence, so beside one the strays are damage.
    if not strays or sequences * 2 >= len(strays):
        return "utf-8"
    if _looks_western(text):
        return "cp1252"
    if len(strays) == 1 and len(strays[0]) <= 3:
        return "utf-8"
    line = next(line for line in head.data.splitlines() if not line.isascii())
    raise Failure(
        "AMBIGUOUS_FORMAT",
        f"{display(head.path)} is not UTF-8, and does not look like Windows-1252 either: "
        f'"{line[:120].decode("utf-8", "replace")}". Pass its `encoding`, such as '
        "'windows-1251', 'shift_jis' or 'gbk'.",
    )


def _looks_western(text: str) -> bool:
    """Accents come singly or in pairs among plain letters. Other scripts fill whole words."""
    if re.search(r"[\x81\x8D\x8F\x90\x9D]|[\xFE\xFF]{2}", text):
        return False
    runs = re.findall(r"[\x80-\xFF]+", text)
    words = re.findall(r"[\x80-\xFF]{4,}|(?<![A-Za-z\x80-\xFF])[\xB0-\xFF]{2,3}(?![A-Za-z])", text)
    return len(words) * 10 <= len(runs)
