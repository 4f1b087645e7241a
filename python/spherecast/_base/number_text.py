"""One cell as a number, under either decimal mark."""

import re
import unicodedata
from typing import NamedTuple

MISSING = frozenset(
    """na n/a n.a. n.a n/d n.d. nd nan nat null none nil missing . .. ... .... … - -- --- \u2013
    \u2014 : ? * ** x w f c s nm (na) (x) (d) (s) (z) [x] [c] [z] [u] <na> k.a. n/e n.v. #n/a #nv
    #value! #div/0! #ref! #num! #name? #null! #wert! calm vrb var variable""".split()  # noqa: SIM905
) | {"", "not available", "no data", "not applicable", "withheld", "suppressed"}

_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_COMPASS = {point: 22.5 * step for step, point in enumerate(_POINTS.split())}

_LONGEST_NUMBER = 60  # characters, with its unit; by judgement, to bound the time spent on prose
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
# Marks for provisional, revised or estimated figures, and pointers to footnotes. The second set of
# letters is not freely combined, which would spell units and multipliers: "in", "sec", "bn".
_REMARK = re.compile(r"[bdeprsu]{1,3}|[de]?[cfinz]p?|[A-EPR]|[*†‡]+|\(\w{1,2}\)|\[\w{1,2}\]")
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
    """Whether `text` is a usual mark for no value. Eurostat's ": c" and NOAA's "MM" are."""
    return text.lower() in MISSING or text.startswith(": ") or text == "MM"  # "mm" is a unit


def spelling(text: str) -> Spelling | None:
    """How `text` reads as a number, or None if it is not one."""
    if len(text) > _LONGEST_NUMBER:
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


def compass_degrees(text: str) -> float | None:
    """The bearing of "NNE" or "north-east"."""
    return _COMPASS.get(re.sub(r"orth|outh|ast|est|[- ]", "", text.lower()))
