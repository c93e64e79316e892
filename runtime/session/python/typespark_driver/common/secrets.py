"""Keeps the passwords of sources out of errors, in which drivers quote their URL and options."""

from __future__ import annotations

import re
from typing import Mapping
from urllib.parse import unquote

_SECRET_NAME = re.compile(r"passw|pwd|secret|token|credential|key$", re.IGNORECASE)
# `?password=…`, `;pwd=…`, `//user:…@` and Oracle's `:user/…@`.
_IN_URL = re.compile(
    r"(?i)(?:passw\w*|pwd|secret|token)=([^&;]+)|//[^/:@]+:([^@]+)@|:\w+/([^/@]+)@"
)

_secrets: set[str] = set()


def note_secrets(options: Mapping[str, str]) -> None:
    for name, value in options.items():
        found = [value] if _SECRET_NAME.search(name) else map("".join, _IN_URL.findall(value))
        _secrets.update(text for secret in found for text in (secret, unquote(secret)) if text)


def without_secrets(text: str) -> str:
    """Only whole words are hidden: to hide a part of another would show what it is."""
    for secret in sorted(_secrets, key=len, reverse=True):
        text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "***", text)
    return text
