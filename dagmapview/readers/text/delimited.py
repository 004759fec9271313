"""Cuts lines into cells: which delimiter, and what quotes mean."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from dagmapview.readers.text.decoding import lines_of

_SAMPLE = 1_000_000
_MOST_LINES_IN_A_CELL = 100
_COMMENT = re.compile(r"(#(?![A-Z/0]+[!?]?$)|!|//)")  # but not #N/A

csv.field_size_limit(2**31 - 1)


def is_comment(cell: str) -> bool:
    return bool(_COMMENT.match(cell))


def delimiter_of(text: str) -> str:
    """Tabs win, then whatever cuts the rows most evenly. A semicolon wins a tie with decimal commas."""
    lines = _sampled(text)
    body = lines[len(lines) // 2 :]
    if sum("\t" in line for line in body) * 2 > len(body):
        return "\t"

    def evenness(delimiter: str) -> tuple[int, int]:
        cut = Counter(width for line in lines if (width := len(cells_of(line, delimiter))) > 1)
        return cut.total(), max(cut.values(), default=0)

    scores = {delimiter: evenness(delimiter) for delimiter in ";,"}
    if scores[";"][1] >= 0.8 * len(lines) and scores[";"][1] >= scores[","][1]:
        return ";"
    best = max(scores, key=scores.__getitem__)
    return best if scores[best][0] * 2 >= len(lines) else "\t"


def rows_of(text: str, delimiter: str, doing: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line and its cells. A quoted cell may go on, but a stray quote swallows no rows."""
    if '"' not in text and delimiter != " ":
        yield from enumerate((line.split(delimiter) for line in lines_of(text, doing)), 1)
        return
    widths = Counter(len(cells_of(line, delimiter)) for line in _sampled(text))
    usual = max(widths, key=lambda width: (widths[width], width), default=1)
    lines, done = text.split("\n"), 0
    for at, line in enumerate(lines_of(text, doing)):
        if at < done:
            continue
        if line.count('"') % 2:
            rest = _rest_of_row(line, lines[at + 1 : at + _MOST_LINES_IN_A_CELL], delimiter, usual)
            line, done = " ".join([line, *rest]), at + 1 + len(rest)
        yield at + 1, cells_of(line, delimiter)


def cells_of(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    return _strictly(line, delimiter) or [
        re.sub(r'^\s*"(.*)"\s*$', r"\1", cell).replace('\\"', '"') for cell in line.split(delimiter)
    ]


def _strictly(line: str, delimiter: str) -> list[str] | None:
    """R escapes a quote with a backslash, and spreadsheets double it."""
    for escape in (None, "\\"):
        try:
            reader = csv.reader(
                [line.rstrip(" ")], delimiter=delimiter, escapechar=escape, skipinitialspace=True, strict=True
            )
            return next(reader)
        except csv.Error:
            pass
    return None


def _rest_of_row(line: str, following: list[str], delimiter: str, usual: int) -> list[str]:
    """The lines that close an open quote, unless they look like rows of their own."""
    count = next((at + 1 for at, other in enumerate(following) if other.count('"') % 2), 0)
    rest = following[:count]
    are_rows = usual > 1 and all(each.count(delimiter) + 1 >= usual for each in (line, *rest))
    return rest if not are_rows and _strictly(" ".join([line, *rest]), delimiter) else []


def _sampled(text: str) -> list[str]:
    return [line for line in text[:_SAMPLE].split("\n", 500)[:500] if line.strip() and not is_comment(line)]
