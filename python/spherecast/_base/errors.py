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
        settings = (each for each in self._message.remedies if isinstance(each, Remedy))
        return [dict(remedy.keywords) for remedy in settings if remedy.keywords]


class ConvergenceError(RuntimeError):
    """A mean that is not unique, or a solver that did not reach its tolerance."""


class SpherecastWarning(UserWarning):
    """A result was produced, but with a fallback or an omission that the message describes."""
