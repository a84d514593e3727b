"""What translating one formula needs to know about the whole workbook."""

from bugcurve_workbooks.format import AUDIT_NUMBERS_NAME, LIVE_BLOCK_NAME, LIVE_NAME, SAVED_BLOCK_NAME
from bugcurve_workbooks.headless.translation.terms import Site
from bugcurve_workbooks.xlsx.addresses import Area, Reference
from bugcurve_workbooks.xlsx.book import Book, extent
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula

# Below this size, a block's cells cost little in the engine.
_LARGE_BLOCK = 100
_MOST_KEPT_CELLS = 3_000_000
# These names are on a template's Workings and Audit, which hold no formulas of the user's.
_WORKING_NAMES = (LIVE_BLOCK_NAME, AUDIT_NUMBERS_NAME)


class ArraySheet:
    """Each array formula has a number, which is its row on the extra sheet where it is calculated.

    `extents` has each sheet's used area, and `sites` gathers the callbacks of all the formulas. `live` is
    a template's live block, if the run leaves out its `idle_branches`.
    """

    def __init__(self, book: Book, formulas: list[Formula], live: Area | None = None) -> None:
        self.book, self.live = book, live
        self.switch = [Reference.to(area) for area in [book.named_area(LIVE_NAME)] if area]
        self.sites: list[Site] = []
        self.extents = {name: extent(sheet) for name, sheet in book.sheets.items()}
        export = book.named_area("in_defects")
        self.empty_export = export if export and self.extents[export.sheet].bottom == 1 else None
        self.working_sheets = {area.sheet for area in map(book.named_area, _WORKING_NAMES) if area}
        self._saved = book.named_area(SAVED_BLOCK_NAME)
        self._calculated: dict[str, list[Area]] = {name: [] for name in book.sheets}
        self._is_stored: dict[Area, bool] = {}
        self.extra_sheet = "Arrays"
        while book.sheet_called(self.extra_sheet):
            self.extra_sheet += "_"
        self._numbers: dict[Formula, int] = {}
        self.large_blocks: dict[str, list[Formula]] = {name: [] for name in book.sheets}
        for formula in formulas:
            self._calculated[formula.area.sheet].append(formula.area)
            if formula.entry is not EntryMode.PLAIN and formula.area.size >= _LARGE_BLOCK:
                self.large_blocks[formula.area.sheet].append(formula)
        self.keepers: dict[Area, Area] = {}
        self._kept_cells = 0
        self.shared: dict[str, Area] = {}

    def holder(self, formula: Formula) -> Area:
        """Return the cell that calculates an array formula."""
        number = self._numbers.setdefault(formula, len(self._numbers) + 1)
        return Area(self.extra_sheet, number, 1, number, 1)

    def keeper(self, area: Area) -> Area | None:
        """Return the cell that hands a range to Python once, for all the formulas that search it."""
        if area not in self.keepers and _LARGE_BLOCK <= area.size <= _MOST_KEPT_CELLS - self._kept_cells:
            number = len(self.keepers) + 1
            self.keepers[area] = Area(self.extra_sheet, number, 3, number, 3)
            self._kept_cells += area.size
        return self.keepers.get(area)

    def sharer(self, text: str) -> Area:
        """Return the cell that calculates a piece of a formula once, for all the cells that have it."""
        if text not in self.shared:
            number = len(self.shared) + 1
            self.shared[text] = Area(self.extra_sheet, number, 4, number, 4)
        return self.shared[text]

    def is_constant(self, area: Area) -> bool:
        return not any(map(area.meets, self._calculated[area.sheet]))

    def is_stored(self, area: Area) -> bool:
        """Say whether a range is large, and keeps the values that the file has for the whole run."""
        if area not in self._is_stored:
            is_large = area.size >= _LARGE_BLOCK
            self._is_stored[area] = is_large and not self.is_saved(area) and self.is_constant(area)
        return self._is_stored[area]

    def is_saved(self, area: Area) -> bool:
        return self._saved is not None and self._saved.meets(area)

    def block_around(self, area: Area) -> Formula | None:
        sheet, top, left, bottom, right = area
        for block in self.large_blocks[sheet]:
            whole = block.area
            if whole.top <= top and bottom <= whole.bottom and whole.left <= left and right <= whole.right:
                return block
        return None
