from collections.abc import Sequence
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Period: TypeAlias = Select | float | Sequence[Season]
_Parameters: TypeAlias = dict[str, list[float]]

__version__: str
FEWEST_ROWS: int
MAX_HORIZON: int
AUTO_ALGORITHM: int

class Kernels:
    __members__: ClassVar[dict[str, Kernels]]

class Cancellation:
    """Once cancelled, calls whose Execution holds it raise concurrent.futures.CancelledError."""

    @property
    def cancelled(self) -> bool: ...
    def cancel(self) -> None: ...

class Execution:
    def __init__(
        self, threads: int, widest: Kernels, cancellation: Cancellation | None = None, /
    ) -> None: ...

def kernel_name(execution: Execution, /) -> str: ...

# The sphere, embeddings, means and regressions

def distance(a: _Floats, b: _Floats, /) -> _Floats: ...
def exp(base: _Floats, v: _Floats, /) -> _Floats: ...
def log(base: _Floats, y: _Floats, /) -> _Floats: ...
def rotate(src: _Floats, dst: _Floats, y: _Floats, /) -> _Floats: ...

class Embedding:
    def to_sphere(self, values: _Floats, execution: Execution, /) -> _Floats: ...
    def from_sphere(self, points: _Floats, /) -> _Floats: ...
    def turn(self, column: int, /) -> float: ...

class Composition(Embedding): ...
class UnitVectors(Embedding): ...

class Proportion(Embedding):
    def __init__(self, whole: float, /) -> None: ...

class Density(Composition):
    def __init__(self, grid: Sequence[float], /) -> None: ...

class Angle(Embedding):
    def __init__(self, radians: bool, /) -> None: ...

class LatLon(Embedding):
    def __init__(self, radians: bool, longitude_first: bool, eastward: bool, /) -> None: ...

class Estimator:
    __members__: ClassVar[dict[str, Estimator]]

class Kernel:
    __members__: ClassVar[dict[str, Kernel]]

class Smoothing:
    def __init__(self, kernel: Kernel, estimator: Estimator, interpolate: bool, /) -> None: ...

class Mean:
    point: _Floats
    iterations: int
    gradient_norm: float

def frechet_mean(
    points: _Floats, weights: _Floats, estimator: Estimator, execution: Execution, /
) -> Mean: ...
def local_frechet(
    x: _Floats,
    points: _Floats,
    xout: _Floats,
    bandwidth: float,
    smoothing: Smoothing,
    execution: Execution,
    /,
) -> _Floats: ...
def global_frechet(
    x: _Floats, points: _Floats, xout: _Floats, estimator: Estimator, execution: Execution, /
) -> _Floats: ...

# The past, the future and effects

class Predictor:
    class Type:
        number: ClassVar[Predictor.Type]
        category: ClassVar[Predictor.Type]

    def __init__(self, name: str, type: Predictor.Type, part: int, family: str, /) -> None: ...

class Event:
    def __init__(self, name: str, day: int, /) -> None: ...

class Dates:
    def __init__(self, starts: _Floats = ..., ends: _Floats = ..., /) -> None: ...

class PartialRow:
    def __init__(self, row: int, point: _Floats, total: float, /) -> None: ...
    row: int
    point: _Floats
    total: float

class Observations:
    points: _Floats
    dates: Dates
    predictors: _Floats
    columns: list[Predictor]
    events: list[Event]
    are_shares: bool
    totals: _Floats
    sample_sizes: _Floats
    partial_rows: list[PartialRow]
    offsets: _Floats
    replicates: _Floats

class Absence:
    part: int
    begin: int
    end: int

def observe_amounts(
    amounts: _Floats, units: Composition, execution: Execution, /
) -> Observations: ...
def settle_absences(past: Observations, /) -> list[Absence]: ...
def complete_rows(past: Observations, /) -> _Floats: ...
def pool_rows(rows: Observations, places: Sequence[int], length: int, /) -> Observations: ...

class Future:
    horizon: int
    dates: Dates
    predictors: _Floats
    events: list[Event]

