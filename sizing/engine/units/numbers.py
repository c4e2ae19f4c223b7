"""Reading numbers as people type them, and writing them to sensible figures."""

import math
import re
from decimal import Decimal

from ..refusal import Ambiguous, BadValue

_MINUS_SIGNS = str.maketrans("−–—‒﹣－，．０１２３４５６７８９", "------,.0123456789")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_GROUPING = r"[ \u00a0\u202f\u2009'’]"
_NUMBER = re.compile(
    rf"([-+]?)\s*((?:[0-9]{{1,3}}(?:{_GROUPING}[0-9]{{3}}(?![0-9]))+|[0-9]|[.,][0-9])[0-9.,]*)([eE][-+]?[0-9]{{1,3}})?"
)
_FRACTION = re.compile(r"(?:([0-9]{1,3})[\s-]+)?([0-9]?[13579])/(2|4|8|16|32|64)(?![0-9])")
_TWO_VALUES = re.compile(r"[-+−\s0-9.,]*[0-9]\s*[/⁄\\|;&]\s*[-+−]?[.,]?[0-9]")
TIMES_TEN = re.compile(r"(?<=[0-9]) ?[xX×*·] ?10(?:\^([-+]?[0-9]{1,2})|(⁻?[⁰¹²³⁴-⁹]{1,2}))(?![0-9.,⁰¹²³⁴-⁹])")
_VULGAR = {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅜": " 3/8", "⅛": " 1/8", "⅝": " 5/8", "⅞": " 7/8"}
_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def split_number(text: str, decimal: str = "") -> tuple[float, str]:
    """The number that starts the text, and the rest.

    `decimal` settles "2,675" and "2.675": it is the decimal mark, or "?" where either may be meant.
    Left blank, a point is a decimal point and such a comma is ambiguous.
    """
    text = TIMES_TEN.sub(_as_exponent, text.translate(_MINUS_SIGNS).strip(), count=1)
    for glyph, spelled in _VULGAR.items():
        text = text.replace(glyph, spelled).strip()
    if (fraction := _FRACTION.match(text)) and int(fraction[2]) < int(fraction[3]):
        whole, numerator, denominator = (int(part or 0) for part in fraction.groups())
        return whole + numerator / denominator, text[fraction.end() :].strip()
    found = _NUMBER.match(text)
    if not found:
        raise BadValue(f"“{shorten(text)}” does not start with a number. Type digits, such as 12.5.")
    sign, digits, exponent = found.groups("")
    number = float(sign + _plain_digits(digits, decimal) + exponent)
    if not math.isfinite(number) or (number and not 1e-15 < abs(number) < 1e15):
        raise BadValue(f"“{shorten(text)}” is far outside any real value. Check the digits.")
    rest = text[found.end() :].strip()
    if re.match("→|[-=]+>", rest):
        raise two_values(text)
    if rest.startswith("-"):  # units ignore hyphens, so "40- °C" would lose its sign
        raise BadValue(f"“{shorten(text)}” has a dash after its number. Type one number, with any minus sign first.")
    return number + 0.0, rest


def _as_exponent(times_ten: re.Match[str]) -> str:
    return "e" + (times_ten[1] or times_ten[2].translate(_LOWERED))


def check_one_value(text: str, in_inches: bool = False) -> None:
    """A slash between numbers parts two values. Only in a size in inches does it make a fraction."""
    if _TWO_VALUES.match(text) and not (in_inches and _FRACTION.match(text.strip())):
        raise two_values(text)


def two_values(text: str) -> BadValue:
    return BadValue(f"“{shorten(' '.join(text.split()))}” holds more than one value. Keep the one that counts.")


def decimal_mark(text: str) -> str:
    """The decimal mark that the text's number proves, or "" if it proves none."""
    found = _NUMBER.match(text.translate(_MINUS_SIGNS).strip())
    return _proven_mark(found[2].rstrip(".,")) if found else ""


def _proven_mark(digits: str) -> str:
    marks = re.findall("[.,]", digits)
    if not marks or _MAYBE_THOUSANDS.fullmatch(digits):
        return ""
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return str(marks[-1])


def _plain_digits(digits: str, decimal: str) -> str:
    mark = _proven_mark(digits) or decimal
    if _MAYBE_THOUSANDS.fullmatch(digits) and (mark == "?" or (not mark and "," in digits)):
        whole, part = re.split("[.,]", digits)
        raise Ambiguous(
            f"“{digits}” could be {whole}{part} or {whole} and a decimal fraction. "
            f"Type {whole}{part} or {whole}.{part}0.",
            "decimal",
            [".", ","],
        )
    point, group = (",", ".") if mark == "," else (".", ",")
    whole, _, part = re.sub(_GROUPING, "", digits).partition(point)
    grouped = re.fullmatch(rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{2,3}})*[{group}][0-9]{{3}}", whole)
    if not grouped or not re.fullmatch("[0-9]*", part):
        raise BadValue(f"“{shorten(digits)}” has misplaced separators. Type it like 12345.6.")
    return f"{whole.replace(group, '') or 0}.{part or 0}"


def exact(number: float) -> str:
    """A number as it is stored: plain digits, with no exponent and no padding."""
    return format(Decimal(f"{number:.15g}"), "f")


def rounded(number: float, figures: int = 4) -> str:
    """A number to some significant figures; whole digits are never rounded away."""
    size = abs(number)
    if size >= 10 ** (figures - 1):
        return f"{number:,.0f}".replace(",", "\u00a0") if size >= 1e5 else f"{number:.0f}"
    if size < 1e-11:
        return "0"
    text = f"{number:.{figures}g}"
    return format(Decimal(text), "f") if "e" in text else text


def shorten(text: str, length: int = 40) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
