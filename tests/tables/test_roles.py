"""Each kind of column that is no part, under a name that gives nothing away where it can be."""

import numpy as np
import pandas as pd
import pytest

import spherecast as sc

pytestmark = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
PARTS = ["a", "b", "c"]


def counts(seed, rows=48):
    random = np.random.default_rng(seed)
    size = random.uniform(700, 1400, (rows, 1))
    table = (size * random.dirichlet([90, 75, 40], rows)).round()
    return pd.DataFrame(table, pd.date_range("2020-01", periods=rows, freq="MS"), PARTS)


def percent(frame):
    return (100 * frame.div(frame.sum(axis=1), axis=0)).round(1)


def noise(frame, spread):
    return np.random.default_rng(9).normal(1, spread, len(frame))


def parts_of(frame, **keywords):
    return list(sc.SeasonalNaive(1).fit(frame, **keywords).forecast(1).mean)


SURE = {
    "total": lambda f: f.assign(x=f.sum(axis=1)),
    "stamp": lambda f: f.assign(x=f.index.strftime("%Y%m%d").astype(int)),
    "seconds": lambda f: f.assign(x=f.index.as_unit("s").astype("int64")),
    "flag": lambda f: f.assign(quality=np.arange(len(f)) % 3),
    "running total": lambda f: f.assign(x=f.b.cumsum()),
    "running total of all": lambda f: f.assign(x=f.sum(axis=1).cumsum() + 5000),
    "year to date": lambda f: f.assign(x=f.a.groupby(f.index.year).cumsum()),
    "percentages": lambda f: f.join(percent(f).set_axis(["x", "y", "z"], axis=1)),
    "fractions": lambda f: f.join(percent(f).set_axis(["x", "y", "z"], axis=1) / 100),
    "whole percentages": lambda f: f.join(percent(f).round().set_axis(["x", "y", "z"], axis=1)),
    "one percentage": lambda f: f.assign(x=percent(f).c),
    "percentage and total": lambda f: f.assign(x=percent(f).c, y=f.sum(axis=1)),
    "sample size": lambda f: percent(f).assign(x=f.sum(axis=1)),
    "sample size of fractions": lambda f: (percent(f) / 100).assign(x=f.sum(axis=1)),
    "named sample size": lambda f: (0.93 * percent(f)).round().assign(N=f.sum(axis=1)),
    "constant sample size": lambda f: percent(f).assign(x=1000),
    "margin of error": lambda f: percent(f).assign(x=(98 / f.sum(axis=1) ** 0.5).round(1)),
    "signed difference": lambda f: f.assign(x=f.a - f.b),
    "absolute difference": lambda f: f.assign(x=abs(f.a - f.b)),
    "steady lead": lambda f: percent(f).pipe(lambda p: p.assign(x=p.a - p.c)),
    "named lead": lambda f: f.assign(lead=f.a - f.c),
    "demand": lambda f: f.assign(load=f.sum(axis=1) * noise(f, 0.015)),
    "demand and its forecast": lambda f: f.assign(
        load=f.sum(axis=1) * 0.9, x=f.sum(axis=1) * 0.9 * noise(f, 0.02)
    ),
}
DOUBTFUL = {
    "unnamed demand": lambda f: f.assign(x=f.sum(axis=1) * noise(f, 0.015)),
    "code": lambda f: f.assign(x=72530),
    "register": lambda f: f.assign(x=(300 * noise(f, 0.2)).cumsum()),
    "price": lambda f: f.assign(price=(40 * noise(f, 0.2)).round(2)),
    "named percentage": lambda f: f.assign(**{"x %": (40 * noise(f, 0.2)).round(1)}),
    "undecided": lambda f: (0.97 * percent(f)).round(1).assign(x=(14 * noise(f, 0.2)).round()),
    "unnamed sample size": lambda f: (0.95 * percent(f)).round().assign(x=f.sum(axis=1)),
    "part of a part": lambda f: f.assign(
        x=(0.6 * f.a * noise(f, 0.1)).round(), Total=f.sum(axis=1) * noise(f, 0.01)
    ),
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("case", SURE)
def test_what_is_surely_no_part_is_left_out_with_a_note(case, seed, load):
    table = SURE[case](counts(seed))
    fit = sc.SeasonalNaive(1).fit(table)
    assert list(fit.forecast(1).mean) == PARTS == list(load(table.to_csv()))
    assert all(f"Left out {name!r}" in " ".join(fit.notes) for name in table.columns[3:])
    assert parts_of(table, columns=list(table), negative="zero") == list(table)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("case", DOUBTFUL)
def test_a_doubt_is_asked_about_and_both_answers_work(case, seed, load):
    table = DOUBTFUL[case](counts(seed))
    for frame in (table, load(table.to_csv())):
        if case == "part of a part" and frame is not table:
            continue
        with pytest.raises(sc.InputError) as asked:
            parts_of(frame)
        without, keeping = asked.value.remedies
        assert parts_of(frame, **without) == PARTS
        assert parts_of(frame, **keeping) == list(table)[:4]


@pytest.mark.parametrize("seed", range(300))
def test_made_up_shares_raise_no_alarm(seed):
    random = np.random.default_rng(seed)
    rows, width = random.choice([12, 24, 60, 200]), random.integers(2, 12)
    time = np.linspace(0, 1, rows)[:, None]
    logs = random.normal(0, random.choice([0.3, 1.5]), width) + time * random.normal(0, 1, width)
    logs += random.choice([0, 0.3]) * np.sin(
        np.arange(rows)[:, None] / 2 + random.uniform(0, 6, width)
    )
    amounts = np.exp(logs + random.normal(0, random.choice([0.02, 0.1, 0.4]), logs.shape))
    amounts *= random.choice([3, 30, 300, 1e5])
    closed = amounts / amounts.sum(axis=1, keepdims=True)
    values = [
        amounts,
        amounts.round(1),
        random.poisson(amounts) + 1,
        closed,
        (100 * closed).round(),
    ]
    frame = pd.DataFrame(values[seed % 5]).add_prefix("part ")
    assert parts_of(frame) == list(frame)


def test_names_alone_raise_no_alarm():
    for names in (
        ["N", "P", "K"],
        ["lead", "zinc", "tin"],
        ["full price", "reduced", "free"],
        ["consumption", "investment", "government"],
        ["degrees", "diplomas", "none"],
    ):
        assert parts_of(counts(0).set_axis(names, axis=1)) == names


def test_a_direction_is_known_by_its_numbers():
    random = np.random.default_rng(0)
    table = pd.DataFrame({"u": random.gamma(4, 1, 200), "v": random.normal(10, 40, 200) % 360})
    with pytest.raises(sc.InputError, match="'v' looks like a direction"):
        parts_of(table)


def test_calms_are_known_without_a_name_and_a_dry_hour_is_none():
    calm = np.arange(60) % 5 == 0
    table = pd.DataFrame({"u": 3.0 * ~calm, "rain": np.arange(60) % 2, "v": 90.0 * ~calm})
    fit = sc.SeasonalNaive(1).fit(table, "angle", columns="v")
    assert "12 calms" in fit.notes[0]
    assert not sc.SeasonalNaive(1).fit(table.drop(columns="u"), "angle", columns="v").notes


@pytest.mark.parametrize(
    ("angles", "missing"),
    [
        ([10, 200, -99, 350], 1),
        ([10, -170, -99, 100], 0),
        ([900, 950, 990, 1040], 0),
        ([9, 9999, 888, 20], 2),
    ],
)
def test_codes_among_angles(angles, missing):
    notes = " ".join(sc.SeasonalNaive(1).fit(angles, "angle").notes)
    assert (f"Read {missing} value" in notes) if missing else "code," not in notes
