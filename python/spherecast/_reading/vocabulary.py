"""The words that tables use, in the languages of the larger statistics offices."""

import re
import unicodedata

MISSING = frozenset(
    """na n/a n.a. n.a n/d n.d. nd nan nat null none nil missing . .. ... .... … - -- --- \u2013
    \u2014 : ? * ** x w f c s nm (na) (x) (d) (s) (z) [x] [c] [z] [u] <na> k.a. n/e n.v. #n/a #nv
    #value! #div/0! #ref! #num! #name? #null! #wert! calm vrb var variable""".split()  # noqa: SIM905
) | {"", "not available", "no data", "not applicable", "withheld", "suppressed"}

_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"  # juin or juillet
}

_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_COMPASS = {point: 22.5 * step for step, point in enumerate(_POINTS.split())}

_CALENDAR_NAMES = {
    "year": "year|yr|yy|yyyy|jahr|annee|ano|anno|jaar|ar|年",
    "quarter": "quarter|qtr|quartal|trimestre|kwartaal",
    "month": "month|mon|mo|mnth|monat|mois|mes|mese|maand|月",
    "week": "week( of year)?|wk|epiweek|weeknum|woche|kw|semaine|semana|settimana",
    "day": "day|dy|tag|jour|dia|giorno|dag|日",
    "doy": "doy|dayofyear|day of (the )?year|julian day",
    "hour": "hour|hr|hh|stunde|heure|hora|ora|uur",
    "minute": "minute|minuto",
    "other": "weekday|dow|dayofweek|day of (the )?week",
}
_CALENDAR = {
    part: re.compile(
        rf"((iso|mmwr|epi|calendar|fiscal|ref|reference) ?)?({names})"
        r"( (no|nr|num|number|ending|beginning|of (month|day)))?"
    )
    for part, names in _CALENDAR_NAMES.items()
}

# These match a name or a label after `plain`.
TIME_NAME = re.compile(
    r"(\w+ )?(date|dates|datetime|timestamp|datum|fecha|period|periode|periodo|yyyymm(dd)?)"
    r"( \w+)?|time( (period|stamp|utc|local))?|zeit|data|ds|dt|epoch|year ?(month|week)|日期|日付"
)
END_NAME = re.compile(r"\b(end|ende|ended|stop|stoptime|to|until|bis|fin|dropoff|released?)\b")
COUNTER_NAME = re.compile(r"|t|n|no|nr|id|idx|index|row|step|obs|unnamed 0|column \d+")
CODE_NAME = re.compile(r"(.* )?(id|code|fips|zip|postcode|station|stn|wban)")
PLACE_NAME = re.compile(r"lat|latitude|lon|lng|longitude|elevation|elev|altitude")
REGION_NAME = re.compile(r"\b(geo\w*|country|region|area|state|province|entity|location|city)\b")
VALUE_NAME = re.compile(r"(obs |data )?value|wert|valeur|valor|valore")
UNIT_NAME = re.compile(r"units?( of measure| measure)?|uom|einheit|unite|unidad")
DIRECTION_NAME = re.compile(
    r"\b(dir|wd|wdir|deg|degrees|bearing|heading|angle)\b|direction|richtung"
)
COORDINATE_NAME = re.compile(r"\b(lat|latitude|lon|lng|long|longitude)\b")
TOTAL = re.compile(
    r"\b(sub ?)?(totals?|totale|totaal|totalt|sum$|summe|suma|somme|gesamt\w*|insgesamt|zusammen"
    r"|razem|ogołem|celkem|итого|всего)\b|合计|合計|总计|総計|합계"
)
WHOLE = re.compile(r"\b(all(?! others?\b)|overall|world|combined|ensemble|alle|tous|todos)\b")
SUMMARY = re.compile(rf"{TOTAL.pattern}|\b(annual|year|ytd|average|avg|mean|change|m13)\b")


def plain(text: str) -> str:
    """Lower-case words without accents or punctuation: "Année_Réf." is "annee ref"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return " ".join(re.findall(r"[^\W_]+", unaccented(spaced)))


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(letters)).lower()


def calendar_part(name: str) -> str | None:
    """The part of a date, such as "year" or "week", that a column of this name holds."""
    words = plain(name)
    return next((part for part, names in _CALENDAR.items() if names.fullmatch(words)), None)


def names_time(name: str) -> bool:
    return bool(TIME_NAME.fullmatch(plain(name)))


def compass_degrees(text: str) -> float | None:
    """The bearing of "NNE" or "north-east"."""
    return _COMPASS.get(re.sub(r"orth|outh|ast|est|[- ]", "", text.lower()))
