"""The furniture of a page that a manager reads: title, banner, verdict, figures, badge."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bugcurve_workbooks.designs.kit.phrases import first_of, phrase
from bugcurve_workbooks.designs.kit.references import Region
from bugcurve_workbooks.designs.kit.sheet import DraftSheet
from bugcurve_workbooks.designs.kit.styles import BAD, CAUTION, GREY, Style

OUT_OF_DATE = "OUT OF DATE"
_IS_OUT_OF_DATE = f'LEFT($A$3,{len(OUT_OF_DATE)})="{OUT_OF_DATE}"'


@dataclass(frozen=True)
class Figure:
    """A result, as a page shows it. `unit` may quote others, as in "per {unit}"."""

    name: str
    label: str
    unit: str = ""
    note: str = ""
    style: str = "number"


class Page(DraftSheet):
    def across(self, row_number: int) -> Region:
        """One whole row of the page."""
        return Region(self.name, row_number - 1, 0, 1, len(self.widths))

    def heading(self, title: str, subtitle: str, banner: bool = True) -> None:
        """Rows 1 to 3: the title, a line below it, and the banner that says whether results are current."""
        self.put(self.across(1), title, "title")
        self.set_height(1, 30)
        self.paragraph(self.across(2), subtitle, "text")
        if banner:
            self.paragraph(self.across(3), "=out_banner", "banner", lines=2)
            self.highlight(self.across(3), f"={_IS_OUT_OF_DATE}", BAD | {"bold": True})

    def section(self, row_number: int, title: str) -> None:
        self.put(self.across(row_number), title, "section")
        self.set_height(row_number, 22)

    def verdict(
        self, row_number: int, headline: str, colours: dict[str, Style], words: str = "={verdict}"
    ) -> None:
        """Two rows: out_headline and out_verdict. `colours` go by how the headline starts."""
        top = self.put(self.across(row_number), headline, "headline shrink", "out_headline")
        self.set_height(row_number, 32)
        self.paragraph(self.across(row_number + 1), words, "verdict", 2, "out_verdict")
        for start, style in colours.items():
            self.colour(replace(top, rows=2), f'LEFT({top.cell().address()},{len(start)})="{start}"', style)
        self.highlight(
            replace(top, rows=2), f"={_IS_OUT_OF_DATE}", {"font_color": GREY, "font_strikeout": True}
        )

    def colour(self, where: str | Region, condition: str, style: Style) -> None:
        """Colour a result while a condition holds, unless the results are out of date."""
        self.highlight(where, f"=AND({condition},NOT({_IS_OUT_OF_DATE}))", style)

    def status(self, section: str, lines: int = 2) -> None:
        """Row 4 of a page of inputs: what is wrong with them, or else what they come to."""
        words = f'=IF({{{section}_problem}}="",{{{section}_words}},{{{section}_problem}})'
        self.paragraph(self.across(4), words, "verdict", lines)
        self.set_height(5, 6)

    def tiles(self, row_number: int, tiles: Sequence[Figure]) -> None:
        """Three rows of figures that share the page's columns equally, each between its label and unit."""
        span = len(self.widths) // len(tiles)
        for index, tile in enumerate(tiles):
            top = Region(self.name, row_number - 1, index * span, 1, span)
            self.put(top, tile.label, "note tile bold")
            self.figure(replace(top, row=top.row + 1), tile, "tile figure")
            self.put(replace(top, row=top.row + 2), phrase(tile.unit), "note tile small top")
        for offset, points in enumerate((22, 30, 26, 6)):
            self.set_height(row_number + offset, points)

    def figure(self, region: Region, figure: Figure, style: str, name: str = "") -> None:
        self.put(region, f"={{{figure.name}}}", f"{style} {figure.style}", name)
        if figure.style == "fine_percent":
            self.show_every_nine(region)

    def show_every_nine(self, region: Region) -> None:
        """A reliability just short of 1 must not be rounded to 100%."""
        first = region.cell().address(fixed_row=False, fixed_column=False)
        self.highlight(region, f"=AND(N({first})>0.9999,N({first})<1)", {"num_format": "0.0#########%"})

    def badge(self, row_number: int, is_partial: str = "FALSE", more: str = '""', lines: int = 0) -> None:
        """Write the line that says whether the calculation was rechecked, followed by the formula `more`.

        It is not green, because a pass must not be taken for good news about the product.
        """
        row = self.across(row_number)
        outcome = first_of(
            ('out_audit="FAIL"', '"NOT confirmed"'),
            ('out_audit<>"PASS"', '"not rechecked"'),
            (is_partial, '"only partly rechecked"'),
            otherwise='"rechecked"',
        )
        words = (
            f'="Calculation "&{outcome}&" with built-in formulas: "&{{audit.counts}}&". See Audit. "&{more}'
        )
        self.paragraph(row, words, "note small", lines)
        for word, style in (("NOT", BAD), ("only partly", CAUTION)):
            self.highlight(row, f'=ISNUMBER(FIND("Calculation {word}",{row.cell().address()}))', style)
