import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import spherecast as sc
from validation.paper import claims
from validation.paper.rolling import Refitted, rolling_errors


def test_the_rolling_window_is_the_papers():
    angles = 0.01 * np.arange(30)
    points = np.c_[np.cos(angles), np.sin(angles)]
    seen = []

    def last_row(train, first, horizon):
        assert_allclose(train, points[first : first + 27])
        seen.append((first, horizon))
        return train[[-1] * horizon]

    assert_allclose(rolling_errors(points, last_row), [0.01, 0.015, 0.02])
    assert seen == [(0, 3), (1, 2), (2, 1)]


def test_kept_tuning_is_the_earliest_windows():
    points = sc.simulate(120).observed
    model = sc.TPSAR("cv", 12, "cv")
    kept, earliest = Refitted(model, retune=False), model.fit(points[:108])
    rolling_errors(points, kept)
    assert (kept.model.bandwidth, kept.model.order) == (earliest.bandwidth, earliest.order)


def test_a_claim_fails_when_its_figure_does():
    columns = ["printed", "authors", "auto", "narrow", "trend", "season", "coefficients"]
    figures = pd.DataFrame([[0, 0, 1, 0, 2, 1, 2], [0, 1, 1, 0.1, 1, 2, 1]], columns=columns)
    verdicts = [claim.holds for claim in claims.on_estimation(figures.assign(length=[120, 600]))]
    assert verdicts == [False, True, True, False, True, False, True]


def network_verdicts(errors_by_length):
    rows = [
        {"length": length, "model": model, "error": error}
        for length, errors in errors_by_length.items()
        for model, error in ({"TPSAR": 2, "SAR": 4, "DSAR": 5} | errors).items()
    ]
    errors = pd.DataFrame(rows).assign(dimension=7, order=1, steps=1, seed=0)
    return [claim.holds for claim in claims.on_networks(errors)]


def test_each_network_is_judged_under_its_own_name_and_only_where_it_ran():
    short, long = {"LSTM-S": 6, "LSTM-P": 6}, {"LSTM-S": 3, "LSTM-P": 3}
    as_published = {120: short | {"fracast": 3}, 600: long}
    assert network_verdicts(as_published) == [True, True, True, None, True]
    upset = {120: long | {"fracast": 1}, 600: short | {"LSTM-P": 1}}
    assert network_verdicts(upset) == [False, False, False, None, False]
    assert network_verdicts({120: {"TimePFN": 3}}) == [None, None, None, True, None]
    assert network_verdicts({120: {"TimePFN": 1}}) == [None, None, None, False, None]
    assert [claim.holds for claim in claims.on_networks(None)] == [None] * 5
