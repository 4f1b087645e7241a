"""Holidays, the user's own events, and the calendar."""

import holidays
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from spherecast._time import holidays as rules

US = pd.DatetimeIndex(sorted(holidays.country_holidays("US", years=range(2019, 2026))))


def mix(index, share, noise=0.004):
    share = share + noise * np.random.default_rng(0).standard_normal(len(index))
    return pd.DataFrame({"rail": share, "road": 1 - share}, index)


def commuting(start, end):
    """Rail has 0.5 on working days, and 0.3 on Sundays and holidays."""
    days = pd.date_range(start, end)
    return mix(days, 0.5 - 0.2 * ((days.day_of_week == 6) | days.isin(US)))


def test_a_holiday_that_was_never_seen_is_like_a_sunday():
    fit = sc.Auto().fit(commuting("2022-10-01", "2023-08-31"), holidays="US")
    assert_allclose(fit.forecast(7).mean["rail"]["2023-09-04":"2023-09-05"], [0.3, 0.5], atol=0.01)


@pytest.mark.parametrize("model", [sc.Auto(), sc.TPSAR()], ids=["Auto", "TPSAR"])
def test_a_new_name_is_like_the_others(model):
    days = pd.date_range("2023-01-01", periods=210)
    events = pd.DataFrame({"date": days[4::20], "name": list("abcdefghijk")})
    data = mix(days, 0.5 - 0.1 * days.isin(events["date"]))
    assert_allclose(model.fit(data[:200], holidays=events).forecast(10).mean, data[200:], atol=0.02)


def test_a_name_has_its_own_effect_and_days_around_it():
    days = pd.date_range("2019-01-01", "2023-12-27")
    dates = days.strftime("%m-%d")
    christmas = (dates == "12-25") | days.isin(pd.to_datetime(["2021-12-24", "2022-12-26"]))
    share = 0.5 - 0.05 * days.isin(US) - 0.1 * christmas
    data = mix(days, share + 0.08 * ((dates == "12-26") & ~christmas))
    fit = sc.Auto().fit(data[:"2023-12-20"], holidays="US")
    assert_allclose(fit.forecast(7).mean["rail"][-3:], [0.35, 0.58, 0.5], atol=0.02)
    effect = fit.effects.set_index(["effect", "part"]).loc["Christmas Day", "rail"]
    assert -0.17 < effect["lower"] < -0.15 < effect["upper"] < -0.13
    assert "Christmas Day" in fit.summary()


@pytest.mark.parametrize("form", ["frame", "mapping", "dates"])
def test_the_user_s_own_events(form):
    days = pd.date_range("2023-01-01", periods=310)
    fairs = days[[9, 40, 58, 101, 150, 163, 222, 260, 303]]
    events = {
        "frame": pd.DataFrame({"date": fairs, "name": "fair"}),
        "mapping": dict.fromkeys(fairs.date, "fair"),
        "dates": list(fairs),
    }[form]
    data = mix(days, 0.4 + 0.1 * days.isin(fairs))
    forecast = sc.forecast(data[:300], 10, holidays=events)
    assert_allclose(forecast.mean, data[300:], atol=0.015)


def test_weeks_count_their_holidays():
    weeks = pd.date_range("2019-01-07", "2023-12-25", freq="7D")
    counts = np.array([((week <= US) & (week + pd.Timedelta(days=7) > US)).sum() for week in weeks])
    data = mix(weeks, 0.5 - 0.05 * counts)
    assert_allclose(sc.forecast(data[:-20], 20, holidays="US").mean, data[-20:], atol=0.02)


@pytest.mark.filterwarnings("ignore:.*rows are missing")
def test_future_business_days_skip_holidays():
    days = pd.bdate_range("2022-01-03", "2023-06-30")
    days = days[~days.isin(US)]
    future = sc.forecast(mix(days, 0.5), 3, holidays="US").mean.index
    assert list(future.strftime("%m-%d")) == ["07-03", "07-05", "07-06"]


def test_a_saved_fit_keeps_its_past_when_the_rules_change(tmp_path, monkeypatch):
    fit = sc.Auto().fit(commuting("2022-01-01", "2023-08-10"), holidays="US")
    fit.save(tmp_path / "fit")
    expected = fit.forecast(7).mean
    monkeypatch.setattr(rules, "_of_year", lambda region, year: frozenset())
    loaded = sc.load(tmp_path / "fit")
    assert_allclose(loaded.forecast(7).mean, expected, atol=1e-12)
    pd.testing.assert_frame_equal(loaded.effects, fit.effects)


def test_months_count_their_weekdays_with_no_option():
    days = pd.date_range("2012-01-01", "2023-12-31")
    saturdays = pd.Series(days.day_of_week == 5, days).resample("MS").sum()
    data = mix(saturdays.index, 0.4 + 0.03 * saturdays.to_numpy(), noise=0.002)
    fit = sc.Auto().fit(data[:-12])
    assert_allclose(fit.forecast(12).mean, data[-12:], atol=0.008)
    assert set(fit.effects["source"]) == {"calendar"}


@pytest.mark.parametrize("zone", ["Europe/Paris", "America/Chicago", "Australia/Sydney"])
def test_summer_time_is_found_with_no_option(zone):
    days = pd.date_range("2020-01-01", "2023-04-10")
    noons = (days + pd.Timedelta(hours=12)).tz_localize(zone)
    data = mix(days, 0.4 + 0.05 * np.array([bool(noon.dst()) for noon in noons]))
    assert_allclose(sc.forecast(data[:-40], 40).mean, data[-40:], atol=0.02)


@pytest.mark.parametrize(
    ("country", "holiday"), [("US", "2023-11-23"), ("FR", "2023-08-15"), ("AU", "2023-04-07")]
)
def test_widespread_holidays_are_found_with_no_option(country, holiday):
    days = pd.date_range("2020-01-01", holiday)
    kept = holidays.country_holidays(country, years=range(2020, 2024))
    is_free = (days.day_of_week >= 5) | days.isin(pd.DatetimeIndex(sorted(kept)))
    forecast = sc.forecast(mix(days, 0.5 - 0.2 * is_free)[:-2], 2)
    assert_allclose(forecast.mean["rail"], [0.5, 0.3], atol=0.04)


def test_promotions_leave_the_widespread_holidays_in_and_a_country_replaces_them():
    data = commuting("2020-01-01", "2023-11-20")
    promotions, country = (sc.Auto().fit(data, holidays=h) for h in (list(data.index[9::50]), "US"))
    assert "An American holiday" in set(promotions.effects["effect"])
    assert set(country.effects["source"]) == {"holiday"}


@pytest.mark.parametrize("freq", ["D", "MS"])
def test_the_calendar_is_kept_only_on_evidence(freq):
    assert (
        sc.Auto().fit(mix(pd.date_range("1990-01-01", periods=400, freq=freq), 0.5)).effects.empty
    )


@pytest.mark.parametrize(
    ("given", "cause"),
    [("XX", "no holidays for 'XX'"), ("DE-ZZ", "DE has no region 'ZZ'"), (3, "holidays are a")],
)
def test_unknown_holidays_are_refused(given, cause):
    with pytest.raises(sc.InputError, match=cause):
        sc.Auto().fit(commuting("2023-01-01", "2023-03-01"), holidays=given)


def test_holidays_need_dates():
    with pytest.raises(sc.InputError, match="Holidays need dates"):
        sc.Auto().fit(commuting("2023-01-01", "2023-03-01").to_numpy(), holidays="US")
