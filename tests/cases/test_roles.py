"""Tables with columns that are no shares. Each file's shares are those it was made with."""

import re
import shlex
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc

pytestmark = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
POLL = {"Red": 0.40, "Blue": 0.35, "Green": 0.25}
WIND = {"kind": "angle", "columns": "wind_direction"}


def flags(keywords):
    return [word for name, value in keywords.items() for word in (f"--{name}", value)]


def offered(message):
    """The flags of each remedy that needs no choice from the user."""
    clauses = re.split(r"Use |; (?:or )?", message)[1:]
    words = [re.match(r"(--[\w-]+ (?:'[^']*'|\S+) ?)*", clause)[0] for clause in clauses]
    return [shlex.split(each) for each in words if each]


@pytest.mark.parametrize(
    ("name", "keywords", "expected", "note"),
    [
        (
            "count_percent_dec",
            {},
            {"alpha count": 0.5, "beta count": 0.3, "gamma count": 0.2},
            "as a share",
        ),
        ("polls_n", {}, POLL, "'n': it is a sample size"),
        ("polls_lead", {}, POLL, "'Lead': it is the difference"),
        ("py_yyyymm_column", {}, {"petrol": 0.6, "electric": 0.4}, "monthly"),
        ("demand_beside_mix", {}, {"Gas": 0.47, "Wind": 0.32, "Hydro": 0.21}, "'Consumption'"),
        (
            "running_totals",
            {"cumulative": "difference"},
            {"peak kWh": 0.2, "offpeak kWh": 0.8},
            "rise",
        ),
        (
            "subtotal_parts_start_late",
            {"subtotals": "parts"},
            {"coal": 0.33, "gas": 0.25, "onshore": 0.21, "offshore": 0.07, "solar": 0.14},
            "subtotals 'wind', 'fossil'",
        ),
        (
            "polls_houses",
            {"repeated": "sum", "exclude": "pollster", "columns": "Red,Blue,Green"},
            POLL,
            "sum",
        ),
        ("wind_calm0", WIND, {"wind_direction": 90}, "48 calms"),
        ("wind_990", WIND, {"wind_direction": 90}, "990 is a code"),
    ],
)
def test_a_file_and_its_frame_give_the_right_forecast(run, cases, name, keywords, expected, note):
    path = cases / f"{name}.csv"
    ran = run("forecast", path, "--horizon", 3, *flags(keywords))
    assert note in ran.err
    assert list(ran.table) == list(expected)
    assert_allclose(ran.table, [list(expected.values())] * 3, rtol=0.03, atol=0.015)
    for frame, how in ((pd.read_csv(path), keywords), (sc.read(path, **keywords), {})):
        mean = sc.forecast(frame, 3, **how).mean
        assert list(mean) == list(expected)
        assert_allclose(mean, ran.table, rtol=1e-9)


def test_a_direction_among_short_names_is_asked_about(run, cases):
    path = cases / "wind_short_names.txt"
    as_angle, as_amounts = offered(run("forecast", path).refusal)
    assert list(run("forecast", path, *as_angle).table) == ["D"]
    assert list(run("forecast", path, *as_amounts).table) == ["F", "D"]
    with pytest.raises(sc.InputError) as asked:
        sc.forecast(sc.read(path), 1)
    assert asked.value.remedies == [{"kind": "angle", "columns": "D"}, {"kind": "composition"}]
    assert "--" not in str(asked.value)


def test_running_totals_get_a_warning_whose_remedies_work(run, cases):
    path = cases / "running_totals.csv"
    (warning,) = (line for line in run("forecast", path).err.splitlines() if "only rise" in line)
    rises, levels = (run("forecast", path, *remedy) for remedy in offered(warning))
    assert rises.table["peak kWh"].mean() == pytest.approx(0.2, abs=0.005)
    assert_allclose(rises.table["peak kWh"], 0.2, atol=0.02)  # the noise of one row
    assert_allclose(levels.table["peak kWh"], 0.85, atol=0.03)
    assert "only rise" not in rises.err + levels.err


def test_each_remedy_for_subtotals_counts_everything_once(run, cases):
    path = cases / "subtotal_parts_start_late.csv"
    parts, totals = offered(run("forecast", path).refusal.replace("--columns", ""))
    assert_allclose(run("forecast", path, *parts).table.solar, 0.14, atol=0.01)
    assert_allclose(run("forecast", path, *totals).table.solar, 0.14, atol=0.01)


