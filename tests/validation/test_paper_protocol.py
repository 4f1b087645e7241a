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
