"""`Data`: the table and the enrichment that a view lays on its hierarchy, and the columns that it names."""

from dataclasses import dataclass
from typing import Any

from dagmapview.analysis.enrichment import Enrichment, GeneList, enrich
from dagmapview.analysis.guesses import likely_colors, likely_samples
from dagmapview.analysis.membership import Membership
from dagmapview.analysis.series import series_of
from dagmapview.analysis.shading import Shading, Sieve, Summary, doubt_of, scale_of, shading_of, sieve_of
from dagmapview.model.choosing import choose_dag
from dagmapview.model.errors import ChoiceNeeded, InputError, Notice
from dagmapview.model.hierarchy import Hierarchy
from dagmapview.model.measurements import Column
from dagmapview.model.options import TABLE_OPTIONS
from dagmapview.model.view import NO_COLUMN, View
from dagmapview.pipeline.column_names import ColumnNames
from dagmapview.pipeline.sources import input_path
from dagmapview.pipeline.steps import Steps
from dagmapview.readers.gene_list import read_gene_list
from dagmapview.readers.measurements import Measurements, measurements_on
from dagmapview.readers.table import Table, read_table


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


def data_of(hierarchy: Hierarchy, view: View, steps: Steps) -> Data:
    table, area_table = (_measurements(hierarchy, view, prefix, steps) for prefix in ("", "area_"))
    enrichment = enrichment_of(hierarchy, view, steps)
    names = ColumnNames(_columns(table, enrichment), table)
    if area_table and view.area is None:
        raise ChoiceNeeded(
            f"{area_table.table.source}: --area-data needs --area",
            "area",
            [c.name for c in area_table.columns],
        )
    area_names = ColumnNames(area_table.columns, area_table) if area_table else names
    area, saturation = area_names.column("--area", view.area), names.column("--saturation", view.saturation)
    names.notices += area_names.notices * (area_names is not names)
    samples, color = _samples_and_color(view, names, area, table, enrichment, steps)
    judged = tuple(names.required("--filter", condition.column) for condition in view.filter)
    conditions = tuple(each._replace(column=c.name) for each, c in zip(view.filter, judged, strict=True))
    sieve = steps(sieve_of, conditions, judged) if judged else None

    used = dict.fromkeys(column for column in (area, color, saturation, *samples, *judged) if column)
    notices = [notice for part in (table, area_table, enrichment, *used) if part for notice in part.notices]
    if sieve and not any((column.rows.has_row & ~sieve.fails).any() for column in judged):
        notices.append(Notice(f"{judged[0].rows.source}: no row passes --filter", list(map(str, conditions))))
    return Data(
        table, area_table, enrichment, area, color, samples, saturation, sieve, (*notices, *names.notices)
    )


def _samples_and_color(
    view: View,
    names: ColumnNames,
    area: Column | None,
    table: Measurements | None,
    enrichment: Enrichment | None,
    steps: Steps,
) -> tuple[tuple[Column, ...], Column | None]:
    """Those that the view names, or else a guess."""
    samples, color = names.samples(view.samples), names.column("--color", view.color)
    if _are_areas(area, samples) and (empty := [each for each in samples if not each.as_area().any()]):
        samples = tuple(each for each in samples if each not in empty or each is area)
        summary = f"{empty[0].rows.source}: samples with no value above 0, left out"
        names.notices.append(Notice(summary, [each.name for each in empty]))
    if view.multiples and not samples:
        samples = steps(likely_samples, table.columns) if table else ()
        if not samples:
            raise InputError("--multiples needs --samples, the columns of --data to draw side by side")
    if _are_areas(area, samples):
        return samples, color
    if samples and (view.color is None or (view.multiples and color not in samples)):
        return samples, samples[0]
    if view.color is None and enrichment:
        return samples, enrichment.columns[0]
    if view.color is None and table and (area is None or view.area_data):
        likely = steps(likely_colors, table.columns)
        return likely if likely[1:] else (), likely[0]
    return samples, color


def _measurements(hierarchy: Hierarchy, view: View, prefix: str, steps: Steps) -> Measurements | None:
    name, sheet, header_line, decimal, id_column = (getattr(view, prefix + each) for each in TABLE_OPTIONS)
    if name is None:
        return None
    table = steps(table_at, name, sheet, header_line, decimal, view.readings.count(name))
    return steps(measurements_on, hierarchy, table, id_column, f"{prefix}id_column")


def table_at(name: str, sheet: str | None, header_line: int | None, decimal: str, _reading: int = 0) -> Table:
    return read_table(input_path(name), sheet, header_line, decimal)


def enrichment_of(hierarchy: Hierarchy, view: View, steps: Steps) -> Enrichment | None:
    """It is of the whole hierarchy, so that `--root` changes no result."""
    study = steps(_gene_list, view.study, view.study_genes, "study", view.readings.count(view.study))
    population = steps(
        _gene_list, view.population, view.population_genes, "population", view.readings.count(view.population)
    )
    if study is None:
        if population:
            raise InputError("--population needs --study, the genes to test")
        return None
    dag = steps(choose_dag, hierarchy, view.relations, view.direction, None)
    return steps(enrich, steps(Membership, dag), study, population)


def shading_for(data: Data, membership: Membership, view: View, steps: Steps) -> Shading | None:
    if data.color is None:
        return None
    columns = data.samples if data.color in data.samples else (data.color,)
    summary = steps(
        Summary, steps(series_of, columns, view.transform), membership, view.aggregate, data.sieve
    )
    scale = steps(scale_of, summary, view.color_scale, view.color_range)
    doubt = steps(doubt_of, data.saturation, summary, view.saturation_range) if data.saturation else None
    study = data.enrichment.is_in_study if data.enrichment and data.color in data.enrichment.columns else None
    return steps(shading_of, summary, columns.index(data.color), scale, doubt, study)


def _are_areas(area: Column | None, samples: tuple[Column, ...]) -> bool:
    return len(samples) > 1 and area in samples and not any((each.values < 0).any() for each in samples)


def _columns(table: Measurements | None, enrichment: Enrichment | None) -> tuple[Column, ...]:
    return (*(table.columns if table else ()), *(enrichment.columns if enrichment else ()))


def _gene_list(file: str | None, listed: tuple[str, ...], role: str, _reading: int) -> GeneList | None:
    if file is None:
        return GeneList(f"the {role}", listed) if listed else None
    path = input_path(file)
    return GeneList(str(path), (*read_gene_list(path), *listed))