def test_a_tiny_negative_is_named_by_line_or_label_and_set_to_zero(run, cases):
    path = cases / "tiny_negative.csv"
    refusal = run("forecast", path).refusal
    assert refusal.startswith("Line 3 (2018-02-01), column 'wind' is negative (-0.01)")
    (remedy,) = offered(refusal)
    assert list(run("forecast", path, *remedy).table) == ["gas", "coal", "wind"]
    with pytest.raises(sc.InputError, match=r"Row 2018-02.*the only one") as refused:
        sc.forecast(pd.read_csv(path), 1)
    (keywords,) = refused.value.remedies
    assert_allclose(
        sc.forecast(pd.read_csv(path), 12, **keywords).mean, run("forecast", path, *remedy).table
    )


def test_each_series_has_its_own_parts(run, cases):
    path = cases / "id_own_parts.csv"
    together = run("forecast", path, "--id", "country", "--level", 80).table
    from_frame = sc.forecast_many(pd.read_csv(path), 12, level=80, id="country")
    for country in ("North", "South"):
        alone = run("forecast", path, "--where", f"country={country}", "--level", 80).table
        assert_allclose(together.loc[country, alone.columns], alone, rtol=1e-9)
        assert_allclose(from_frame.loc[from_frame.country == country, alone.columns], alone)
        assert together.loc[country].drop(columns=["date", *alone]).isna().all(axis=None)


def followed(path, **keywords):
    """The forecast after taking the first remedy of each question."""
    for _ in range(6):
        try:
            return sc.forecast(sc.read(path, **keywords), 1).mean.iloc[0]
        except sc.InputError as error:
            keywords |= error.remedies[0]
    raise AssertionError(keywords)


def test_eurostat(shared_data):
    mean = followed(shared_data / "more_downloads/eurostat.tsv", where={"geo": "DE", "unit": "GWH"})
    assert not {"TOTAL", "CF", "FE", "RA000", "RA100", "RA300", "RA400"} & set(mean.index)
    assert mean["N9000"] < 0.001
    assert 0.18 < mean["C0000"] < 0.3


def test_eco2mix(shared_data):
    mean = followed(shared_data / "more_downloads/eco2mix.xls")
    assert not {"Consommation", "Prévision J", "Prévision J-1", "Taux de Co2"} & set(mean.index)
    assert 0.65 < mean["Nucléaire"] < 0.8


def test_swedish_polls(shared_data):
    table = pd.read_csv(shared_data / "more_downloads/swedish_polls.csv")
    table = table[(table.house == "Sifo") & (table.PublDate > "2019")]
    monthly = table.drop(columns=table.filter(regex="Date|Period|FI"))
    with pytest.raises(sc.InputError, match="'Uncertain'") as asked:
        sc.forecast(monthly, 1, repeated="first")
    mean = sc.forecast(monthly, 1, repeated="first", **asked.value.remedies[0]).mean
    assert list(mean) == ["M", "L", "C", "KD", "S", "V", "MP", "SD"]
    assert 0.28 < mean.S.item() < 0.35


def test_dwd_wind(shared_data):
    mean = followed(shared_data / "more_downloads/dwd_wind.txt")
    assert list(mean.index) == ["D"]


def test_real_tables_of_shares_keep_every_part(shared_data):
    index = pd.read_csv(shared_data / "corpus/index.csv").query(
        "kind in ['composition', 'density']"
    )
    paths = [next(shared_data.glob(f"corpus/**/{name}.csv")) for name in index.name]
    paths += [p for p in shared_data.glob("series/*.csv") if not re.search("wind|sphere", p.name)]
    assert len(paths) > 40
    for path in paths:
        frame = pd.read_csv(path)
        for rows in (frame, frame[:24], frame[-60:]):
            with warnings.catch_warnings(record=True, action="always") as caught:
                mean = sc.SeasonalNaive(1).fit(rows).forecast(1).mean
            assert list(mean) == list(frame)[1:], path
            assert not [w for w in caught if re.match("Kept|The columns only", str(w.message))]
        assert np.array_equal(sc.read(path).columns, frame.columns[1:])
