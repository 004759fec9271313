"""The Data panel: the genes and the measurements on the map, and how they are shown."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from dagmapview.base.phrases import counted
from dagmapview.gui.files.opener import Opener
from dagmapview.gui.panels.filter_rows import FilterRows
from dagmapview.gui.state.data_editor import DataEditor
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import Checklist, Choice, in_a_row, tool_button
from dagmapview.gui.widgets.fields import (
    PALETTE_NAMES,
    FormPanel,
    RangeFields,
    file_button,
    more_settings,
    name_file,
)
from dagmapview.model.genes.annotations import evidence_wanted
from dagmapview.model.view.choices import NO_COLUMN
from dagmapview.model.view.parts import TableFile
from dagmapview.pipeline.inputs.rows import text_columns
from dagmapview.pipeline.maps.map import Map

HIDINGS = {"nothing": "Nothing", "empty": "Empty terms", "unmeasured": "All without a value"}
_FROM_FILE = "\0"  # no subset has this name
_CHOICES = {
    "hide": ("Hide", HIDINGS, "An empty term holds no gene and no value. What is filtered out has no value"),
    "transform": (
        "Transform",
        {"none": "None", "log2": "log2", "log10": "log10", "neg-log10": "\u2212log10", "z-score": "z-score"},
        "A z-score is taken across a gene's samples, or down a single column",
    ),
    "aggregate": (
        "Categories",
        {"auto": "Automatic", "mean": "Mean", "sum": "Sum", "extreme": "Extreme", "none": "No value"},
        "A category's value from its distinct genes",
    ),
    "color_scale": (
        "Scale",
        {"auto": "Automatic", "sequential": "Sequential", "diverging": "Diverging", "log": "Logarithmic"},
        "Automatic suits it to the values",
    ),
    "palette": ("Palette", PALETTE_NAMES, "The colours of the scale"),
}


class DataPanel(FormPanel):
    def __init__(self, session: Session, opener: Opener) -> None:
        super().__init__()
        self._session, self._opener = session, opener
        self._editor = DataEditor(session)
        self.annotations, self.table = file_button(opener.ask_annotations), file_button(self._edit_table)
        self.no_annotations = tool_button("✕", "Take the genes off the map", self._editor.remove_annotations)
        self.no_table = tool_button("✕", "Take the table off the map", self._editor.remove_table)
        self.area_table = file_button(opener.ask_table)
        self._area_row = in_a_row(
            self.area_table, tool_button("✕", "Take this table off the map", partial(self._set, "area", None))
        )
        self.id_map = file_button(opener.ask_id_map)
        no_id_map = tool_button("✕", "Do without these names", partial(self._set, "id_map", ()))
        self._id_row = in_a_row(self.id_map, no_id_map)
        self.evidence = Checklist("", "The evidence codes of the annotations to use", self._choose_evidence)
        self.subset = Choice(
            {}, "Draw only a slim, with the genes mapped up to it", self._choose_subset
        ).narrow()
        self.area = self._column_choice("area", "The column that gives the areas")
        self.color = Choice({}, "The column that gives the colours", self._editor.color_by).narrow()
        self.saturation = self._column_choice(
            "saturation", "A column of uncertainty; larger values are greyer"
        )
        self.samples = Checklist(
            "",
            "Columns to step through: as colours, or as areas if Area is one of them",
            self._choose_samples,
        )
        self.choices = {
            name: Choice(captions, tip, partial(self._set, name)).narrow()
            for name, (_, captions, tip) in _CHOICES.items()
        }
        self.color_range = RangeFields(
            ("The start of the colour scale", "Its end"), partial(self._set, "color_range")
        )
        self.saturation_range = RangeFields(
            ("Full colour up to here", "Grey from here on"), partial(self._set, "saturation_range")
        )
        self.filter = FilterRows(partial(self._set, "filter"))

        self._coloring = {
            **{_CHOICES[name][0]: choice for name, choice in self.choices.items() if name != "hide"},
            "Range": self.color_range.row,
            "Saturation": self.saturation,
        }
        rows: Mapping[str, QWidget] = {
            "Genes": in_a_row(self.annotations, self.no_annotations),
            "Table": in_a_row(self.table, self.no_table),
            "Colour": self.color,
            "": self.filter,
        }
        self._folded: Mapping[str, QWidget] = {
            "Hide": self.choices["hide"],
            "Area": self.area,
            "Areas from": self._area_row,
            "Samples": self.samples,
            **self._coloring,
            "Fades from": self.saturation_range.row,
            "Gene ids": self._id_row,
            "Evidence": self.evidence,
            "Subset": self.subset,
        }
        self.more = more_settings(self._refresh)
        self._add_rows([*rows.items(), ("", self.more), *self._folded.items()])
        self.filter.setAccessibleName("Filter")
        self.setMinimumWidth(270)
        session.map_changed.connect(self._refresh)

    def _column_choice(self, name: str, tip: str) -> Choice:
        return Choice(
            {}, tip, lambda column: self._set(name, None if column == NO_COLUMN else column)
        ).narrow()

    def _set(self, name: str, value: Any) -> None:
        """A range that was set would not suit other values."""
        ranges = {"transform": {"color_range": None}, "saturation": {"saturation_range": None}}
        settings: dict[str, Any] = {name: value, **ranges.get(name, {})}
        more: dict[str, Any] = {"area_table": TableFile()} if (name, value) == ("area", None) else {}
        self._session.change(replace(self._session.view.data, **more), **settings)

    def _edit_table(self) -> None:
        if self._session.view.data.table.file:
            self._opener.preview(self._session.view.data.table.file)
        else:
            self._opener.ask_table()

    def _choose_evidence(self, ticked: tuple[str, ...]) -> None:
        left_out = tuple(code for code in self.evidence.boxes if code not in ticked)
        if ticked:
            self._session.change(evidence=(), without_evidence=left_out)
        else:  # a start from which to tick the few that are wanted
            self.evidence.show_values(self._codes, ())

    def _choose_subset(self, name: str) -> None:
        def use(subset: str) -> None:
            self._session.change(remember=True, subset=subset or None, root=None)

        if name == _FROM_FILE:
            self._refresh()
            self._opener.ask_for("Open a Slim, or a List of Terms", "", use)
        else:
            use(name)

    def _choose_samples(self, names: tuple[str, ...]) -> None:
        view = self._session.view
        stays = view.coloring.color in names or view.data.area in names or not names
        color = view.coloring.color if stays else names[0]
        self._session.change(samples=names, color=color, multiples=view.data.multiples and bool(names))

    def _refresh(self) -> None:
        if map_ := self._session.map:
            self._show_genes(map_)
            self._show_columns(map_)
            for name, choice in self.choices.items():
                choice.show_value(map_.view.setting(name))
            can_hide = map_.data.columns or map_.subject.genes.annotations
            self._show_row(self.choices["hide"], bool(can_hide))

    def _show_row(self, widget: QWidget, applies: bool) -> None:
        is_folded = widget in self._folded.values() and not self.more.isChecked()
        self._form.setRowVisible(widget, applies and not is_folded)

    def _show_genes(self, map_: Map) -> None:
        view = map_.view
        used, date = map_.subject.genes.settings, map_.hierarchy.gene_facts.date
        about = f"Annotations of {date}" if date else "GAF, GMT, or another list of genes with their terms"
        name_file(self.annotations, used.annotations, "Add Annotations…", about)
        self.no_annotations.setVisible(used.annotations is not None)
        for path in view.genes.id_map[-1:]:
            name_file(
                self.id_map,
                path,
                "",
                f"other names for the genes, from {counted(len(view.genes.id_map), 'file')}",
            )
        self._show_row(self._id_row, bool(view.genes.id_map))
        counts = map_.subject.genes.annotations.evidence_counts if map_.subject.genes.annotations else {}
        self._codes = {code: f"{code} ({count:,})" for code, count in counts.items()}
        self.evidence.show_values(
            self._codes, evidence_wanted(counts, view.genes.evidence, view.genes.without_evidence) - {""}
        )
        self._show_row(self.evidence, bool(counts))
        named = {name: name for name in sorted(map_.subject.file.subsets)}
        chosen = {view.graph.subset: Path(view.graph.subset).name} if view.graph.subset else {}
        self.subset.offer({"": "All terms"} | named | chosen | {_FROM_FILE: "From a file…"})
        self.subset.show_value(view.graph.subset or "")
        self._show_row(self.subset, True)

    def _show_columns(self, map_: Map) -> None:
        view, data, shading = map_.view, map_.data, map_.shading
        about = data.table.tally if data.table else "CSV, TSV or xlsx"
        name_file(self.table, view.data.table.file, "Add a Table…", about)
        self.no_table.setVisible(view.data.table.file is not None)
        names = {column.name: column.name for column in data.columns}
        areas = {column.name: column.name for column in data.area_table.columns} if data.area_table else names
        name_file(
            self.area_table, view.data.area_table.file, "", data.area_table.tally if data.area_table else ""
        )
        for choice, offered, column in (
            (self.area, {NO_COLUMN: "Equal"} | areas, data.area),
            (self.color, {NO_COLUMN: "None"} | names, data.color),
            (self.saturation, {NO_COLUMN: "Full"} | names, data.saturation),
        ):
            choice.offer(offered)
            name = column and (column.name if column.name in offered else column.whole)
            choice.show_value(name or NO_COLUMN)
        in_table = {column.name: column.name for column in (data.table.columns if data.table else ())}
        if data.samples and data.samples[0].whole:  # those of a long table are its groups
            in_table = {}
        self.samples.show_values(in_table, [column.name for column in data.samples])
        texts = text_columns(data.table) if data.table else []
        numbers = [column.name for column in data.columns if not column.whole]
        self.filter.show_conditions({name: name for name in (*numbers, *texts)}, texts, view.data.filter)
        if shading:
            self.color_range.show_range(view.coloring.color_range, shading.scale)
        if shading and shading.doubt:
            self.saturation_range.show_range(view.coloring.saturation_range, shading.doubt.scale)
        applies = {
            **dict.fromkeys((self.color, self.filter), bool(names)),
            self.area: bool(areas),
            self._area_row: view.data.area_table.file is not None,
            **dict.fromkeys(self._coloring.values(), shading is not None),
            self.samples: len(in_table) > 1,
            self.saturation_range.row: bool(shading and shading.doubt),
        }
        for widget, is_visible in applies.items():
            self._show_row(widget, is_visible)
