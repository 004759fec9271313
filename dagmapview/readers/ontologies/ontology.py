"""What the readers of OBO, OWL and OBO Graphs collect, and how it becomes a hierarchy."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from dagmapview.base.errors import Notice
from dagmapview.base.phrases import counted
from dagmapview.model.graph.hierarchy import Descriptions, Hierarchy, Links, check_term_count


class OntologyDraft:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.terms: dict[str, int] = {}
        self.names: dict[int, str] = {}
        self.namespaces: dict[int, str] = {}
        self.obsolete: set[int] = set()
        self.alt_ids: list[tuple[str, int]] = []
        self.replaced_by: dict[int, list[str]] = defaultdict(list)
        self.consider: dict[int, list[str]] = defaultdict(list)
        self.subsets: dict[str, list[int]] = defaultdict(list)
        self.statements: list[tuple[int, str, str, int]] = []  # child, relation, parent's id, place
        self.relation_aliases: dict[str, str] = {}
        self._faults: dict[str, list[tuple[int, str]]] = defaultdict(list)

    def finish(
        self, descriptions: Descriptions, version: str, default_namespace: str | None, imports: Sequence[str]
    ) -> Hierarchy:
        defined = len(self.terms)
        # A live term's claim to an alt id wins over an obsolete term's.
        alt_ids = dict(sorted(self.alt_ids, key=lambda claim: claim[1] not in self.obsolete))
        links = self._links(alt_ids)
        check_term_count(len(self.terms), str(self.path))
        if default_namespace:
            self.namespaces = dict.fromkeys(range(defined), default_namespace) | self.namespaces
        notices = [
            Notice(f"{self.path}: {kind} ({len(faults):,})", self._located(faults))
            for kind, faults in self._faults.items()
        ]
        if imports:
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
            descriptions=descriptions,
            subsets=dict(self.subsets),
            direction="up",
            relation_aliases=self.relation_aliases,
            path=self.path.absolute(),
            release=version.removeprefix("releases/").strip("/"),
            notices=tuple(notices),
        )

    def _links(self, alt_ids: dict[str, int]) -> Links:
        children, parents, relations = [], [], []
        for child, relation, identifier, place in self.statements:
            if child in self.obsolete:
                continue
            parent = self.terms.get(identifier)
            if parent is None or parent in self.obsolete:
                parent = alt_ids.get(identifier, parent)
            if parent is None:
                parent = self.terms[identifier] = len(self.terms)
                self.fault("parents that the file does not define, named by their id", place, identifier)
            elif parent in self.obsolete:
                self.fault("edges to an obsolete parent, left out", place, identifier)
                continue
            children.append(child)
            parents.append(parent)
            relations.append(relation)
        return Links.collect(children, parents, relations)

    def fault(self, kind: str, place: int, case: str) -> None:
        self._faults[kind].append((place, case))

    def _located(self, faults: list[tuple[int, str]]) -> list[str]:
        """The cases as a warning lists them. A reader that knows its lines adds those."""
        return [case for _, case in faults]
