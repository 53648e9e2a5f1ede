"""The protocol of each suite's own competition."""

from ._datamodel._protocol import ComplexityRecipe, Protocol, trace_grid
from .competitions import SUITES, competition

__all__ = ["PROTOCOLS", "ComplexityRecipe", "Protocol", "protocol", "trace_grid"]

PROTOCOLS = {suite: competition(suite).protocol for suite in SUITES}


def protocol(suite: str, name: str | None = None) -> Protocol:
    """Return a suite's own protocol, or that of a later competition on it, such as "cec2026"."""
    return competition(suite, name).protocol
