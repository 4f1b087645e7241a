"""One cell as a number, under either decimal mark."""

import re
import unicodedata
from typing import NamedTuple

from spherecast._reading.vocabulary import MISSING

_CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽])"
_NUMBER = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])? ?(?:{_CURRENCY} ?)?(?P<late_sign>-)?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,']| (?=[0-9]{3}))*)(?P<exponent>[eE][-+]?[0-9]+)?"
    r"(?(open)\)) ?(?P<suffix>-|(?![-/:,.])[^0-9]{0,12}|\[[0-9]{1,2}\]|\([0-9]{1,2}\))"
)
_GROUPED = r"[1-9][0-9]{{0,2}}(?:[{0} '][0-9]{{3}})+|[1-9][0-9]?(?:{0}[0-9]{{2}})+{0}[0-9]{{3}}"
_DIGITS = {
    mark: re.compile(rf"(?:[0-9]*|{_GROUPED.format(re.escape(other))})(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
_TO_FLOAT = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
_LOOK_ALIKES = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u00ba": "°"})
_SUPERSCRIPTS = str.maketrans(dict.fromkeys("⁰¹²³⁴⁵⁶⁷⁸⁹", "*"))
# Marks for provisional, revised or estimated figures, and pointers to footnotes.
_REMARK = re.compile(r"[bdeprsu]{1,3}|[A-EPR]|[*†‡]+|\(\w{1,2}\)|\[\w{1,2}\]")
_SYMBOL = re.compile(rf"%|°|{_CURRENCY}")


class Spelling(NamedTuple):
    """A number as written. `point` and `comma` are its values with that decimal mark, if any."""

    point: float | None
    comma: float | None
    suffix: str

    @property
    def has_remark(self) -> bool:
        return bool(self.suffix and _REMARK.fullmatch(self.suffix))

    @property
    def has_unit(self) -> bool:
        return bool(self.suffix) and not self.has_remark and not _SYMBOL.fullmatch(self.suffix)


def is_missing(text: str) -> bool:
    """Whether `text` is a usual mark for no value. Eurostat's ": c" is one."""
    return text.lower() in MISSING or text.startswith(": ")


def spelling(text: str) -> Spelling | None:
    """How `text` reads as a number, or None if it is not one."""
    if len(text) > 60:
        return None
    if text.isascii() and text.isdecimal():
        return Spelling(float(text), float(text), "")
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_SUPERSCRIPTS | _LOOK_ALIKES))
    match = _NUMBER.fullmatch(text.removeprefix("'").removeprefix("=").strip('"'))
    if not match:
        return None
    digits, exponent = match["digits"], match["exponent"] or ""
    sign = "-" if match["open"] or "-" in (match["sign"], match["late_sign"]) else ""
    suffix = match["suffix"]
    if suffix == "-":
        sign, suffix = "-", ""
    point, comma = (
        float(sign + digits.translate(_TO_FLOAT[mark]) + exponent)
        if _DIGITS[mark].fullmatch(digits)
        else None
        for mark in ".,"
    )
    return None if point is None and comma is None else Spelling(point, comma, suffix)
