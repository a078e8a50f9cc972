"""Which encoding the first bytes of a file show."""

import codecs
import re

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LOW_BYTES = (("utf-32-le", 0, 4), ("utf-32-be", 3, 4), ("utf-16-le", 0, 2), ("utf-16-be", 1, 2))
# Only the character sets that extend ASCII: Python also has codecs that are no character sets at all.
_XML_DECLARATION = re.compile(
    rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["']((iso|latin|windows|cp12|koi|mac|shift|euc|gb|big5)[\w-]*)""",
    re.I,
)


def declared_encoding(data: bytes) -> str | None:
    """The code page that an XML declaration names."""
    declaration = _XML_DECLARATION.match(data[:256])
    return declaration[1].decode() if declaration else None


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or by the zero bytes around Latin letters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for encoding, offset, width in _LOW_BYTES:
        low = head[offset::width]
        high_zeros = head.count(0) - low.count(0)
        if low and low.count(0) < 0.1 * len(low) and high_zeros > 0.8 * (width - 1) * len(low):
            return encoding
    return None
