"""A workbook's cell styles, reduced to what decides whether a value can be read, and as what."""

import colorsys
from typing import NamedTuple

from bugcurve_workbooks.xlsx.book import Book
from bugcurve_workbooks.xlsx.package import Element
from bugcurve_workbooks.xlsx.sheets import FALSE_WORDS

Colour = tuple[float, float, float]
BLACK, WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)

# In the order in which styles number them.
_THEME = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)), "hlink", "folHlink")


class Style(NamedTuple):
    """A conditional format leaves as None what it does not set."""

    number_format: str | None = None
    ink: Colour | None = None
    fill: Colour | None = None
    size: float | None = None
    font: str | None = None

    def under(self, other: "Style") -> "Style":
        return self._replace(**{name: value for name, value in other._asdict().items() if value is not None})


PLAIN = Style("General", BLACK, WHITE, 11.0, "")


class Styles:
    def __init__(self, book: Book) -> None:
        parts = {link.kind: link.part for link in book.package.links(book.main_part)}
        root, theme = (
            book.package.xml(parts[kind]) if kind in parts else None for kind in ("styles", "theme")
        )
        self._theme = [_theme_colour(theme, name) for name in _THEME]
        self._palette = [c.get("rgb", "") for c in _all(root, "colors/{*}indexedColors/{*}rgbColor")]
        self._codes = {"0": "General"} | {
            code.get("numFmtId", ""): code.get("formatCode", "") for code in _all(root, "numFmts/*")
        }
        fonts, fills = (dict(enumerate(_all(root, f"{tag}/*"))) for tag in ("fonts", "fills"))
        self._cells = {
            str(index): PLAIN.under(
                self._style(
                    self._code(cell.get("numFmtId", "0")),
                    fonts.get(int(number(cell.get("fontId"), 0))),
                    self._fill(fills.get(int(number(cell.get("fillId"), 0))), "fgColor"),
                )
            )
            for index, cell in enumerate(_all(root, "cellXfs/*"))
        }
        self._conditional = {str(index): style for index, style in enumerate(_all(root, "dxfs/*"))}

    def of_cell(self, index: str | None) -> Style:
        return self._cells.get(index or "0", PLAIN)

    def of_rule(self, rule: Element) -> Style:
        """Return what a conditional format sets. The newer kind holds its style itself."""
        # A data bar or an icon may stand in place of a number.
        if any(
            mark.get("showValue") in FALSE_WORDS for mark in rule.iterchildren("{*}dataBar", "{*}iconSet")
        ):
            return Style(";;;@")
        style = self._conditional.get(rule.get("dxfId", ""), rule.find("{*}dxf"))
        if style is None:
            return Style()
        code = style.find("{*}numFmt")
        return self._style(
            None if code is None else code.get("formatCode") or self._code(code.get("numFmtId", "")),
            style.find("{*}font"),
            self._fill(style.find("{*}fill"), "bgColor"),
        )

    def _code(self, key: str) -> str | None:
        if key in self._codes:
            return self._codes[key]
        # openpyxl is slow to load, and the templates use none of its built-in formats or colours.
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        return {str(number): code for number, code in BUILTIN_FORMATS.items()}.get(key)

    def _style(self, code: str | None, font: Element | None, fill: Colour | None) -> Style:
        if font is None:
            return Style(code, fill=fill)
        size, name = (next((e.get("val") for e in _all(font, tag)), None) for tag in ("sz", "name"))
        return Style(
            code, self._colour(font.find("{*}color")), fill, number(size, 11) if size else None, name
        )

    def _fill(self, fill: Element | None, tag: str) -> Colour | None:
        for stop in _all(fill, "gradientFill/{*}stop/{*}color"):
            return self._colour(stop)
        for pattern in _all(fill, "patternFill"):
            if pattern.get("patternType", "solid" if tag == "bgColor" else "none") != "none":
                return self._colour(pattern.find(f"{{*}}{tag}"))
        return None

    def _colour(self, element: Element | None) -> Colour | None:
        if element is None:
            return None
        text = element.get("rgb", "")
        if "indexed" in element.attrib and not self._palette:
            from openpyxl.styles.colors import COLOR_INDEX

            self._palette = list(COLOR_INDEX)
        for attribute, table in (("theme", self._theme), ("indexed", self._palette)):
            index = int(number(element.get(attribute), -1))
            text = table[index] if 0 <= index < len(table) else text
        try:
            red, green, blue = (byte / 255 for byte in bytes.fromhex(text[-6:]))
        except ValueError:
            return None
        hue, light, saturation = colorsys.rgb_to_hls(red, green, blue)
        tint = number(element.get("tint"), 0)
        return colorsys.hls_to_rgb(hue, light * (1 - abs(tint)) + max(tint, 0), saturation)


def number(text: str | None, default: float) -> float:
    """Read an attribute. One that is missing or malformed has its default."""
    try:
        return value if abs(value := float(text or "")) < 1e15 else default
    except ValueError:
        return default


def contrast(first: Colour, second: Colour) -> float:
    """The WCAG contrast ratio: 1 for two colours alike, and 21 for black on white."""

    def luminance(colour: Colour) -> float:
        linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour)
        return float(
            sum(weight * part for weight, part in zip((0.2126, 0.7152, 0.0722), linear, strict=True))
        )

    darker, lighter = sorted(map(luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def _all(parent: Element | None, path: str) -> list[Element]:
    return [] if parent is None else parent.findall(f"{{*}}{path}")


def _theme_colour(theme: Element | None, name: str) -> str:
    for colour in _all(theme, f"themeElements/{{*}}clrScheme/{{*}}{name}/*"):
        return colour.get("lastClr") or colour.get("val", "")
    return {"lt1": "FFFFFF", "dk1": "000000"}.get(name, "")
