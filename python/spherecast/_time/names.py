"""The names of months, and of columns that say when, in several languages."""

import re
from functools import lru_cache

from spherecast._base.words import plain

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
ENGLISH_MONTHS = tuple(names.split()[0].title() for names in _MONTH_NAMES)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"  # juin or juillet
}

_CALENDAR_NAMES = {
    "year": "year|yr|fy|yy|yyyy|jahr|annee|ano|anno|jaar|ar|年",
    "quarter": "quarter|qtr|quartal|trimestre|kwartaal",
    "month": "month|mon|mo|mnth|monat|mois|mes|mese|maand|月",
    "week": "week( of year)?|wk|epiweek|weeknum|woche|kw|semaine|semana|settimana",
    "day": "day|dy|tag|jour|dia|giorno|dag|日",
    "doy": "doy|dayofyear|day of (the )?year|julian day",
    "hour": "hour|hr|hh|stunde|heure|hora|ora|uur",
    "minute": "minute|minuto",
    "other": "weekday|dow|day_of_week|day of (the )?week",
}
_CALENDAR = {
    part: re.compile(
        rf"((iso|mmwr|epi|calendar|fiscal|financial|tax|decimal|ref|reference) ?)?({names})"
        r"( (no|nr|num|number|ending|beginning|of (month|day)))?"
    )
    for part, names in _CALENDAR_NAMES.items()
}

# These match a name after `plain`.
TIME_NAME = re.compile(
    r"(?P<sure>date ?(time)?|time ?(stamp)?|ds)"
    r"|(\w+ )?(date|dates|datetime|timestamp|datum|fecha|period|periode|periodo|yyyymm(dd)?)( \w+)?"
    r"|time (period|utc|local)|zeit|data|dt|epoch|mjd|year ?(month|week)|日期|日付"
)
PERIOD_OF_DAY_NAME = re.compile(
    r"((settlement|sett|trading|delivery|time|dispatch) ?)?"
    r"(period[eo]?|interval|slot|block|half ?hour|quarter ?hour)( ?(id|no|nr|num|number))?"
    r"|sp|isp|ptu"
)
END_NAME = re.compile(r"\b(end|ende|ended|stop|stoptime|to|until|bis|fin|dropoff|released?)\b")


@lru_cache(maxsize=4096)
def calendar_part(name: str) -> str | None:
    """The part of a date, such as "year" or "week", that a column of this name holds."""
    words = plain(name)
    return next((part for part, names in _CALENDAR.items() if names.fullmatch(words)), None)


def names_time(name: str) -> bool:
    """Whether a column of this name may hold whole dates. Its cells must confirm it."""
    return bool(TIME_NAME.fullmatch(plain(name)))


def surely_names_time(name: str) -> bool:
    """Whether the name alone shows a column of dates or years: "date" does, "data" does not."""
    match = TIME_NAME.fullmatch(plain(name))
    return bool(match and match["sure"]) or plain(name) == "year"


@lru_cache(maxsize=4096)
def surely_names_part(name: str) -> bool:
    """Whether the name alone shows a part of a date: "month" does, "mon" does not."""
    return calendar_part(name) == plain(name)
