"""From bytes to text."""

import codecs
import re

from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
# Hanja for each hangul. About half of GB 2312's common characters read as hanja in Korean's code
# page, and a Korean table has next to none, so any ratio well between 0 and 1 would serve.
_MOST_HANJA = 0.25
# Halfway between UTF-8, which has no zero bytes, and Latin letters in UTF-16, half of whose are.
_UTF16_ZEROS = 0.25
# These only bound the time spent on guessing.
_SAMPLE_BYTES = 200_000
_UTF16_SAMPLE_BYTES = 4096
_OPENING_CHARACTERS = 200
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_UTF8_LETTER = re.compile(r"[\x80-\ud7ff]")
_OTHER_FORMATS = {
    r"%PDF": "a PDF document",
    r"<(!doctype|html|\?xml|table|head|meta)": "a web page or XML",
    r'\{\s*"|\[\s*[\[{]': "JSON",
    r"version https://git-lfs": "a Git LFS pointer",
}


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """The text of a delimited file, with every line ending in a bare line feed."""
    try:
        text = data.decode(encoding) if encoding else _detected(data, notes)
    except (LookupError, ValueError) as error:
        raise InputError(
            f"Cannot decode the file ({quoted(error)}).",
            use("to name its encoding, such as cp1252", encoding=...),
        ) from error
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    for start, name in _OTHER_FORMATS.items():
        if re.match(start, text[:_OPENING_CHARACTERS].lstrip(), re.IGNORECASE):
            raise InputError(f"The file is {name}, not a table. Save it as CSV, xlsx or Parquet.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (zero := text.find("\x00")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise InputError(
            f"The file is not text: line {line:,} holds a zero byte. Remove that, or save the file "
            "as CSV, xlsx or Parquet.",
            use("if it is text in an encoding such as utf-16", encoding=...),
        )
    return text


def _detected(data: bytes, notes: Notes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    start = data[:_UTF16_SAMPLE_BYTES]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > _UTF16_ZEROS * len(start):
            return data.decode(encoding)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        first = data.rfind(b"\n", 0, error.start) + 1
    text = data.decode(errors="surrogateescape")
    sample = text[:_SAMPLE_BYTES]
    if 2 * len(_STRAY_BYTE.findall(sample)) < len(_UTF8_LETTER.findall(sample)):
        notes.tell("The file is UTF-8 with a few stray bytes; read those as cp1252.")
        return _STRAY_BYTE.sub(
            lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text
        )
    encoding = _code_page(data[first : first + _SAMPLE_BYTES])
    notes.tell(
        f"The file is not UTF-8; read it as {encoding}.", use("if names look wrong", encoding=...)
    )
    return data.decode(encoding)


def _code_page(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    cells = re.split(rb'[\r\n,;\t"]', sample)
    words = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    # A few lone accents give a detector nothing to go on, and are nearly always Western.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", words):
        return "cp1252"
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    if best and best.encoding == "cp949" and _is_chinese(words):
        return "gb18030"
    return best.encoding if best else "latin-1"


def _is_chinese(words: bytes) -> bool:
    """Chinese is also valid as Korean, but then has many hanja, which Korean tables seldom do."""
    korean = words.decode("cp949", "replace")
    hanja, hangul = (len(re.findall(r, korean)) for r in ("[\u4e00-\u9fff]", "[\uac00-\ud7a3]"))
    return hanja > _MOST_HANJA * hangul and "\ufffd" not in words.decode("gb2312", "replace")
