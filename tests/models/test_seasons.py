from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from validation import real_series, reference, seasons
from validation.seasons import periods, rate, simulated

# The seasons that the series' publishers and calendars give.
SEASONS = {
    "us_energy": (12,),
    "us_electricity": (12,),
    "citibike_2019": (7,),
    "aus_retail_victoria": (12,),
    "us_unemployed_industry": (12,),
    "aus_arrivals": (4,),
    "us_employment_sa": (),
    "bikeshare_hourly": (7, 365.25),
    "wind_seattle_daily": (365.25,),
    "aus_pbs_scripts": (12,),
    "world_co2_by_fuel_annual": (),
    "nyc_taxi_halfhourly": (7,),
}


@pytest.mark.parametrize("coefficients", reference.COEFFICIENTS)
@pytest.mark.parametrize("dimension", [7, 48])
def test_the_papers_simulation_meets_its_rates(dimension, coefficients):
    draw = partial(simulated, dimension=dimension, coefficients=coefficients)
    runs = 100 if dimension == 7 else 40
    assert rate(draw, (12,), runs) >= 0.95
    assert rate(partial(draw, amplitude=0.1), (12,), runs) >= 0.8
    assert rate(partial(draw, period=1), (), runs) >= 0.95


@pytest.mark.parametrize("noise", [name for name in seasons.NOISES if "sharp" not in name])
@pytest.mark.parametrize("dimension", [2, 7])
def test_noise_seldom_passes_for_a_season(noise, dimension):
    assert rate(partial(seasons.seasonless, noise, dimension), (), 100) >= 0.95


@given(st.integers(0, 10_000), st.sampled_from([1, 4, 12, 12.5]), st.sampled_from([0.08, 0.3]))
def test_rotating_the_data_keeps_the_periods(seed, period, amplitude):
    series = simulated(seed, period=period, amplitude=amplitude)
    rotation, _ = np.linalg.qr(np.random.default_rng(seed).normal(size=(7, 7)))
    assert periods(series @ rotation) == pytest.approx(periods(series), rel=1e-6)


def test_an_angle_that_goes_round_has_its_period():
    degrees = 18 * np.arange(200) + np.random.default_rng(0).normal(0, 30, 200)
    assert periods(degrees % 360, "angle") == (20,)


@pytest.mark.usefixtures("shared_data")
@pytest.mark.parametrize("name", SEASONS)
def test_real_series_have_their_seasons_at_every_origin(name):
    frame = real_series.load(name)
    for share in (1, 0.97, 0.94, 0.9):
        rows = frame.iloc[: round(share * len(frame))]
        assert periods(rows, real_series.KINDS[name]) == SEASONS[name]


@pytest.mark.usefixtures("shared_data")
@pytest.mark.parametrize("name", SEASONS)
def test_real_series_need_no_dates(name):
    found = periods(real_series.load(name).to_numpy(), real_series.KINDS[name])
    assert found == pytest.approx(SEASONS[name], rel=1e-3)


@pytest.mark.usefixtures("shared_data")
def test_the_pole_has_its_year_and_its_chandler_wobble():
    found = periods(real_series.load("earth_pole_sphere"), "latlon")
    assert found == pytest.approx((36.5, 43.3), rel=0.01)
