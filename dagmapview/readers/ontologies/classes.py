"""What OWL and OBO Graphs share: classes with web addresses, and their annotations by property."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.model.graph.hierarchy import Description, Hierarchy, ListedDescriptions, check_term_count
from dagmapview.model.graph.relations import usual_relation
from dagmapview.readers.ontologies.ontology import OntologyDraft

OBO = "http://purl.obolibrary.org/obo/"
THING = "http://www.w3.org/2002/07/owl#Thing"
SYNONYMS = ("hasExactSynonym", "hasNarrowSynonym", "hasBroadSynonym", "hasRelatedSynonym")
DEFINITION = "IAO_0000115"
_REPLACED_BY = "IAO_0100001"
_IN_OBO = re.compile(rf"^{re.escape(OBO)}([^#_]+)_")

Values = Mapping[str, Sequence[str]]  # by the last part of a property's address; the preferred first


def compact(iri: str) -> str:
    return _IN_OBO.sub(r"\1:", iri)


def local_name(iri: str) -> str:
    return iri[max(iri.rfind("#"), iri.rfind("/")) + 1 :]


class ClassDraft(OntologyDraft):
    def __init__(self, classes: Mapping[str, Values], relations: Mapping[str, Values], path: Path) -> None:
        super().__init__(path)
        if not classes:
            raise InputError(f"{path}: the ontology has no classes")
        check_term_count(len(classes), str(path))
        self._relations, self.described = relations, dict[int, Description]()
        self._ids = {compact(iri): own["id"][0] for iri, own in classes.items() if own.get("id")}
        merged = {self.id_of(alt) for own in classes.values() for alt in own.get("hasAlternativeId", ())}
        for iri in sorted(classes, key=self.id_of):
            progress.checkpoint()
            own, identifier = classes[iri], self.id_of(iri)
            is_obsolete = _first(own, "deprecated").lower() in ("true", "1")
            if not (identifier in merged and is_obsolete and not own.get("label")):  # as OWL keeps an alt id
                self._add(identifier, own, is_obsolete)

    def id_of(self, iri: str) -> str:
        return self._ids.get(compact(iri), compact(iri))

    def link(self, edges: Iterable[tuple[str, str, str]]) -> None:
        """Each is a child, a relation and a parent, by their addresses."""
        named = {
            (self.terms.get(self.id_of(a)), self._relation(kind), self.id_of(b))
            for a, kind, b in edges
            if b != THING
        }
        self.statements += sorted((at, kind, parent, 0) for at, kind, parent in named if at is not None)

    def _relation(self, iri: str) -> str:
        own = self._relations.get(iri, {})
        names = [compact(iri), *own.get("shorthand", ()), *own.get("label", ()), local_name(compact(iri))]
        usual = next(filter(None, map(usual_relation, (*names, *own.get("hasDbXref", ())))), None)
        return usual or names[1].replace(" ", "_")

    def _add(self, identifier: str, own: Values, is_obsolete: bool) -> None:
        at = self.terms.setdefault(identifier, len(self.terms))
        self.names[at] = _first(own, "label") or _first(own, "prefLabel") or local_name(identifier)
        if namespace := _first(own, "hasOBONamespace"):
            self.namespaces[at] = namespace
        if is_obsolete:
            self.obsolete.add(at)
        self.alt_ids += ((self.id_of(alt), at) for alt in sorted(own.get("hasAlternativeId", ())))
        for advice, key in ((self.replaced_by, _REPLACED_BY), (self.consider, "consider")):
            if others := own.get(key):
                advice[at] = sorted(map(self.id_of, others))
        for subset in own.get("inSubset", ()):
            self.subsets[re.split("[#/:]", subset)[-1]].append(at)
        synonyms = tuple(sorted({text for key in SYNONYMS for text in own.get(key, ())}))
        xrefs = tuple(sorted(set(own.get("hasDbXref", ()))))
        self.described[at] = Description(
            _first(own, DEFINITION), "\n".join(own.get("comment", ())), synonyms, xrefs
        )

    def hierarchy(self, version: str, namespace: str | None, imports: Sequence[str]) -> Hierarchy:
        dated = re.search(r"\d{4}-\d\d-\d\d", version)
        return self.finish(ListedDescriptions(self.described), dated[0] if dated else "", namespace, imports)


def _first(own: Values, key: str) -> str:
    return next(iter(own.get(key, ())), "")
