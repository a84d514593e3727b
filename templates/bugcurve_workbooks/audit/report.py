"""An audit's report, as text and as JSON."""

import textwrap
from collections.abc import Iterator, Mapping, Sized
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bugcurve.functions import FUNCTIONS
from bugcurve.words import counted, printable
from bugcurve.worksheet.cells import to_grid
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind, shown
from bugcurve_workbooks.headless import Call

# The text is for reading. The JSON has everything.
_MOST_REMARKS = 12
_MOST_CELLS = 40
_FIRST_ROWS = 2
_LONGEST_MESSAGE = 600


def remark_counts(findings: Sized, notices: Sized) -> str:
    return f"{counted(len(findings), 'finding')}, {counted(len(notices), 'notice')}"


@dataclass(frozen=True)
class Report(Mapping[str, Any]):
    """As a mapping, it has the keys of `audit --json`."""

    file: str
    sha256: str
    template: str | None
    versions: dict[str, str]
    headline: str | None
    verdict: str | None
    # What today's Bugcurve says, where it differs from the version that calculated the workbook.
    today: str | None
    # How much of a tracker's list its Audit sheet counted again.
    recount: str | None
    findings: list[Remark]
    notices: list[Remark]
    calls: list[Call]

    def __getitem__(self, key: str) -> Any:
        return self._json[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._json)

    def __len__(self) -> int:
        return len(self._json)

    @cached_property
    def _json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "sha256": self.sha256,
            "template": self.template,
            "versions": self.versions,
            "headline": self.headline,
            "verdict": self.verdict,
            "today": self.today,
            "recount": self.recount,
            "clean": not self.findings,
            "findings": [_remark_json(remark) for remark in self.findings],
            "notices": [_remark_json(remark) for remark in self.notices],
            "calls": [_call_json(call) for call in self.calls],
        }

    def as_text(self) -> str:
        outcome = f"{'NOT CLEAN' if self.findings else 'CLEAN'}: {remark_counts(self.findings, self.notices)}"
        digest, verdict = (
            f"SHA-256   {self.sha256}",
            [f"Verdict   {self.headline}. {self.verdict}"] if self.verdict else [],
        )
        verdict += [f"Recount   {self.recount}"] if self.recount else []
        lines = [
            f"File      {self.file}",
            digest,
            f"Template  {self.template or 'none, so its formulas are not compared with ours'}",
            "Versions  " + ", ".join(f"{key.replace('_', ' ')} {v}" for key, v in self.versions.items()),
            *verdict,
            *([f"Today     {self.today}"] if self.today else []),
        ]
        # The findings come last, with the digest and verdict again, where a terminal leaves them in view.
        sections = {
            "CALLS, AS RECALCULATED": list(_call_lines(self.calls)),
            "NOTICES": list(_remark_lines(self.notices)),
            "FINDINGS": list(_remark_lines(self.findings)),
        }
        for heading, body in sections.items():
            lines += ["", heading, *body] if body else []
        return "\n".join(map(printable, [*lines, "", digest, *verdict, outcome]))


def _remark_json(remark: Remark) -> dict[str, Any]:
    return {
        "kind": remark.kind.name.lower(),
        "cell": None if remark.where is None else str(remark.where),
        "message": remark.message,
        "found": remark.found,
        "expected": remark.expected,
    }


def _remark_lines(remarks: list[Remark]) -> Iterator[str]:
    for kind in RemarkKind:
        group = [remark for remark in remarks if remark.kind is kind]
        if group:
            yield f"  {kind.value}"
        for remark in group[:_MOST_REMARKS]:
            message = remark.message[:_LONGEST_MESSAGE] + (
                "…" if len(remark.message) > _LONGEST_MESSAGE else ""
            )
            yield f"    {remark.where}  {message}" if remark.where else f"    {message}"
        if len(group) > _MOST_REMARKS:
            yield f"    … and {len(group) - _MOST_REMARKS:,} more, which the JSON lists"


def _inputs(call: Call) -> dict[str, Any]:
    """Name the arguments, and drop the spare rows of ranges."""
    names = [argument.name for argument in FUNCTIONS[call.function].arguments if not argument.repeats]
    names += [f"argument_{number + 1}" for number in range(len(names), len(call.arguments))]
    values = (to_grid(value) if isinstance(value, list) else value for value in call.arguments)
    return dict(zip(names, values, strict=False))


def _call_json(call: Call) -> dict[str, Any]:
    return {
        "cell": call.cell,
        "function": call.function,
        "inputs": _inputs(call),
        "result": call.code or call.result,
        "reason": call.reason,
    }


def _call_lines(calls: list[Call]) -> Iterator[str]:
    first_uses: dict[str, str] = {}
    for call in calls:
        yield f"  {call.cell}  {call.function}"
        lines = []
        for name, value in _inputs(call).items():
            if isinstance(value, list) and len(value) > _FIRST_ROWS and repr(value) in first_uses:
                lines.append(f"{name}: as {first_uses[repr(value)]}")
            elif value not in (None, "", []):
                first_uses.setdefault(repr(value), f"{name} in {call.cell}")
                lines.append(f"{name}: {_brief(value)}")
        lines.append(f"gives: {f'{call.code} {call.reason}' if call.code else _brief(call.result)}")
        for line in lines:
            yield from textwrap.wrap(line, 110, initial_indent=" " * 6, subsequent_indent=" " * 10)


def _brief(value: Any) -> str:
    if not isinstance(value, list):
        return shown(value)
    rows = [row for row in value if any(cell not in (None, "") for cell in row)]
    kept = rows if sum(map(len, rows)) <= _MOST_CELLS else rows[:_FIRST_ROWS]
    text = "; ".join(", ".join(shown(cell) for cell in row) for row in kept)
    return text if len(kept) == len(rows) else f"{text}; … ({len(rows):,} rows)"
