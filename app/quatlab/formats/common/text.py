"""Turning a file's bytes into text, however it was saved."""

import codecs
import math

from quatlab.errors import InputError

# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    """The text, with every line ended by `\\n` alone."""
    return decode_prose(data)[0]


def decode_prose(data: bytes) -> tuple[str, list[str]]:
    """For a file whose words are shown or kept: the same, and a note if they may be garbled."""
    encoding, notes = wide_encoding(data), []
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"byte {error.start}: the {encoding} text is damaged") from None
        # Every legacy code page agrees on digits and separators, so a wrong guess here can only
        # garble a name.
        text = data.decode("cp1252", errors="replace")
        notes.append("It is not UTF-8, and was read as Western European. Save it as UTF-8.")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"this is not a text file: it has a zero byte at {text.index(chr(0))}")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text, notes


def decode_exactly(data: bytes) -> tuple[str, str]:
    """Text with the same words as `decode` finds, and the encoding that gives `data` back."""
    encoding = wide_encoding(data) or "utf-8"
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError:
        # In Latin-1 a byte is a character, so any legacy code page comes through as it is.
        return data.decode("latin-1"), "latin-1"


def wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in most of the odd bytes, or of the even ones.
    even, odd = data[:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and not low.count(0):
            return encoding
    return None


def number_or_nan(text: str | bytes) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
