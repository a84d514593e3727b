"""Sparing a command the imports that it would never use."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

# SciPy's special functions import every part of NumPy, which takes as long as NumPy itself.
_SELDOM_USED = ("char", "ctypeslib", "f2py", "fft", "ma", "polynomial", "random", "rec", "testing")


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
