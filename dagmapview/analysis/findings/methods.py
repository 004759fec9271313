"""What was done, in words: a line for the window, and a paragraph for a paper."""

from collections.abc import Iterable

from dagmapview.analysis.findings.gene_sets import ALL
from dagmapview.base import VERSION
from dagmapview.base.phrases import counted, exact
from dagmapview.model.findings import DIRECTIONS, GIVEN, LIST, Findings, Tests
from dagmapview.model.view.parts import FindingsSettings


def tally(tests: Tests) -> str:
    """Such as "912 up, 616 down of 12,802"."""
    if not tests.counts:
        return f"{tests.background:,} ranked genes" if tests.ranking else counted(len(tests), "term")
    hits = (
        ", ".join(f"{count:,} {DIRECTIONS[way] or 'hits'}" for way, count in tests.counts if count)
        or "0 hits"
    )
    return f"{hits} of {tests.background:,}"


def described(findings: Findings, tests: Tests, row: int) -> str:
    """Such as "up, FDR 2.1e-19, 42 of 118 genes"."""
    value = (tests.fdr if tests.is_adjusted else tests.p_value)[row]
    parts = DIRECTIONS[int(tests.direction[row])], f"{findings.measure} {value:.2g}" * bool(value >= 0)
    return ", ".join(filter(None, (*parts, (counts := gene_count(tests, row)) and f"{counts} genes")))


def gene_count(tests: Tests, row: int) -> str:
    """Such as "42 of 118", as far as it is known."""
    counts = (tests.hits[row], tests.size[row]) if tests.hits[row] >= 0 else ()
    return " of ".join(f"{count:,.0f}" for count in counts if count >= 0)


def rule_of(findings: Findings) -> str:
    """What chose the hits, or ranked the genes."""
    contrasts = [tests.contrast for tests in findings.groups if tests.contrast]
    return _each_once(each.hit_rule if findings.test == LIST else each.rank_name for each in contrasts)


def namespace_caption(namespace: str) -> str:
    return "All terms" if namespace == ALL else namespace.replace("_", " ").capitalize()


def methods_of(findings: Findings, wanted: FindingsSettings, seed: int, sources: str) -> str:
    """`sources` names the hierarchy and the annotations, with their releases."""
    limit = f"{'an FDR' if findings.measure == 'FDR' else 'a p-value'} below {exact(wanted.fdr)}"
    if findings.test == GIVEN:
        columns = f" ({findings.background})" if findings.background else ""
        sentences = [f"Terms{columns} were taken from {findings.tool or 'a table of results'}."]
        sentences += [f"Terms with {limit} were taken as findings."] * bool(columns)
        sentences.append(f"They were looked up in {sources}.")
    else:
        namespace = "" if findings.namespace == ALL else namespace_caption(findings.namespace).lower() + " "
        scope = "both directions together" + ", in each group on its own" * (len(findings.groups) > 1)
        has_directions = any(tests.direction.any() for tests in findings.groups)
        sentences = [
            _of_lists(findings) if findings.test == LIST else _of_ranking(findings, seed),
            f"The {namespace}terms of {sources} were tested if they held from {wanted.term_size[0]:,} to "
            f"{wanted.term_size[1]:,} of these genes.",
            "P-values were adjusted by the Benjamini-Hochberg method "
            f"over {_span(map(len, findings.groups))} tests{f' ({scope})' * has_directions}, "
            f"and terms with {limit} were taken as findings.",
        ]
    sentences.append(
        "Findings were grouped into themes by their shared genes and their semantic similarity (SimRel; "
        f"Schlicker et al. 2006), as far as these were known, with DAGmap View {VERSION}."
    )
    return " ".join(sentences)


def _of_lists(findings: Findings) -> str:
    rule, groups = rule_of(findings), findings.groups
    signs = _each_once(tests.contrast.effect_name for tests in groups if tests.contrast)
    counts = (
        f" ({tally(groups[0]).rpartition(' of ')[0]})" if len(groups) == 1 else f" in {len(groups)} groups"
    )
    return (
        f"{f'Genes with {rule}' if rule else 'The listed genes'}{counts} were tested for "
        f"over-represented terms by a one-sided hypergeometric test"
        f"{f', up and down apart by the sign of {signs}' * bool(signs)}. "
        f"The background was the {_span(tests.background for tests in groups)} {findings.background}."
    )


def _of_ranking(findings: Findings, seed: int) -> str:
    return (
        f"Genes were ranked by {rule_of(findings)} and tested by preranked gene set enrichment analysis "
        "(Subramanian et al. 2005; weight 1), with p-values from random gene sets by multilevel splitting "
        f"(Korotkevich et al. 2021; seed {seed}). "
        f"The background was the {_span(each.background for each in findings.groups)} {findings.background}."
    )


def _span(counts: Iterable[int]) -> str:
    least, *_, most = sorted([*counts] * 2)
    return f"{least:,}" if least == most else f"{least:,} to {most:,}"


def _each_once(texts: Iterable[str]) -> str:
    return " or ".join(dict.fromkeys(filter(None, texts)))
