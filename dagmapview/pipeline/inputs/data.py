"""`Data`: the table and the enrichment that a view lays on its hierarchy, and the columns that it names."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from dagmapview.analysis.membership import Membership
from dagmapview.analysis.statistics.enrichment import Enrichment, enrich
from dagmapview.analysis.values.guesses import likely_colors, likely_samples
from dagmapview.analysis.values.series import series_of
from dagmapview.analysis.values.shading import (
    Shading,
    Sieve,
    Summary,
    doubt_of,
    scale_of,
    shading_of,
    sieve_of,
)
from dagmapview.base.errors import ChoiceNeeded, InputError, Notice
from dagmapview.model.genes.columns import P_VALUE, Column, GeneList
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.view.choices import NO_COLUMN
from dagmapview.model.view.conditions import Condition
from dagmapview.model.view.parts import (
    ColorSettings,
    DataSettings,
    EnrichmentSettings,
    GeneListFile,
    TableFile,
)
from dagmapview.pipeline.inputs.column_names import ColumnNames
from dagmapview.pipeline.inputs.rows import Selection, conditions_on_rows, select_rows
from dagmapview.pipeline.inputs.sources import list_at, table_at
from dagmapview.pipeline.inputs.subject import Subject
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.genes.gene_list import genes_listed
from dagmapview.readers.genes.measurements import Measurements, measurements_on


@dataclass(frozen=True, eq=False)
class Data:
    table: Measurements | None
    area_table: Measurements | None
    enrichment: Enrichment | None
    area: Column | None
    color: Column | None
    samples: tuple[Column, ...]
    saturation: Column | None
    is_area_strength: bool  # the areas are -log10 of p-values
    sieve: Sieve | None
    notices: tuple[Notice, ...]
    shading: Shading | None = None

    @property
    def columns(self) -> tuple[Column, ...]:
        """With the groups of a long table that are the samples."""
        parts = (*self.samples, *([self.color] if self.color else []))
        return tuple(dict.fromkeys(_columns(self.table, self.enrichment) + parts))

    @property
    def area_caption(self) -> str:
        return "Area: " + "\u2212log10 of " * self.is_area_strength + self.area.name if self.area else ""

    @property
    def areas_vary(self) -> bool:
        return _are_areas(self.area, self.samples)

    @property
    def sample(self) -> Column | None:
        """The one that is shown."""
        return self.area if self.areas_vary else self.color if self.color in self.samples else None

    def showing(self, sample: Column) -> dict[str, Any]:
        """The settings for another sample. It gives what the present one does: areas, colours or both."""
        settings: dict[str, Any] = {"samples": tuple(column.name for column in self.samples)}
        if self.areas_vary:
            settings["area"] = sample.name
        if self.color in self.samples or not self.areas_vary:
            settings["color"] = sample.name
        return settings

    def settings(self) -> dict[str, Any]:
        """The columns by their full names, also those that a view leaves to a guess or names in short."""
        return {
            "area": self.area and self.area.name,
            "color": self.color.name if self.color else NO_COLUMN,
            "saturation": self.saturation and (self.saturation.whole or self.saturation.name),
            "samples": tuple(column.name for column in self.samples),
            "filter": self.sieve.conditions if self.sieve else (),
        }


def data_of(
    subject: Subject,
    wanted: DataSettings,
    enrichment: Enrichment | None,
    coloring: ColorSettings,
    steps: Steps,
) -> Data:
    table = _measurements(subject, wanted.table, "id_column", wanted.group_by, steps)
    area_table = _measurements(subject, wanted.area_table, "area_id_column", NO_COLUMN, steps)
    selection = steps(select_rows, table, conditions_on_rows(table, wanted.filter)) if table else None
    table = selection.table if selection else None
    names = ColumnNames(_columns(table, enrichment), table, selection.parts if selection else ())
    area = _area(wanted.area, names, area_table)
    saturation = names.column("--saturation", coloring.saturation)
    samples, color = _samples_and_color(wanted, coloring.color, names, area, table, enrichment, steps)
    if selection and selection.parts:
        samples, color, saturation = selection.by_group(samples, color, saturation)
    sieve, judged = _sieve(wanted.filter, selection, names, steps)

    used = dict.fromkeys(column for column in (area, color, saturation, *samples, *judged) if column)
    notices = [notice for part in (table, area_table, enrichment, *used) if part for notice in part.notices]
    rows = [column.rows for column in judged] + ([table.rows] if table and sieve and not judged else [])
    if sieve and not any((each.has_row & ~sieve.fails).any() for each in rows):
        notices.append(Notice(f"{rows[0].source}: no row passes --filter", list(map(str, sieve.conditions))))
    is_strength = bool(area and area.is_p_value and coloring.transform == "neg-log10")
    notices += (*names.notices, *_area_doubts(area, is_strength, color, coloring.transform))
    columns = area, color, samples, saturation
    data = Data(table, area_table, enrichment, *columns, is_strength, sieve, tuple(dict.fromkeys(notices)))
    return replace(data, shading=_shading(data, subject.membership, coloring, steps))


def _sieve(
    wanted: tuple[Condition, ...], selection: Selection | None, names: ColumnNames, steps: Steps
) -> tuple[Sieve | None, tuple[Column, ...]]:
    """With the columns that judge whole terms. The other conditions have judged the table's rows."""
    on_rows = selection.conditions if selection else {}
    judged = {each: names.required("--filter", each.column) for each in wanted if each not in on_rows}
    conditions = tuple(on_rows.get(each) or each._replace(column=judged[each].name) for each in wanted)
    fails = selection.fails if selection and on_rows else None
    return steps(sieve_of, conditions, tuple(judged.items()), fails) if wanted else None, tuple(
        judged.values()
    )


