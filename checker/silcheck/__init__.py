"""Recompute and check functional-safety specs. `check` is the API for callers, `silcheck.plugin` for rule authors."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from silcheck.engine.pipeline.run import check

__version__ = "0.1.0"
__all__ = ["__version__", "check"]


def __getattr__(name: str) -> object:
    """Load the engine on first use, so that `silcheck --help` starts at once."""
    if name == "check":
        from importlib import import_module

        return import_module("silcheck.engine.pipeline.run").check
    raise AttributeError(f"module 'silcheck' has no attribute {name!r}")