class Effect:
    class Source:
        predictor: ClassVar[Effect.Source]
        event: ClassVar[Effect.Source]
        calendar: ClassVar[Effect.Source]
        name: str

    source: Source
    name: str
    column: int
    from_: float
    to: float
    baseline: _Floats
    change: _Floats
    standard_error: _Floats

# The decomposition

class Select:
    auto: ClassVar[Select]
    paper: ClassVar[Select]

class Season:
    period: float
    harmonics: int
    def __init__(self, period: float, harmonics: int, /) -> None: ...

class SeasonSearch:
    def __init__(self, max_period: int, hints: Sequence[float], /) -> None: ...

class PeriodChoice:
    period: int
    penalty: float

class Break:
    row: int
    before: _Floats
    after: _Floats
    standard_error: _Floats
    def __init__(
        self, row: int, before: _Floats, after: _Floats, standard_error: _Floats, /
    ) -> None: ...

def find_breaks(series: _Floats, seasons: list[Season], execution: Execution, /) -> list[Break]: ...

class DecompositionOptions:
    def __init__(
        self,
        bandwidth: Select | float,
        period: _Period,
        search: SeasonSearch,
        penalty_scale: float,
        smoothing: Smoothing,
        breaks: list[Break],
        /,
    ) -> None: ...

class Decomposition:
    observed: _Floats
    trend: _Floats
    seasonal: _Floats
    detrended: _Floats
    resid: _Floats
    regression: _Floats
    adjusted: _Floats
    breaks: list[Break]
    effects: list[Effect]
    observed_mean: _Floats
    detrended_mean: _Floats
    bandwidth: float
    seasons: list[Season]
    notes: list[str]

class SimulationOptions:
    def __init__(
        self,
        length: int,
        dimension: int,
        coefficients: Sequence[float],
        period: float,
        amplitude: float,
        drift: float,
        concentration: float | None,
        seed: int,
        /,
    ) -> None: ...

class Simulation:
    observed: _Floats
    trend: _Floats
    seasonal: _Floats
    resid: _Floats

def rolling_loss(
    series: _Floats, bandwidth: float, smoothing: Smoothing, execution: Execution, /
) -> float: ...
def period_rss(
    detrended: _Floats, max_period: int, estimator: Estimator, execution: Execution, /
) -> _Floats: ...
def choose_period(rss: _Floats, rows: int, bandwidth: float, scale: float, /) -> PeriodChoice: ...
def default_max_period(rows: int, /) -> int: ...
def decompose(
    series: _Floats | Observations, options: DecompositionOptions, execution: Execution, /
) -> Decomposition: ...
def simulate(options: SimulationOptions, /) -> Simulation: ...

# Models

def autocovariances(vectors: _Floats, max_lag: int, /) -> _Floats: ...
def yule_walker(autocovariances: _Floats, /) -> _Floats: ...

class Forecast:
    mean: _Floats
    notes: list[str]

class FittedModel:
    series: _Floats
    notes: list[str]
    def forecast(self, future: Future | int, execution: Execution, /) -> Forecast: ...
    def in_sample(self, execution: Execution, /) -> _Floats: ...
    def effects(self) -> list[Effect]: ...

class OrderOptions:
    def __init__(self, order: Select | int, max_order: int, /) -> None: ...

class Autoregression(FittedModel):
    coefficients: _Floats

class Sar(Autoregression):
    @staticmethod
    def fit(series: _Floats, options: OrderOptions, execution: Execution, /) -> Sar: ...

class Dsar(Autoregression):
    @staticmethod
    def fit(series: _Floats, options: OrderOptions, execution: Execution, /) -> Dsar: ...

class TpsarOptions:
    def __init__(self, decomposition: DecompositionOptions, order: OrderOptions, /) -> None: ...

class Tpsar(FittedModel):
    decomposition: Decomposition
    coefficients: _Floats
    @staticmethod
    def fit(
        series: _Floats | Observations, options: TpsarOptions, execution: Execution, /
    ) -> Tpsar: ...

class SeasonalNaiveOptions:
    def __init__(self, period: Select | float, search: SeasonSearch, /) -> None: ...

