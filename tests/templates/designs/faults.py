"""Putting faults into Bugcurve's own calculation, to see which checks of an Audit sheet then fail."""

import pkgutil
import sys
from collections.abc import Callable, Collection
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import pytest

from bugcurve_workbooks.designs import calculated, render_filled
from bugcurve_workbooks.designs.kit.audit import FAIL, PASS
from tests.templates.designs.filling import _typed
from tests.templates.designs.workbooks import opened


@dataclass(frozen=True)
class Fault:
    """A function that gives a wrong answer, and the labels of the checks that must fail because of it.

    `target` is "module:function" or "module:Class.method", within `bugcurve`. `spoil` is called in its
    place, with the true function and then the arguments.
    """

    target: str
    spoil: Callable
    fails: Collection[str]


def returning(change):
    """Make a `spoil` that passes the true result through `change`."""
    return lambda true, *arguments, **keywords: change(true(*arguments, **keywords))


def scaled(*names, by=1.001):
    """Make a `spoil` that scales these keys or fields of the result, or with no names the result itself."""

    def scale(value):
        if isinstance(value, list | tuple):
            return [scale(each) for each in value]
        return value if value == "" else value * by

    def change(result):
        if not names:
            return result * by
        if isinstance(result, dict):
            return result | {name: scale(result[name]) for name in names}
        return replace(result, **{name: getattr(result, name) * by for name in names})

    return returning(change)


def with_results(**wrong):
    """Make a `spoil` that puts these values into a dictionary of results."""
    return returning(lambda results: results | wrong)


def _namespaces():
    return [
        vars(module) for name, module in list(sys.modules.items()) if name.partition(".")[0] == "bugcurve"
    ]


def _clear_caches():
    for namespace in _namespaces():
        for value in list(namespace.values()):
            if hasattr(type(value), "cache_clear"):
                value.cache_clear()


def _put_in(patch, fault, reached):
    target = f"bugcurve.{fault.target}"
    true = pkgutil.resolve_name(target)

    def faulty(*arguments, **keywords):
        reached.add(fault.target)
        return fault.spoil(true, *arguments, **keywords)

    if "." in target.partition(":")[2]:
        owner, _, method = target.rpartition(".")
        patch.setattr(pkgutil.resolve_name(owner), method, faulty)
    # Modules import a function by name, and a report lists its sections in a dictionary.
    for namespace in _namespaces():
        for holder in (namespace, *(value for value in namespace.values() if type(value) is dict)):
            for key in [key for key, value in holder.items() if value is true]:
                patch.setitem(holder, key, faulty)


@contextmanager
def faults_put_in(faults):
    """Put the faults in for a while. No cached result may hide one, or outlive it."""
    reached = set()
    _clear_caches()
    try:
        with pytest.MonkeyPatch.context() as patch:
            for fault in faults:
                _put_in(patch, fault, reached)
            yield
    finally:
        _clear_caches()
    assert reached == {fault.target for fault in faults}, "a faulty function was never called"


def _results(content):
    """Calculate a workbook, and return each check's result by its label."""
    rows = calculated(content).values["Audit!A7:E200"]
    checks = [(row[0], row[4]) for row in rows if row[4]]
    assert len(dict(checks)) == len(checks), "two checks have one label"
    return dict(checks)


class Subject:
    """A filled workbook, built and calculated without a fault at most once."""

    def __init__(self, render):
        self._render = render

    @cached_property
    def content(self):
        return self._render()

    @cached_property
    def sound(self):
        return _results(self.content)

    def assert_catches(self, faults):
        """Assert that exactly the faults' checks fail with them, and that each passes without them."""
        expected = {label for fault in faults for label in fault.fails}
        assert FAIL not in self.sound.values()
        assert {label: self.sound.get(label) for label in expected} == dict.fromkeys(expected, PASS)
        with faults_put_in(faults):
            results = _results(self.content)
        failed = {label for label, result in results.items() if result == FAIL}
        assert failed == expected, f"did not fail: {expected - failed}; also failed: {failed - expected}"

    def checks_without_a_fault(self, trials):
        """Return the labels of the sheet's checks that none of the (subject, faults) in `trials` fails.

        A row that is always "not rechecked" shows no value, and is no check.
        """
        rows = opened(self.content)["Audit"].iter_rows(min_row=7, max_row=6 + len(self.sound), max_col=2)
        checks = {label.value for label, shown in rows if shown.value is not None}
        return checks - {label for _, faults in trials for fault in faults for label in fault.fails}


def filled_in(template, **inputs):
    """Return the plan, profile or field example as a Subject, with these inputs changed."""
    return Subject(lambda: render_filled(template, _typed(template, False, inputs)))
