"""The exceptions and the warning that spherecast raises."""

from typing import Any

from spherecast._base.messages import Advice, Message, Place, Remedy


class InputError(ValueError):
    """Data or a setting that cannot be used. The message names the cause and the remedy.

    Attributes
    ----------
    remedies : list of dict
        The keywords that would settle it, one dict for each way, likeliest first. A value of
        ``...`` is yours to choose. Empty if only a change to the data helps.

    See Also
    --------
    SpherecastWarning : For data that could be used, with a fallback.

    Examples
    --------
    >>> energy = sc.datasets.us_energy()
    >>> energy.iloc[5, 0] = -0.01
    >>> try:
    ...     sc.forecast(energy, 12)
    ... except sc.InputError as error:
    ...     print(error.remedies[0])
    {'negative': 'zero'}
    """

    def __init__(
        self, cause: str = "", *remedies: Remedy | Advice | str, place: Place | None = None
    ) -> None:
        self._message = Message(cause, *remedies, place=place)
        super().__init__(self._message)

    @property
    def remedies(self) -> list[dict[str, Any]]:
        """The keywords of each way to settle the error."""
        settings = (each for each in self._message.remedies if isinstance(each, Remedy))
        return [dict(remedy.keywords) for remedy in settings if remedy.keywords]


class ConvergenceError(RuntimeError):
    """A mean that is not unique, or a solver that did not reach its tolerance.

    Only intrinsic means and regressions raise it, for points that are spread over much of the
    sphere, or for the negative weights of a far extrapolation. The message says what to try.

    See Also
    --------
    InputError : For data or settings that cannot be used at all.

    Examples
    --------
    Every point of the equator is a mean of the two poles:

    >>> try:
    ...     sc.frechet_mean([[0, 0, 1], [0, 0, -1]])
    ... except sc.ConvergenceError as error:
    ...     print(error)
    the Fréchet mean is not unique: ...
    """


class SpherecastWarning(UserWarning):
    """A result was produced, but with a fallback or an omission that the message describes.

    Decompositions, fits and forecasts keep the same messages in their ``notes``. A program that
    must not go on after a fallback can make this warning an error.

    See Also
    --------
    InputError : For data or settings that cannot be used at all.

    Examples
    --------
    >>> import warnings
    >>> readings = pd.Series(1.0, pd.date_range("2024-05-01", periods=10, freq="6h"))
    >>> with warnings.catch_warnings(action="error", category=sc.SpherecastWarning):
    ...     try:
    ...         sc.profiles(readings)
    ...     except sc.SpherecastWarning as warning:
    ...         print(warning)
    1 of 3 days are empty or only partly recorded, and have no distribution: 2024-05-03.
    """
