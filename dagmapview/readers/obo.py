"""OBO 1.0 to 1.4. One pass reads the structure; the prose waits until it is asked for."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from dagmapview.model import progress
from dagmapview.model.errors import InputError, Notice
from dagmapview.model.hierarchy import Hierarchy, Links, check_term_count
from dagmapview.model.phrases import counted
from dagmapview.model.relations import USUAL_NAMES
from dagmapview.readers.obo_descriptions import OboDescriptions
from dagmapview.readers.obo_syntax import Span, plain, tag_pattern, tagged_lines, words

_STANZA = re.compile(r"\n[ \t]*+\[ *+([\w-]++) *+\]")
_STRUCTURE = tag_pattern(
    "id|name|namespace|is_a|relationship|alt_id|is_obsolete|replaced_by|consider|use_term"
)
_HEADER = tag_pattern("data-version|default-namespace|import")


def read_obo(text: str, path: Path) -> Hierarchy:
    if len(text) > 60_000_000:  # a smaller text cannot hold too many, and counting takes time
        check_term_count(text.count("[Term]"), str(path))
    return _OboReader(text, path).read()


class _OboReader:
    def __init__(self, text: str, path: Path) -> None:
        self.path = path
        self.text = "\n" + text
        self.terms: dict[str, int] = {}
        self.names: dict[int, str] = {}
        self.namespaces: dict[int, str] = {}
        self.obsolete: set[int] = set()
        self.alt_ids: list[tuple[str, int]] = []
        self.replaced_by: dict[int, list[str]] = defaultdict(list)
        self.consider: dict[int, list[str]] = defaultdict(list)
        self.stanzas: dict[int, tuple[Span, ...]] = {}
        self.statements: list[tuple[int, str, str, int]] = []  # child, relation, parent's id, stanza
        self.faults: dict[str, list[tuple[int, str]]] = defaultdict(list)  # kind: (offset, case)

    def read(self) -> Hierarchy:
        first = _STANZA.search(self.text)
        header = _HEADER.findall(self.text, 0, first.start() if first else len(self.text))
        for count, span in enumerate(self._term_stanzas()):
            if count % 2048 == 0:
                progress.report(f"Reading {self.path.name}", span[0] / len(self.text))
            self._read_term(span)
        if not self.terms:
            raise InputError(f"{self.path}: the file has no [Term] with an id")
        defined = len(self.terms)
        # A live term's claim to an alt id wins over an obsolete term's.
        alt_ids = dict(sorted(self.alt_ids, key=lambda claim: claim[1] not in self.obsolete))
        links = self._links(alt_ids)
        check_term_count(len(self.terms), str(self.path))

        settings = {tag: plain(raw) for tag, raw in header}
        if namespace := settings.get("default-namespace"):
            self.namespaces = dict.fromkeys(range(defined), namespace) | self.namespaces
        notices = self._notices()
        if imports := [plain(raw) for tag, raw in header if tag == "import"]:
            notices.append(Notice(f"{self.path}: {counted(len(imports), 'import')} not followed", imports))
        obsolete = np.zeros(len(self.terms), np.bool_)
        obsolete[list(self.obsolete)] = True
        return Hierarchy(
            source=str(self.path),
            title=self.path.name,
            ids=list(self.terms),
            names=[self.names.get(term) or identifier for identifier, term in self.terms.items()],
            links=links,
            is_ontology=True,
            obsolete=obsolete,
            undefined=np.arange(len(self.terms)) >= defined,
            namespaces=self.namespaces,
            alt_ids=alt_ids,
            replaced_by=dict(self.replaced_by),
            consider=dict(self.consider),
            descriptions=OboDescriptions(self.text, self.stanzas),
            release=settings.get("data-version", "").removeprefix("releases/").strip("/"),
            notices=tuple(notices),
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
            self.faults["[Term] stanzas with no id, left out"].append((span[0], "[Term]"))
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
            values = words(raw)
            if len(values) < (2 if tag == "relationship" else 1):
                self._fault("lines with a missing value, left out", span[0], f"{tag}:{raw}")
            elif tag == "is_a":
                self.statements.append((term, "is_a", values[0], span[0]))
            elif tag == "namespace":
                self.namespaces.setdefault(term, " ".join(values))
            elif tag == "relationship":
                self.statements.append((term, USUAL_NAMES.get(values[0], values[0]), values[1], span[0]))
            elif tag == "alt_id":
                self.alt_ids.append((values[0], term))
            elif tag == "is_obsolete":
                if values[0].lower() == "true":
                    self.obsolete.add(term)
            else:
                (self.replaced_by if tag == "replaced_by" else self.consider)[term].append(values[0])

    def _links(self, alt_ids: dict[str, int]) -> Links:
        children, parents, relations = [], [], []
        for child, relation, identifier, stanza in self.statements:
            if child in self.obsolete:
                continue
            parent = self.terms.get(identifier)
            if parent is None or parent in self.obsolete:
                parent = alt_ids.get(identifier, parent)
            if parent is None:
                parent = self.terms[identifier] = len(self.terms)
                self._fault("parents that the file does not define, named by their id", stanza, identifier)
            elif parent in self.obsolete:
                self._fault("edges to an obsolete parent, left out", stanza, identifier)
                continue
            children.append(child)
            parents.append(parent)
            relations.append(relation)
        return Links.collect(children, parents, relations)

    def _fault(self, kind: str, stanza: int, case: str) -> None:
        at = self.text.find(case, stanza, stanza + 100_000)
        self.faults[kind].append((max(at, stanza), case.strip()))

    def _notices(self) -> list[Notice]:
        notices = []
        for kind, faults in self.faults.items():
            cases, line, counted_to = [], 0, 0
            for offset, case in sorted(faults):
                line, counted_to = line + self.text.count("\n", counted_to, offset), offset
                cases.append(f"line {line}: {case}")
            notices.append(Notice(f"{self.path}: {kind} ({len(cases):,})", cases))
        return notices
