"""The exceptions and the warning that spherecast raises."""


class InputError(ValueError):
    """Data or a setting that cannot be used. The message names the cause and the remedy."""


class ConvergenceError(RuntimeError):
    """A mean that is not unique, or a solver that did not reach its tolerance."""


class SpherecastWarning(UserWarning):
    """A result was produced, but with a fallback or an omission that the message describes."""
