"""Replay the answers of R and geomstats that `python -m validation.against_r --record` saved."""

import sys

import numpy as np
import pytest

from spherecast import rcompat
from validation.against_r import __main__ as live
from validation.against_r import r, regression, samples, suite
from validation.against_r.case import Claim

RECORDING = suite.read_recording()
SIMULATED = suite.simulated_groups(RECORDING["inputs"])


def broken_claims(group, cases):
    findings = [
        (case.name, claim, figure)
        for case in cases
        for claim, figure in case.compare(RECORDING["answers"][f"{group}: {case.name}"])
    ]
    assert {name for name, _, _ in findings} == {case.name for case in cases}
    return [(name, claim, figure) for name, claim, figure in findings if not claim.holds(figure)]


@pytest.mark.parametrize("group", SIMULATED)
def test_simulated_data(group):
    assert broken_claims(group, SIMULATED[group]) == []


@pytest.mark.usefixtures("shared_data")
@pytest.mark.parametrize("name", samples.REAL)
def test_the_papers_series(name):
    for group, cases in suite.real_groups(name).items():
        assert broken_claims(group, cases) == []


def test_the_recording_is_of_the_version_that_rcompat_follows():
    assert f"frechet {RECORDING['versions']['frechet']}" in rcompat.__doc__


@pytest.mark.parametrize(
    "fault",
    [
        lambda x, y, at, bw, kernel, estimator: (x, y, at, bw, "quar", estimator),
        lambda x, y, at, bw, kernel, estimator: (x, y, at, bw * (1 + 1e-5), kernel, estimator),
        lambda x, y, at, bw, kernel, estimator: (x, y, at, bw, kernel, "intrinsic"),
    ],
    ids=["kernel", "bandwidth", "estimator"],
)
def test_a_fault_in_the_library_breaks_the_suite(monkeypatch, fault):
    sound = rcompat.local_frechet
    monkeypatch.setattr(rcompat, "local_frechet", lambda *arguments: sound(*fault(*arguments)))
    broken = broken_claims("d7-even", SIMULATED["d7-even"])
    assert regression.LOCAL in {claim for _, claim, _ in broken}


@pytest.mark.parametrize("claim", [Claim("", at_most=1), Claim("", above=0), Claim("")])
def test_nan_satisfies_no_claim(claim):
    assert not claim.holds(np.nan)


def test_without_r_the_live_run_fails_and_says_how_to_get_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "rpy2", None)
    r._session.cache_clear()
    r.function.cache_clear()
    assert live.main([]) == 1
    assert 'install.packages("frechet")' in capsys.readouterr().err
