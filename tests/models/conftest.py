import pytest

import spherecast as sc


@pytest.fixture(
    params=[sc.Auto(), sc.TPSAR(), sc.SAR(), sc.DSAR(), sc.SeasonalNaive()],
    ids=lambda model: type(model).__name__,
    scope="module",
)
def model(request):
    return request.param
