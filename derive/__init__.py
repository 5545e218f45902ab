"""Closed-form reliability and availability from a short spec. The names in `__all__` are the whole public API."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from derive.errors import BuildError, DeriveError, InputError, LimitError, UnsupportedError

if TYPE_CHECKING:
    from derive.api import Project, build, load, loads
    from derive.limits import Limits
    from derive.result import Result

__version__ = "0.1.0"
__all__ = [
    "BuildError",
    "DeriveError",
    "InputError",
    "LimitError",
    "Limits",
    "Project",
    "Result",
    "UnsupportedError",
    "build",
    "load",
    "loads",
]


def __getattr__(name: str) -> Any:
    # Late, so that `derive --help` does not wait for SymPy.
    if name not in __all__:
        raise AttributeError(f"module 'derive' has no attribute '{name}'")
    from derive import api

    return getattr(api, name)
