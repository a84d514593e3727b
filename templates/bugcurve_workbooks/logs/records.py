"""Exports that are not tables: the JSON and XML that trackers give."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from bugcurve.errors import InputError, NoticeKind
from bugcurve.reading.cells.headings import DATES, IDS, OUTCOMES, RANKS, Role, meaning_of
from bugcurve.reading.result import Notes
from bugcurve.reading.tables.finding import Row
from bugcurve.reading.tables.table import Value

_TOTALS = ("total", "total_count", "totalCount", "total_matches", "count")
_NEXT_PAGES = (
    "nextPageToken",
    "next",
    "nextPage",
    "next_page",
    "hasNextPage",
    "has_more",
    "incomplete_results",
)
# The keys under which a record may keep its fields, and those that name a nested thing, the best first.
_ENVELOPES = ("fields", "attributes", "properties", "node")
_NAMES = ("displayName", "name", "login", "username", "title", "value", "key", "url")
_XML_ROOT = re.compile(r"<(?:rss|bugzilla|issues|mantis)[\s>]")
_XML_RECORDS = ("item", "issue", "bug")
_XML_NAMES = {"type": "issue type"}
_XML_PROSE = (
    "description",
    "comments",
    "long_desc",
    "attachments",
    "attachment",
    "customfields",
    "environment",
)


def json_rows(text: str, notes: Notes) -> Iterator[Row]:
    return _rows([_fields(record) for record in _records(text, notes)])


def xml_root(sample: str) -> int | None:
    """Return where a list of issues starts. A browser may have put a line of its own before it."""
    found = _XML_ROOT.search(sample[:5000])
    is_markup = (
        sample.lstrip().startswith(("<", "This XML"))
        and "<html" not in sample[: found.start() if found else 0].lower()
    )
    return found.start() if found and is_markup else None


def xml_rows(lines: Iterable[str], notes: Notes) -> Iterator[Row]:
    """`lines` start at the root, so that no document type is read and no entity can be declared."""
    parser: XMLPullParser[Element] = XMLPullParser(["end"])
    records = []
    stated: dict[str, str] = {}
    try:
        for line in lines:
            parser.feed(line)
            for event in parser.read_events():
                element = event[-1]
                if isinstance(element, Element) and element.tag in _XML_RECORDS and len(element) > 1:
                    records.append(_xml_fields(element))
                    element.clear()
                elif isinstance(element, Element) and element.tag in ("issue", "issues"):
                    stated |= element.attrib
        parser.close()
    except ParseError:
        raise InputError("this XML is damaged or cut short. Export it again, or export CSV.") from None
    _note_if_cut_short(stated, len(records), notes)
    return _rows(records)


def _xml_fields(record: Element) -> dict[str, Any]:
    fields: dict[str, list[str]] = {}
    # In Jira, "type" is the issue type, and a custom field has its name inside it.
    for field in (*record, *record.iterfind("customfields/customfield")):
        name = field.findtext("customfieldname") or _XML_NAMES.get(field.tag, field.tag)
        if field.tag not in _XML_PROSE:
            parts = field.findall("customfieldvalues/*") or list(field) or [field]
            texts = ((part.text or part.get("name") or "").strip() for part in parts)
            fields.setdefault(name, []).extend(text for text in texts if text)
    return fields


def _rows(records: list[dict[str, Any]]) -> Iterator[Row]:
    """A row of headings, then a row for each record, numbered from 1."""
    headings = list(dict.fromkeys(name for record in records for name in record))
    yield 0, headings
    for number, record in enumerate(records, 1):
        yield number, [_cell(record.get(name)) for name in headings]


def _records(text: str, notes: Notes) -> list[dict[str, Any]]:
    """Read one list, several pages one after another, or a record a line."""
    decoder, records, position = json.JSONDecoder(), [], 0
    stated: dict[str, Any] = {}
    while position < len(text):
        if text[position].isspace():
            position += 1
            continue
        try:
            page, position = decoder.raw_decode(text, position)
        except (ValueError, RecursionError):
            raise InputError("this JSON is damaged or cut short. Export it again.") from None
        if isinstance(page, dict):
            page, stated = _unwrapped(page) or ([page], {})
        if not isinstance(page, list) or not all(isinstance(record, dict) for record in page):
            raise InputError("this JSON is not a list of issues. Export the issues themselves, or use CSV.")
        records += page
    _note_if_cut_short(stated, len(records), notes)
    return records


def _unwrapped(page: dict[str, Any], depth: int = 4) -> tuple[list[Any], dict[str, Any]] | None:
    """Find the list of issues in a wrapper, and what is stated beside it. A record is no wrapper."""
    roles = {meaning_of(name).role for name, value in page.items() if not isinstance(value, list)}
    if (
        depth == 0
        or (roles.intersection(IDS) and roles.intersection(DATES))
        or page.keys() & {"fields", "attributes"}
    ):
        return None
    stated = page | next(
        (page[name] for name in ("pageInfo", "meta") if isinstance(page.get(name), dict)), {}
    )
    found = [
        (v, stated) for v in page.values() if isinstance(v, list) and all(isinstance(r, dict) for r in v)
    ]
    found += filter(
        None, (_unwrapped(value, depth - 1) for value in page.values() if isinstance(value, dict))
    )
    return max(found, key=lambda each: (_likeness_to_issues(each[0]), len(each[0])), default=None)


def _likeness_to_issues(records: list[dict[str, Any]]) -> int:
    """Count the signs that records are issues, and not the users or the comments beside them."""
    roles = {meaning_of(name).role for record in records[:20] for name in _fields(record)}
    return sum(not roles.isdisjoint(kind) for kind in (DATES, OUTCOMES, (*RANKS, Role.TITLE)))


def _note_if_cut_short(stated: Mapping[str, Any], records: int, notes: Notes) -> None:
    totals = [int(text) for name in _TOTALS if (text := str(stated.get(name))).isdecimal() and len(text) < 12]
    if max(totals, default=0) > records:
        notes.cut_short = f"The file states a total of {max(totals):,} issues, and holds {records:,}."
    elif stated.get("isLast") is False or any(stated.get(name) for name in _NEXT_PAGES):
        notes.cut_short = "The file says that another page of issues follows."
    if notes.cut_short:
        notes.warn(f"{notes.cut_short} Export the rest too.", NoticeKind.FILE)


def _fields(record: dict[str, Any]) -> dict[str, Any]:
    fields = record
    for name in _ENVELOPES:
        if isinstance(inner := record.get(name), dict):
            # Beside "attributes", "type" is the kind of record, such as "issues", and not the type of issue.
            dropped = (name, "type") if name == "attributes" else (name,)
            outer = {key: value for key, value in record.items() if key not in dropped}
            is_envelope = name == "fields" or not any(meaning_of(key).role in DATES for key in outer)
            fields = outer | inner if is_envelope else fields
    # Azure DevOps writes System.CreatedDate and Microsoft.VSTS.Common.Severity.
    return {name.rpartition(".")[2] or name: value for name, value in fields.items()}


def _cell(value: object) -> Value:
    if isinstance(value, list):
        cells = (_cell(item) for item in value if not isinstance(item, list))
        return ", ".join(str(cell) for cell in cells if cell is not None) or None
    if isinstance(value, dict):
        names = (value.get(key) for key in _NAMES)
        return next((name for name in names if isinstance(name, str) and name.strip()), None)
    return None if value is None else str(value).strip() or None
