"""Plain lists of genes with their terms, as people, topGO, KAAS and BiNGO write them."""

import re
from pathlib import Path

from dagmapview.model.genes.annotations import Annotations, Gene
from dagmapview.model.genes.spellings import NO_ID, TERM_ID
from dagmapview.readers.genes.collector import NEGATED, Collector, data_lines
from dagmapview.readers.text.delimited import delimiter_of
from dagmapview.readers.text.header import ID_HEADING

_TERM_SEPARATORS = re.compile(r"\s*[;,|\t]\s*|(?<=\d) +(?=[A-Z]+:\d)")


_TERM = re.compile(r"\w+:\S+|K\d{5}")
_HEADING = re.compile(rf"{ID_HEADING.pattern}|(gene|gs)?[\W_]*(set|name|pathway|category)s?", re.IGNORECASE)
_BINGO = re.compile(r"\s*\(species *=")
_R_ROW_NUMBERS = re.compile(r'(?!.*:\d).+\n"?1"?[,;\t ](?!"?\w+:\d)[^\n]+[,;\t ].*(\n"?2"?[,;\t ]|\n?\Z)')


def read_associations(text: str, path: Path) -> Annotations:
    """A gene and its terms on each row. One pair a row may also have the term first."""
    if _BINGO.match(text):
        return _read_bingo(text, path)
    found, delimiter = Collector(path), delimiter_of(text)
    if "\t" not in text[:100_000]:
        first = re.search(r"^[^#!\n,;]*([,;])", text, re.MULTILINE)
        delimiter = first[1] if first and not re.search(r"\w GO:\d", first[0]) else " "
    elif delimiter != "\t" and not re.search(r"[,;]", text[:100_000]):  # most genes may have no term
        delimiter = "\t"
    if _R_ROW_NUMBERS.match(text):  # an empty line takes the header's place
        text = re.sub(r'(?m)^"?\d+"?[,;\t ]', "", text[text.index("\n") :])
    has_term_ids = bool(TERM_ID.search(text, 0, 200_000))
    labels: dict[str, str] = {}  # from further columns, which may name the genes
    is_first, are_pairs, has_other_cells = True, True, False
    for number, line in data_lines(text, path):
        gene, _, terms = map(str.strip, line.replace('"', "").partition(delimiter))
        if is_first and _HEADING.fullmatch(gene) and not TERM_ID.search(terms):
            continue
        if not (gene and terms):
            if terms or (
                delimiter not in line and " " in gene
            ):  # a gene that is listed with no term is no fault
                found.malformed.append(f"line {number}: {line}")
            continue
        is_first = False
        if gene.startswith("GO:") and not terms.startswith("GO:"):
            for other in filter(None, _TERM_SEPARATORS.split(terms)):
                found.add(other, gene)
            are_pairs = False
            continue
        is_plain = terms.count(";") * 11 + 10 == len(terms) and terms.startswith("GO:")
        listed = terms.split(";") if is_plain else _TERM_SEPARATORS.split(terms)
        are_pairs = are_pairs and not is_plain and len(listed) == 1
        if has_term_ids and not is_plain and delimiter in line.strip("\n").partition(delimiter)[2]:
            if any(map(NEGATED.match, listed)):
                found.negated.append(f"line {number}: {line}")
                continue
            words = [cell for cell in listed if not _TERM.fullmatch(cell) and not NO_ID.fullmatch(cell)]
            if words and (delimiter == " " or words[0] in map(str.strip, terms.split(delimiter))):
                labels.setdefault(gene, words[0])
            listed, has_other_cells = list(filter(_TERM.fullmatch, listed)), has_other_cells or bool(words)
        found.add_terms(gene, dict.fromkeys(cell for cell in listed if cell not in ("", "-", "NA")))
    _name_genes(found, labels)
    return found.finish(are_pairs=are_pairs, is_mixed=has_other_cells)


def _name_genes(found: Collector, labels: dict[str, str]) -> None:
    """Unlike qualifiers and codes, names differ from gene to gene."""
    names = set(labels.values())
    if len(names) > max(0.7 * len(labels), 1) and sum(" " in name for name in names) * 2 < len(names):
        found.details = {found.genes[gene]: Gene(gene, label) for gene, label in labels.items()}


def _read_bingo(text: str, path: Path) -> Annotations:
    found = Collector(path)
    for number, line in data_lines(text, path):
        gene, _, term = map(str.strip, line.partition("="))
        if gene and term.removeprefix("GO:").isdigit():
            found.add(gene, f"GO:{term.removeprefix('GO:'):0>7}")
        elif not _BINGO.match(line):
            found.malformed.append(f"line {number}: {line}")
    return found.finish()
