"""The sorts of media type that a body can have."""

from __future__ import annotations

URL_ENCODED, MULTIPART = "application/x-www-form-urlencoded", "multipart/form-data"


def essence(media_type: str) -> str:
    return media_type.partition(";")[0].strip().lower()


def is_media_type(text: str) -> bool:
    return "/" in text and text.isascii() and text.isprintable()


def is_json(media_type: str) -> bool:
    return essence(media_type).endswith(("/json", "+json"))


def is_form(media_type: str) -> bool:
    return essence(media_type) in (URL_ENCODED, MULTIPART)


def is_text(media_type: str) -> bool:
    name = essence(media_type)
    return name.startswith("text/") or name.endswith(("/xml", "+xml", "/csv", "yaml", "ndjson"))
