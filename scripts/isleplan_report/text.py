"""Names from users' files, made harmless for each place they go; and small pieces of English."""

import html
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    # Braces keep a cell from being read as an argument of the `\\` before it.
    | {character: f"{{{character}}}" for character in "[]*`"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "→": r"$\rightarrow$",
        "×": r"$\times$",
        "−": "$-$",
        "⇒": r"$\Rightarrow$",
    }
)


def printable(text: str) -> str:
    """Without control characters, which SVG forbids, or marks that turn the direction of what follows."""
    return _UNPRINTABLE.sub(" ", text)


def for_html(text: str) -> str:
    return html.escape(printable(text))


def for_latex(text: str) -> str:
    return re.sub("-(?=-)", "-{}", printable(text).translate(_LATEX))


def for_plot(text: str, limit: int = 40) -> str:
    """At most `limit` characters. Both ends are kept, since similar names tend to differ at one of them."""
    text = printable(text)
    if len(text) <= limit:
        return text
    tail = (limit - 1) // 2
    return f"{text[: limit - 1 - tail]}…{text[-tail:]}"


def for_csv(text: str) -> str:
    """A cell that no spreadsheet runs as a formula, wherever it splits. `isleplan check` reads the same escape back."""
    if text.lstrip("' \t\r\n").startswith(("=", "+", "-", "@")):
        text = f"'{text}"
    if text != text.strip() or any(character in text for character in ',;|"\t\r\n'):
        return '"' + text.replace('"', '""') + '"'
    return text


def for_file_name(text: str) -> str:
    return re.sub(r"[^\w]+", "-", text).strip("-")[:48]


def number(value: float) -> str:
    """A time or a value of the objective, as an instance file would have it."""
    if isinstance(value, (int, Integral)):  # The first is much the faster to check.
        return str(value)
    # Decimal's `normalize` would round to the precision of the caller's context.
    return format(Decimal(f"{value:.15g}" if abs(value) < 1e9 else str(value)), "f").removesuffix(".0")


def percent(value: float) -> str:
    """With two digits, or three from 10% on."""
    return f"{number(float(f'{round(value, 9) + 0:.{2 if abs(value) < 10 else 3}g}'))}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(name: str) -> str:
    return f"“{name}”"


def listed(items: Sequence[str], limit: int = 5) -> str:
    """`a, b and c`, or `a, b and 7 more`."""
    if len(items) > limit:
        items = [*items[: limit - 1], f"{len(items) - limit + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def duration(seconds: float) -> str:
    for size, unit in ((3600, "h"), (60, "min")):
        if seconds >= 2 * size:
            return f"{seconds / size:.1f} {unit}"
    return f"{seconds:.3g} s"
