"""The regular calendar that a series' row labels lie on."""

from spherecast._timeline.timeline import Timeline

__all__ = ["Timeline"]
