"""Finds the encoding of a text file that may not say what it is."""

import re

from reldesk.formats.disk import marked_encoding
from reldesk.model.errors import RelDeskError

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows-1252)",
    "cp949": "Korean (code page 949)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp932": "Japanese (code page 932)",
    "gbk": "Chinese (GBK)",
}
_SAMPLE_BYTES = 200_000
_CURE = "Save the file again as CSV UTF-8, or choose its encoding."


def decoded(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise RelDeskError(f"Line {line} is not {ENCODINGS.get(encoding, encoding)} text. {_CURE}") from None
    except (LookupError, UnicodeError):
        raise RelDeskError(f"{encoding} is not an encoding. Use one such as {', '.join(ENCODINGS)}.") from None
    if len(re.findall("[\x00-\x08\x0e-\x1a]", text[:4000])) > max(10, len(text[:4000]) / 20):
        raise RelDeskError("This is not a table of text. Save it as CSV or XLSX.")
    return text


def guess_encoding(data: bytes) -> str:
    if marked := marked_encoding(data):
        return marked.removesuffix("-sig")
    if _decodes(data, "utf-8"):
        return "utf-8"
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    if _decodes(data, "cp949") and _is_korean(sample):
        return "cp949"
    loose = sample.decode("utf-8", "replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", loose)) >= loose.count("\ufffd"):
        return "utf-8"  # with a stray byte, which is then refused by its line
    # Western words seldom have three accented letters together.
    if not re.search(rb"[\x80-\xff]{3}", sample) and _decodes(data, "cp1252"):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp949", "cp1251", "cp932", "gbk", "cp1252"]).best()
    guesses = [*([best.encoding] if best else []), "cp949", "cp1252"]
    return next((guess for guess in guesses if _decodes(data, guess)), "utf-8")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_korean(sample: bytes) -> bool:
    """Code page 949 accepts many Western byte pairs too, but as rare syllables or as Chinese characters."""
    pairs = re.findall(rb"[\x81-\xfe].", sample)
    everyday = sum(0xB0 <= lead <= 0xC8 and trail >= 0xA1 for lead, trail in pairs)
    symbols = sum(0xA1 <= lead <= 0xA9 and trail >= 0xA1 for lead, trail in pairs)
    return everyday + symbols > 0.75 * len(pairs)
