"""What the preview of a table says about it."""

from dagmapview.base.errors import ChoiceNeeded, DownloadNeeded
from dagmapview.base.phrases import some_of
from dagmapview.gui.widgets.plain_words import in_plain_words
from dagmapview.model.genes.fit import PoorFit
from dagmapview.pipeline.maps.table_preview import Preview


def what_it_is(preview: Preview) -> str:
    found = preview.measurements
    parts = [f"This looks like {found.table.tool.profile.tool}."] if found.table.tool else []
    if found.group_columns:
        name = found.table.names[found.group_columns[0]]
        parts.append(f"Each of the {len(set(found.groups)):,} values of {name} is a sample.")
    parts += [_sentence(notice.summary, preview) for notice in preview.genes.notices]
    return " ".join(parts)


def advice_about(preview: Preview) -> str:
    found, obstacle = preview.measurements, preview.obstacle
    if isinstance(obstacle, DownloadNeeded):
        return _sentence(obstacle.problem, preview)
    if isinstance(obstacle, ChoiceNeeded) and obstacle.option == "species":
        return "The ids do not tell the species. Choose it, or first use Data ▸ Add Annotations."
    if isinstance(obstacle, PoorFit):
        return "So few ids are on this map that the species or the column must be wrong. Choose another."
    if obstacle and not found.matched and len(preview.genes.hierarchy.genes):
        return (
            "No id is on this map. Choose another column of ids, check the species, "
            "or add other names for the genes (Data ▸ Add Gene Ids)."
        )
    if obstacle and not found.matched:
        return (
            "No id is on this map. If they are genes, first open their annotations (Data ▸ Add Annotations)."
        )
    if not found.columns:
        return "No column holds numbers. To test a list of genes, use Data ▸ Test a List of Genes."
    summaries = [notice.summary for notice in found.notices if "ids matched" not in notice.summary]
    summaries += [obstacle.problem] if isinstance(obstacle, ChoiceNeeded) else []
    remarks = [f"⚠ {summary.removeprefix(found.table.source + ': ')}" for summary in summaries]
    if preview.rival_id_columns:
        remarks.append(f"⚠ The ids could also be those in {some_of(preview.rival_id_columns)}")
    return "\n".join(map(in_plain_words, remarks[:4]))


def _sentence(text: str, preview: Preview) -> str:
    text = in_plain_words(text.removeprefix(f"{preview.measurements.table.source}: "))
    return f"{text[:1].upper()}{text[1:]}."
