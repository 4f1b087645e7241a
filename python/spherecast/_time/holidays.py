"""Holidays and other events, as named days."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.wording import listed, quoted

REACH = 8  # An event may change the rows this many days before and after it.

_EPOCH = date(1970, 1, 1).toordinal()
_MOVED = re.compile(r"\s*\((observed|estimated|observed, estimated)\)")
_SUNDAY = 6
# Each region costs a calendar a year. Countries with more have national calendars of their own.
_MOST_POLLED_REGIONS = 24


class Event(NamedTuple):
    day: int  # since 1970
    name: str


@dataclass(frozen=True)
class Holidays:
    """The user's `own` events, and the `public` holidays of the `regions` before the day `until`.

    Those are kept, and never looked up again, so a later change of the rules leaves the past alone.
    """

    regions: tuple[str, ...] = ()
    own: tuple[Event, ...] = ()
    public: tuple[Event, ...] = ()
    until: int | None = None

    def covering(self, start: float, end: float) -> Holidays:
        """With the public holidays that bear on the days from `start` to `end`."""
        first = int(start) - REACH if self.until is None else self.until
        until = max(first, int(end) + REACH)
        if until == self.until:
            return self
        # Unlike a set, a dict keeps them nearly in order, which makes sorting quick.
        more = dict.fromkeys(e for region in self.regions for e in _between(region, first, until))
        return replace(self, public=(*self.public, *sorted(more)), until=until)

    def near(self, start: float, end: float) -> list[Event]:
        """The events that bear on the days from `start` to `end`."""
        events = (*self.covering(start, end).public, *self.own)
        first, until = int(start) - REACH, int(end) + REACH
        return [event for event in events if first <= event.day < until]

    def joined(self, other: Holidays) -> Holidays:
        """With the events of `other` too. Its regions count from where these are known."""
        regions = tuple(dict.fromkeys(self.regions + other.regions))
        return replace(self, regions=regions, own=tuple(sorted({*self.own, *other.own})))


@lru_cache(maxsize=256)
def region_of(code: str) -> str:
    """`code`, such as "de-by", as the holidays package knows it."""
    import holidays

    country, _, part = code.strip().replace("_", "-").partition("-")
    country = {"UK": "GB"}.get(country.upper(), country.upper())
    known = holidays.list_supported_countries() | holidays.list_supported_financial()
    if country not in known:
        raise InputError(
            f"There are no holidays for {quoted(code)}. Give a country's code, or a table of dates "
            "and names.",
            use(holidays="US"),
            use("for a region", holidays="DE-BY"),
        )
    parts = {name.upper(): name for name in known[country]}
    if part and part.upper() not in parts:
        raise InputError(
            f"{country} has no region {quoted(part)}. "
            f"It has {listed(known[country], 60) or 'none'}.",
            use("for the whole country", holidays=country),
        )
    return f"{country}-{parts[part.upper()]}" if part else country


def day_number(day: date) -> int:
    return day.toordinal() - _EPOCH


def _between(region: str, first: int, until: int) -> list[Event]:
    rules = _rules(region)
    start, end = (
        int(np.datetime64(day, "D").astype("M8[Y]").astype(int)) for day in (first, until)
    )
    years = range(max(1970 + start, rules.start_year), min(1970 + end, rules.end_year) + 1)
    return [e for year in years for e in _of_year(region, year) if first <= e.day < until]


@lru_cache(maxsize=256)
def _rules(region: str) -> Any:
    """A calendar without days, which knows the years and the regions that it covers."""
    return _calendar(region, ())


def _calendar(region: str, years: Any) -> Any:
    import holidays

    country, _, part = region.partition("-")
    return holidays.country_holidays(country, part or None, years, language="en_US")


def _listed(region: str, year: int) -> set[Event]:
    """A holiday that was moved off a weekend keeps its name. Plain Sundays are the season's."""
    calendar = _calendar(region, year)
    named = ((day, _MOVED.sub("", name)) for day in calendar for name in calendar.get_list(day))
    return {Event(day_number(day), name) for day, name in named if name != "Sunday"}


@lru_cache(maxsize=4096)
def _of_year(region: str, year: int) -> tuple[Event, ...]:
    events = _listed(region, year)
    parts = () if "-" in region else _rules(region).subdivisions
    if 0 < len(parts) <= _MOST_POLLED_REGIONS:  # Easter Monday is no holiday in Scotland.
        votes = Counter(event for part in parts for event in _listed(f"{region}-{part}", year))
        days = {event.day for event in events}
        events |= {e for e, count in votes.items() if 2 * count > len(parts) and e.day not in days}
    return tuple(sorted(events | _easter(events, year)))


def _easter(events: set[Event], year: int) -> set[Event]:
    """Easter is a Sunday, so the law seldom lists it. It counts wherever Christmas does."""
    from pandas.tseries.offsets import Easter

    for event in events:
        if event.name.endswith("Easter Monday"):
            sunday = event.day - 1
            break
    else:
        if not any(event.day == day_number(date(year, 12, 25)) for event in events):
            return set()
        sunday = day_number((datetime(year, 1, 1) + Easter()).date())
    is_listed = any("Easter" in e.name and (e.day + 3) % 7 == _SUNDAY for e in events)
    return set() if is_listed else {Event(sunday, "Easter Sunday")}
