"""OBO 1.0 to 1.4. One pass reads the structure; the prose waits until it is asked for."""

import re
from collections.abc import Iterator
from pathlib import Path

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.model.graph.hierarchy import Hierarchy, check_term_count
from dagmapview.model.graph.relations import USUAL_NAMES
from dagmapview.readers.ontologies.obo_descriptions import OboDescriptions
from dagmapview.readers.ontologies.obo_syntax import Span, plain, tag_pattern, tagged_lines, words
from dagmapview.readers.ontologies.ontology import OntologyDraft

_STANZA = re.compile(r"\n[ \t]*+\[ *+([\w-]++) *+\]")
_STRUCTURE = tag_pattern(
    "id|name|namespace|is_a|relationship|alt_id|is_obsolete|replaced_by|consider|use_term|subset"
)
_HEADER = tag_pattern("data-version|default-namespace|import")


def read_obo(text: str, path: Path) -> Hierarchy:
    if len(text) > 60_000_000:  # a smaller text cannot hold too many, and counting takes time
        check_term_count(text.count("[Term]"), str(path))
    return _OboReader(text, path).read()


class _OboReader(OntologyDraft):
    """A place is the offset of a stanza."""

    def __init__(self, text: str, path: Path) -> None:
        super().__init__(path)
        # The patterns start with a newline. Adding one copies the text, and most files can do without.
        self.first_line = int(text.startswith("format-version"))
        self.text = text if self.first_line else "\n" + text
        self.stanzas: dict[int, tuple[Span, ...]] = {}

    def read(self) -> Hierarchy:
        first = _STANZA.search(self.text)
        header = _HEADER.findall(self.text, 0, first.start() if first else len(self.text))
        for count, span in enumerate(self._term_stanzas()):
            if count % 2048 == 0:
                progress.report(f"Reading {self.path.name}", span[0] / len(self.text))
            self._read_term(span)
        if not self.terms:
            raise InputError(f"{self.path}: the file has no [Term] with an id")
        settings = {tag: plain(raw) for tag, raw in header}
        return self.finish(
            OboDescriptions(self.text, self.stanzas),
            settings.get("data-version", ""),
            settings.get("default-namespace"),
            [plain(raw) for tag, raw in header if tag == "import"],
        )

    def _term_stanzas(self) -> Iterator[Span]:
        start = None
        for heading in _STANZA.finditer(self.text):
            if start is not None:
                yield start, heading.start()
            start = heading.end() if heading[1].lower() == "term" else None
        if start is not None:
            yield start, len(self.text)

    def _read_term(self, span: Span) -> None:
        lines = tagged_lines(_STRUCTURE, self.text, span)
        ids = [found[0] for tag, raw in lines if tag == "id" and (found := words(raw))]
        if not ids:
            self._fault("[Term] stanzas with no id, left out", span[0] - len("[Term]"), "[Term]")
            return
        if len(ids) > 1 and len(set(ids)) > 1:
            self._fault("second ids in one stanza, left out (is a [Term] line missing?)", span[0], ids[-1])
        term = self.terms.setdefault(ids[0], len(self.terms))
        self.stanzas[term] = (*self.stanzas.get(term, ()), span)
        for tag, raw in lines:
            if tag == "id":
                continue
            if tag == "name":
                self.names[term] = self.names.get(term) or plain(raw)
                continue
            values = words(raw) if "\\" in raw or "{" in raw else raw.partition("!")[0].split()  # for speed
            if not values or (tag == "relationship" and len(values) < 2):
                self._fault("lines with a missing value, left out", span[0], f"{tag}:{raw}")
            elif tag == "is_a":
                self.statements.append((term, "is_a", values[0], span[0]))
            elif tag == "namespace":
                self.namespaces.setdefault(term, " ".join(values))
            elif tag == "relationship":
                self.statements.append((term, USUAL_NAMES.get(values[0], values[0]), values[1], span[0]))
            elif tag == "alt_id":
                self.alt_ids.append((values[0], term))
            elif tag == "subset":
                self.subsets[values[0]].append(term)
            elif tag == "is_obsolete":
                if values[0].lower() == "true":
                    self.obsolete.add(term)
            else:
                (self.replaced_by if tag == "replaced_by" else self.consider)[term].append(values[0])

    def _located(self, faults: list[tuple[int, str]]) -> list[str]:
        offsets = [
            (max(self.text.find(case, stanza, stanza + 100_000), stanza), case) for stanza, case in faults
        ]
        cases, line, counted_to = [], self.first_line, 0
        for offset, case in sorted(offsets):
            line, counted_to = line + self.text.count("\n", counted_to, offset), offset
            cases.append(f"line {line}: {case.strip()}")
        return cases
