"""Sparing a command the parts of NumPy's and SciPy's start that it would never use."""

import importlib
import sys
from contextlib import suppress
from importlib.util import LazyLoader, find_spec, module_from_spec
from types import ModuleType
from typing import Any

# SciPy's special functions import every part of NumPy, which takes as long as NumPy itself.
_SELDOM_USED = ("char", "ctypeslib", "f2py", "fft", "polynomial", "random", "rec", "testing")
_LARGE_BLOCK = 4_000_000


def put_off_numpy_extras() -> None:
    """Have the parts of NumPy that few calculations need load when they are first used."""
    import numpy

    for name in _SELDOM_USED:
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[spec.name] = module = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
    if "numpy.ma" not in sys.modules:
        vars(numpy)["ma"] = _NoMaskedArrays("numpy.ma")
    # Once it has freed a block this large, glibc keeps the fits' smaller ones, and does not map each afresh.
    numpy.empty(_LARGE_BLOCK, "uint8")
    if "scipy.special" not in sys.modules:
        _load_special_functions()


class _NoMaskedArrays(ModuleType):
    """Stands for numpy.ma, which np.median and np.unique load only to ask whether an array is masked."""

    def __getattr__(self, name: str) -> Any:
        if name in ("is_masked", "isMaskedArray") and self.__name__ not in sys.modules:
            return lambda _: False
        return getattr(importlib.import_module(self.__name__), name)


class _UnreadHelp(dict[str, list[str]]):
    """Stands for the help of one SciPy function, which SciPy would parse only to add a note."""

    def __init__(self, function: object) -> None:
        super().__init__(Notes=[])
        self._text = function.__doc__

    def __str__(self) -> str:
        return f"\n{self._text}"


def _load_special_functions() -> None:
    """Import scipy.special without its rewriting the help of each function, which is half of its time."""
    # Another version of SciPy may do this otherwise. It is then imported as usual, when it is needed.
    with suppress(Exception):
        helpers = vars(importlib.import_module("scipy._lib._array_api"))
        parser, helpers["FunctionDoc"] = helpers["FunctionDoc"], _UnreadHelp
        try:
            importlib.import_module("scipy.special")
        finally:
            helpers["FunctionDoc"] = parser
