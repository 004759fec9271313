import warnings

import pronto

from dagmapview.model.graph.relations import USUAL_NAMES
from tests.support import CELL, hierarchy_of, statements


def read_with_pronto(path):
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return pronto.Ontology(file, import_depth=0)
        except (SyntaxError, ValueError, KeyError):
            return None


def assert_same(ours, theirs):
    terms = {term.id: term for term in theirs.terms()}
    assert {ours.ids[i] for i in range(len(ours)) if not ours.undefined[i]} == terms.keys()
    links = set()
    for index, identifier in enumerate(ours.ids[: len(terms)]):
        term, prose = terms[identifier], ours.descriptions.of(index)
        assert (ours.names[index], ours.obsolete[index]) == (term.name or identifier, term.obsolete)
        assert ours.namespaces.get(index) == (term.namespace or theirs.metadata.default_namespace)
        assert prose.definition == str(term.definition or "")
        assert set(prose.synonyms) == {synonym.description for synonym in term.synonyms}
        assert set(prose.xrefs) == {xref.id.replace("\\", "") for xref in term.xrefs}  # it escapes them
        assert set(ours.replaced_by.get(index, ())) == term._data().replaced_by
        assert term.alternate_ids <= ours.alt_ids.keys()
        if not term.obsolete:
            links |= {(identifier, "is_a", parent.id) for parent in term.superclasses(1, with_self=False)}
            for (
                relation,
                targets,
            ) in term._data().relationships.items():  # the public view fails on dangling ids
                links |= {(identifier, USUAL_NAMES.get(relation, relation), target) for target in targets}
    to_obsolete = {link for link in links if link[2] in terms and terms[link[2]].obsolete}
    assert statements(ours) == links - to_obsolete
    assert len(to_obsolete) == sum(
        len(notice.cases) for notice in ours.notices if "obsolete" in notice.summary
    )


def test_the_invented_ontology_equals_prontos():
    assert_same(hierarchy_of(CELL), read_with_pronto(CELL))


def test_every_real_file_opens_and_equals_prontos_where_pronto_reads_it(data):
    compared = []
    for path in sorted(data.rglob("*.obo*")):
        ours = hierarchy_of(path)
        if (theirs := read_with_pronto(path)) is not None:
            print(path.name)
            assert_same(ours, theirs)
            compared.append(path.name)
    assert "go.obo.gz" in compared
    assert len(compared) >= 17
