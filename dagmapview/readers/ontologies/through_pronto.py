"""What the readers of OWL and OBO Graphs share: pronto reads both.

pronto refuses a file that refers to something it does not declare, or that has one malformed date or
cross-reference. So each reader first cuts its file down to what a map needs, and declares its loose ends.
"""

import io
import re
import warnings
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.model.graph.hierarchy import Description, Hierarchy, ListedDescriptions
from dagmapview.model.graph.relations import USUAL_NAMES
from dagmapview.readers.ontologies.ontology import OntologyDraft

OBO = "http://purl.obolibrary.org/obo/"
THING = "http://www.w3.org/2002/07/owl#Thing"
NEEDED = re.compile(
    r".*[}#/](label|comment|subClassOf|deprecated|IAO_0000115|IAO_0100001|consider|inSubset|shorthand"
    r"|has(Exact|Narrow|Broad|Related)Synonym|hasDbXref|hasAlternativeId|hasOBONamespace|versionIRI"
    r"|default-namespace)"
)


def compact(iri: str) -> str:
    return re.sub(rf"^{re.escape(OBO)}([^#_]+)_", r"\1:", iri)


def through_pronto(
    data: bytes,
    path: Path,
    ids: Mapping[str, str],
    relation_names: Mapping[str, str],
    loose: Collection[str],
    imports: Sequence[str],
    version: str = "",
) -> Hierarchy:
    """`ids` gives the ids that the file prefers to those that pronto makes of its addresses."""
    from pronto.ontology import Ontology

    progress.report(f"Reading {path.name}")
    try:
        with warnings.catch_warnings(action="ignore"):
            ontology = Ontology(io.BytesIO(data), import_depth=0, threads=1, encoding="utf-8")
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic of its Rust parser is no Exception
        raise InputError(f"{path}: the ontology cannot be read ({error})") from None

    def own_id(given: str) -> str:
        return ids.get(compact(given), compact(given))

    def relation(given: str) -> str:
        short = compact(given)
        return USUAL_NAMES.get(short) or relation_names.get(short, re.split("[#/]", short)[-1]).replace(
            " ", "_"
        )

    draft, described, undeclared = OntologyDraft(path), {}, set(map(own_id, loose))
    merged = {own_id(alt_id) for term in ontology.terms() for alt_id in term.alternate_ids}
    for term in sorted(ontology.terms(), key=lambda term: own_id(term.id)):
        progress.checkpoint()
        identifier = own_id(term.id)
        if identifier in undeclared or (identifier in merged and term.obsolete and not term.name):
            continue  # OWL keeps an alt id as a nameless obsolete class, too
        at = draft.terms.setdefault(identifier, len(draft.terms))
        draft.names[at] = term.name or re.split("[#/]", identifier)[-1]
        if term.namespace:
            draft.namespaces[at] = term.namespace
        if term.obsolete:
            draft.obsolete.add(at)
        draft.alt_ids += ((own_id(alt_id), at) for alt_id in sorted(term.alternate_ids))
        # The public accessors look each id up, and fail on one that is in another ontology.
        raw = term._data()
        for advice, others in ((draft.replaced_by, raw.replaced_by), (draft.consider, raw.consider)):
            if others:
                advice[at] = sorted(map(own_id, others))
        for subset in raw.subsets:
            draft.subsets[re.split("[#/:]", subset)[-1]].append(at)
        parents = {"is_a": {above.id for above in term.superclasses(1, with_self=False)}} | raw.relationships
        draft.statements += sorted(
            (at, relation(kind), own_id(other), 0) for kind, others in parents.items() for other in others
        )
        synonyms = tuple(sorted({synonym.description for synonym in raw.synonyms}))
        xrefs = tuple(sorted(xref.id for xref in raw.xrefs))
        described[at] = Description(str(term.definition or ""), term.comment or "", synonyms, xrefs)
    if not draft.terms:
        raise InputError(f"{path}: the ontology has no classes")
    dated = re.search(r"\d{4}-\d\d-\d\d", version or ontology.metadata.data_version or "")
    namespace = ontology.metadata.default_namespace
    return draft.finish(ListedDescriptions(described), dated[0] if dated else "", namespace, imports)
