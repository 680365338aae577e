"""Target Set Selection: `solve` finds a small target set, and `load` reads the results of an experiment."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from tsslab.errors import InputError
from tsslab.version import VERSION

__version__ = VERSION
__all__ = ["Algorithm", "AlgorithmError", "Answer", "InputError", "Problem", "Results", "Run", "load", "solve"]

if TYPE_CHECKING:
    from tsslab.results import Results, load
    from tsslab.solver import Algorithm, AlgorithmError, Answer, Problem, Run, solve
else:
    # On first use, since each job of `type: python` imports this package, and pandas takes longer than many jobs.
    def __getattr__(name: str) -> object:
        if name in __all__:
            return getattr(import_module("tsslab.results" if name in ("Results", "load") else "tsslab.solver"), name)
        if name.isidentifier() and not name.startswith("_") and find_spec(f"tsslab.{name}"):
            return import_module(f"tsslab.{name}")
        raise AttributeError(f"module 'tsslab' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
