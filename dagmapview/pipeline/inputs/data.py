"""`Data`: the table and the enrichment that a view lays on its hierarchy, and the columns that it names."""

from dataclasses import dataclass, replace
from typing import Any

from dagmapview.analysis.membership import Membership
from dagmapview.analysis.statistics.enrichment import Enrichment, GeneList, enrich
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
from dagmapview.model.genes.columns import Column
from dagmapview.model.graph.choosing import choose_dag
from dagmapview.model.graph.hierarchy import Hierarchy
from dagmapview.model.view.choices import NO_COLUMN
from dagmapview.model.view.parts import (
    ColorSettings,
    DataSettings,
    EnrichmentSettings,
    GeneListFile,
    TableFile,
)
from dagmapview.pipeline.inputs.column_names import ColumnNames
from dagmapview.pipeline.inputs.sources import input_path
from dagmapview.pipeline.inputs.subject import Subject
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.genes.gene_list import read_gene_list
from dagmapview.readers.genes.measurements import Measurements, measurements_on
from dagmapview.readers.text.table import Table, read_table


@dataclass(frozen=True, eq=False)
class Data:
    table: Measurements | None
    area_table: Measurements | None
    enrichment: Enrichment | None
    area: Column | None
    color: Column | None
    samples: tuple[Column, ...]
    saturation: Column | None
    sieve: Sieve | None
    notices: tuple[Notice, ...]
    shading: Shading | None = None

    @property
    def columns(self) -> tuple[Column, ...]:
        return _columns(self.table, self.enrichment)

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
            "saturation": self.saturation and self.saturation.name,
            "samples": tuple(column.name for column in self.samples),
            "filter": self.sieve.conditions if self.sieve else (),
        }


def data_of(
    subject: Subject, wanted: DataSettings, lists: EnrichmentSettings, coloring: ColorSettings, steps: Steps
) -> Data:
    table = _measurements(subject.hierarchy, wanted.table, "id_column", steps)
    area_table = _measurements(subject.hierarchy, wanted.area_table, "area_id_column", steps)
    enrichment = enrichment_of(subject, lists, steps)
    names = ColumnNames(_columns(table, enrichment), table)
    area = _area(wanted.area, names, area_table)
    saturation = names.column("--saturation", coloring.saturation)
    samples, color = _samples_and_color(wanted, coloring.color, names, area, table, enrichment, steps)
    judged = tuple(names.required("--filter", condition.column) for condition in wanted.filter)
    conditions = tuple(each._replace(column=c.name) for each, c in zip(wanted.filter, judged, strict=True))
    sieve = steps(sieve_of, conditions, judged) if judged else None

    used = dict.fromkeys(column for column in (area, color, saturation, *samples, *judged) if column)
    notices = [notice for part in (table, area_table, enrichment, *used) if part for notice in part.notices]
    if sieve and not any((column.rows.has_row & ~sieve.fails).any() for column in judged):
        notices.append(Notice(f"{judged[0].rows.source}: no row passes --filter", list(map(str, conditions))))
    notices += names.notices
    data = Data(table, area_table, enrichment, area, color, samples, saturation, sieve, tuple(notices))
    return replace(data, shading=_shading(data, subject.membership, coloring, steps))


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
    if wanted.multiples and not samples:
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


def _measurements(hierarchy: Hierarchy, source: TableFile, option: str, steps: Steps) -> Measurements | None:
    if source.file is None:
        return None
    return steps(measurements_on, hierarchy, table_at(source, steps), source.id_column, option)


def table_at(source: TableFile, steps: Steps) -> Table:
    path = input_path(source.file or "")
    return steps.reading(source.file, read_table, path, source.sheet, source.header_line, source.decimal)


def enrichment_of(subject: Subject, lists: EnrichmentSettings, steps: Steps) -> Enrichment | None:
    """It is of the whole hierarchy, so that `--root` changes no result."""
    study = steps.reading(lists.study.file, _gene_list, lists.study, "study")
    population = steps.reading(lists.population.file, _gene_list, lists.population, "population")
    if study is None:
        if population:
            raise InputError("--population needs --study, the genes to test")
        return None
    dag = steps(choose_dag, subject.hierarchy, subject.graph.relations, subject.graph.direction, None)
    return steps(enrich, steps(Membership, dag), study, population)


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


def _gene_list(source: GeneListFile, role: str) -> GeneList | None:
    if source.file is None:
        return GeneList(f"the {role}", source.genes) if source.genes else None
    path = input_path(source.file)
    return GeneList(str(path), (*read_gene_list(path), *source.genes))