def _area_doubts(
    area: Column | None, is_strength: bool, color: Column | None, transform: str
) -> Iterator[Notice]:
    if area and area.is_p_value and not is_strength and P_VALUE.search(area.name):
        advice = "--transform neg-log10 makes the strongest largest"
        yield Notice(f"{area.rows.source}: as areas, {area.name} makes the weakest largest; {advice}")
    elif area and not is_strength and color is None and transform != "none":
        yield Notice(f"{area.rows.source}: --transform is for colours, and leaves the areas as they are")


def _area(name: str | None, names: ColumnNames, table: Measurements | None) -> Column | None:
    """From a table of its own, if there is one."""
    if table is None:
        return names.column("--area", name)
    if name is None:
        choices = [column.name for column in table.columns]
        raise ChoiceNeeded(f"{table.table.source}: --area-data needs --area", "area", choices)
    area = (own := ColumnNames(table.columns, table)).column("--area", name)
    names.notices += own.notices
    return area


def _samples_and_color(
    wanted: DataSettings,
    color_name: str | None,
    names: ColumnNames,
    area: Column | None,
    table: Measurements | None,
    enrichment: Enrichment | None,
    steps: Steps,
) -> tuple[tuple[Column, ...], Column | None]:
    """Those that the view names, or else a guess."""
    samples, color = names.samples(wanted.samples), names.column("--color", color_name)
    if _are_areas(area, samples) and (empty := [each for each in samples if not each.as_area().any()]):
        samples = tuple(each for each in samples if each not in empty or each is area)
        summary = f"{empty[0].rows.source}: samples with no value above 0, left out"
        names.notices.append(Notice(summary, [each.name for each in empty]))
    if wanted.multiples and not samples and not (table and table.group_columns):
        samples = steps(likely_samples, table.columns) if table else ()
        if not samples:
            raise InputError("--multiples needs --samples, the columns of --data to draw side by side")
    if _are_areas(area, samples):
        return samples, color
    if samples and (color_name is None or (wanted.multiples and color not in samples)):
        return samples, samples[0]
    if color_name is None and enrichment:
        return samples, enrichment.columns[0]
    if color_name is None and table and (area is None or wanted.area_table.file):
        likely = steps(likely_colors, table.columns)
        return likely if likely[1:] else (), likely[0]
    return samples, color


def _measurements(
    subject: Subject, source: TableFile, option: str, group_by: str | None, steps: Steps
) -> Measurements | None:
    if source.file is None:
        return None
    table = table_at(source, steps)
    return steps(
        measurements_on, subject.hierarchy, table, source.id_column, option, group_by, subject.trusts_ids
    )


def enrichment_of(subject: Subject, lists: EnrichmentSettings, steps: Steps) -> Enrichment | None:
    """It is of the whole hierarchy, so that `--root` changes no result."""
    study = gene_list_of(subject, lists.study, "study", steps)
    population = gene_list_of(subject, lists.population, "population", steps)
    if study is None:
        if population:
            raise InputError("--population needs --study, the genes to test")
        return None
    dag = steps(choose_dag, subject.hierarchy, subject.graph.relations, subject.graph.direction, None)
    return steps(enrich, steps(Membership, dag), study, population, subject.trusts_ids)


def _shading(data: Data, membership: Membership, wanted: ColorSettings, steps: Steps) -> Shading | None:
    if data.color is None:
        return None
    columns = data.samples if data.color in data.samples else (data.color,)
    series = steps(series_of, columns, wanted.transform)
    summary = steps(Summary, series, membership, wanted.aggregate, data.sieve)
    scale = steps(scale_of, summary, wanted.color_scale, wanted.color_range)
    doubt = steps(doubt_of, data.saturation, summary, wanted.saturation_range) if data.saturation else None
    study = data.enrichment.is_in_study if data.enrichment and data.color in data.enrichment.columns else None
    return steps(shading_of, summary, columns.index(data.color), scale, doubt, study)


def _are_areas(area: Column | None, samples: tuple[Column, ...]) -> bool:
    return len(samples) > 1 and area in samples and not any((each.values < 0).any() for each in samples)


def _columns(table: Measurements | None, enrichment: Enrichment | None) -> tuple[Column, ...]:
    return (*(table.columns if table else ()), *(enrichment.columns if enrichment else ()))


def gene_list_of(subject: Subject, source: GeneListFile, role: str, steps: Steps) -> GeneList | None:
    if (table := list_at(source, role, steps)) is None:
        return None
    listed = steps(genes_listed, subject.hierarchy, table, role == "study")
    return listed._replace(ids=listed.ids + source.genes) if source.file else listed
