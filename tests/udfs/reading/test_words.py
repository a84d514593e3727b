"""The words of states, severities, dates and numbers."""

from datetime import date

import pytest
from babel.dates import format_date
from hypothesis import given
from hypothesis import strategies as st

from bugcurve.days import to_day
from bugcurve.numerals import typed_number
from bugcurve.reading.cells import vocabulary
from bugcurve.reading.cells.dates import HalfConvertedError, read_days
from bugcurve.reading.cells.standing import is_duplicate, seriousness_of, state_of
from bugcurve.reading.languages import LANGUAGES


def each(text, expected):
    return [(word, expected) for word in text.split("|")]


@pytest.mark.parametrize(
    ("state", "is_closed"),
    each(
        "Closed|RESOLVED FIXED|Won't Fix|Not a bug|Closed - deferred|5 - Done|Erledigt|Terminé(e)|Concluído",
        True,
    )
    + each("Zamknięte|Решена|Risolto|完了|対応済み|已关闭|Finalizada|Itens concluídos", True)
    + each("Reopened|Not fixed|Fixed - to be verified|Ready for QA|Deferred|Nicht behoben|Non résolu", False)
    + each(
        "Não resolvido|Nierozwiązane|Не исправлено|未完了|対応中|未解决",
        False,
    )
    + each("To be closed|Close pending|Selected for Development", False)
    + each("Parked|Dev done|Fixed in dev|Waitlist", None),
)
def test_states(state, is_closed):
    assert state_of(state) is is_closed


@pytest.mark.parametrize(
    ("severity", "is_serious"),
    each(
        "Blocker|Highest|1 - Critical|Sev 1|Severity 1|S1|P0|1|Very high|Критический|obstáculo|致命|A|2 - "
        "Critical",
        True,
    )
    + each("High|Major|2 - High|Sev2|P3|4|Non-critical|Niedrig|Некритичный|Незначительный|一般|C", False)
    + each("Odd|(blank)|70|--", None),
)
def test_severities(severity, is_serious):
    assert seriousness_of(severity) is is_serious


@pytest.mark.parametrize(
    ("text", "says_so"),
    each(
        "Duplicate|RESOLVED DUPLICATE|Closed as duplicate|Duplicate of AB-12|Dup #4|重複",
        True,
    )
    + each(
        "Duplicate - raised twice by Ann|Closed - Duplicate|Duplikat von 7|Duplicate entry|Rejected "
        "(duplicate)",
        True,
    )
    + each(
        "Not a duplicate|Removed the duplicate print call|Duplicate keys are now checked|Fixed duplicate",
        False,
    )
    + each("重複チェックを追加して修正した", False),
)
def test_duplicates(text, says_so):
    assert is_duplicate(text) is says_so


@given(st.dates(date(1990, 1, 1), date(2060, 1, 1)), st.sampled_from(["full", "long", "medium", "dd/MMM/yy"]))
def test_a_date_is_read_in_every_language(day, form):
    for language in LANGUAGES:
        assert read_days([format_date(day, form, language["LOCALE"])], "day")[0] == [to_day(day)]


@given(st.dates(date(2020, 1, 1), date(2030, 1, 1)), st.integers(35, 90))
def test_swapping_undoes_what_a_month_first_spreadsheet_did(start, length):
    days = [date.fromordinal(start.toordinal() + offset) for offset in range(length)]
    cells = [f"{d:%d/%m/%Y}" if d.day > 12 else float(to_day(date(d.year, d.day, d.month))) for d in days]
    with pytest.raises(HalfConvertedError):
        read_days(cells, None)
    assert read_days(cells, None, swap_stored=True)[0] == list(map(to_day, days))
    unswapped = [
        cell if isinstance(cell, str) else float(to_day(day)) for cell, day in zip(cells, days, strict=True)
    ]
    assert read_days(unswapped, None)[0] == list(map(to_day, days))


@pytest.mark.parametrize(
    ("typed", "number"),
    [("0,500", 0.5), ("1.234,5", 1234.5), ("1.500", 1.5), ("1,234.5", 1234.5), ("1,500", None)],
)
def test_typed_numbers(typed, number):
    assert typed_number(typed) == number


def test_every_list_of_every_language_is_an_idea_that_is_used():
    lists = [*vars(vocabulary).values(), *vocabulary.TIME_UNITS.values(), *vocabulary.CALENDAR_UNITS.values()]
    ideas = {idea for words in lists if isinstance(words, vocabulary.Words) for idea in words.ideas}
    named = {name for language in LANGUAGES for name in language if name.isupper()}
    assert named - ideas == {"LOCALE", "CODE_PAGES", "DATE_FILLER", "MONTH_SPELLINGS"}
    assert ideas <= LANGUAGES[0].keys()