class SeasonalNaive(FittedModel):
    period: float
    @staticmethod
    def fit(
        series: _Floats, options: SeasonalNaiveOptions, execution: Execution, /
    ) -> SeasonalNaive: ...

class AutoOptions:
    def __init__(self, period: _Period, search: SeasonSearch, /) -> None: ...

class AutoMember:
    name: str
    weight: float
    error: float
    parameters: _Parameters
    def __init__(
        self, name: str, weight: float, error: float, parameters: _Parameters, /
    ) -> None: ...

class AutoPlan:
    variances: dict[str, float]
    regression_rows: int
    regression_member: int
    log_ratios: list[AutoPlan]
    seasons: list[Season]
    members: list[AutoMember]
    parameters: _Parameters
    reason: str
    algorithm: int

class Auto(FittedModel):
    plan: AutoPlan
    keeps_errors: bool
    def updated(self, series: Observations, execution: Execution, /) -> Auto: ...
    @staticmethod
    def fit(
        series: Observations | _Floats, options: AutoOptions, execution: Execution, /
    ) -> Auto: ...
    @staticmethod
    def follow(series: Observations | _Floats, plan: AutoPlan, execution: Execution, /) -> Auto: ...

class Amounts(FittedModel):
    plans: list[AutoPlan]
    embedding: Embedding
    @staticmethod
    def fit(
        shares: FittedModel,
        past: Observations,
        units: Composition,
        options: AutoOptions,
        execution: Execution,
        /,
    ) -> Amounts: ...
    @staticmethod
    def follow(
        shares: FittedModel,
        past: Observations,
        units: Composition,
        plans: Sequence[AutoPlan],
        execution: Execution,
        /,
    ) -> Amounts: ...

class Member:
    def __init__(self, *fields: float | Sequence[float]) -> None: ...

def try_members(
    series: _Floats,
    flat: bool,
    options: AutoOptions,
    members: Sequence[Member],
    origins: Sequence[int],
    steps: Sequence[int],
    /,
) -> tuple[list[tuple[_Floats, _Floats, _Floats]], _Floats, bool]: ...

# Intervals and diagnostics

class Bounds:
    lower: _Floats
    upper: _Floats

class Uncertainty:
    notes: list[str]
    @staticmethod
    def of(model: FittedModel, execution: Execution, /) -> Uncertainty: ...
    def moved_to(self, model: FittedModel, /) -> Uncertainty: ...
    def radius(self, horizon: int, level: float, /) -> _Floats: ...
    def bounds(
        self, mean: _Floats, embedding: Embedding, level: float, execution: Execution, /
    ) -> Bounds: ...
    def paths(self, mean: _Floats, count: int, seed: int, execution: Execution, /) -> _Floats: ...

class Whiteness:
    autocorrelation: _Floats
    threshold: _Floats
    statistic: float
    freedom: int
    p_value: float

class Diagnostics:
    trend_strength: float
    season_strength: float
    distances: _Floats
    unusual: list[int]
    whiteness: Whiteness

def diagnose_decomposition(parts: Decomposition, execution: Execution, /) -> Diagnostics: ...
def diagnose_model(
    parts: Decomposition, model: FittedModel, execution: Execution, /
) -> Diagnostics: ...

class rcompat:  # noqa: N801 (a submodule)
    @staticmethod
    def standardised(yin: _Floats, /) -> tuple[_Floats, bool]: ...
    @staticmethod
    def bandwidth_range(xin: _Floats, xout: _Floats, kernel: Kernel, /) -> tuple[float, float]: ...
    @staticmethod
    def choose_bandwidth(
        xin: _Floats,
        yin: _Floats,
        xout: _Floats,
        kernel: Kernel,
        seed: int,
        execution: Execution,
        /,
    ) -> float: ...
    @staticmethod
    def distance_gradient(x: _Floats, y: _Floats, /) -> _Floats: ...
    @staticmethod
    def distance_hessian(x: _Floats, y: _Floats, /) -> _Floats: ...
    @staticmethod
    def polar_frame(x: _Floats, /) -> _Floats: ...
    @staticmethod
    def from_polar(p: _Floats, /) -> _Floats: ...
