"""The Enrichment panel: a list of genes in, a table of terms out, and the map coloured by it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from dagmapview.analysis.statistics.enrichment import FDR, SIGNIFICANT, Enrichment
from dagmapview.base.phrases import counted
from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.files.opener import Opener
from dagmapview.gui.state.data_editor import DataEditor
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import in_a_row, lined_up, plain_label, tool_button
from dagmapview.gui.widgets.result_view import ResultView
from dagmapview.model.view.conditions import Condition
from dagmapview.model.view.parts import ColorSettings, EnrichmentSettings, GeneListFile
from dagmapview.pipeline.inputs.genes import takes_species
from dagmapview.readers.genes.gene_list import genes_in

_SIGNIFICANT = Condition(FDR, "<", SIGNIFICANT)
_CAPTIONS = {"study_count": "yours", "population_count": "all", "p_value": "p", "fdr": "FDR"}
_CAPTIONS |= {"study_size": "", "population_size": "", "genes": "", "symbols": "genes"}


class GeneBox(QPlainTextEdit):
    """Pasted genes, or else the file that they are in."""

    def __init__(self, hint: str) -> None:
        super().__init__(tabChangesFocus=True, placeholderText=hint)
        self.setToolTip("Ids, symbols or synonyms: one a line, or between commas")
        self.setAcceptDrops(False)
        self._hint = hint
        self._file: str | None = None
        self._shown: object = None

    @property
    def value(self) -> GeneListFile:
        genes = genes_in(self.toPlainText())
        return GeneListFile(None if genes else self._file, genes)

    def show_value(self, value: GeneListFile) -> None:
        self._shown, self._file = value, value.file
        self.setPlainText("\n".join(value.genes))
        in_file = value.file and f"The genes in {Path(value.file).name}. Paste others to replace them"
        self.setPlaceholderText(in_file or self._hint)

    def follow(self, value: GeneListFile) -> None:
        """What is being typed stays, unless the map has gone on to another list."""
        if value not in (self._shown, self.value):
            self.show_value(value)
        self._shown = value


class EnrichmentPanel(QWidget):
    def __init__(
        self, session: Session, opener: Opener, exporter: Exporter, show_network: Callable[[], None]
    ) -> None:
        super().__init__()
        self._session = session
        self._editor = DataEditor(session)
        self._shown: Enrichment | None = None
        self.study = GeneBox("Paste your genes here")
        self.population = GeneBox(
            "Optional: all genes that could have been found. Without it, all annotated genes"
        )
        self.lists = QTabWidget()
        self.lists.addTab(self.study, "Genes")
        self.lists.addTab(self.population, "Background")
        for tab, tip in enumerate(("The genes to test", "All genes that could have been found")):
            self.lists.setTabToolTip(tab, tip)
        self.run = QPushButton("Test")
        self.run.setToolTip("One-sided hypergeometric test, with the Benjamini-Hochberg false discovery rate")
        self.run.clicked.connect(self._run)
        self.open = tool_button(
            "Open…",
            "Take this list from a file",
            lambda: opener.ask_for("Open a List of Genes", "", self._take),
        )
        self.clear = tool_button("Clear", "Remove both lists and the result", self._clear)
        self.summary = plain_label()
        self.significant = QCheckBox("Map only FDR < 0.05")
        self.significant.setToolTip("Leave the other terms off the map")
        self.significant.clicked.connect(self._keep_significant)
        self.rows = ResultView(session, "Enrichment", _CAPTIONS)
        self.rows.horizontalHeader().setStretchLastSection(True)
        self.save = tool_button(
            "Export TSV…", "Save every tested term", lambda: exporter.ask_table(self.rows.table, "enrichment")
        )

        self.network = tool_button(
            "Network", "Draw the enriched terms by the genes that they share", show_network
        )
        buttons = in_a_row(self.run, self.open, self.clear)
        lined_up(QVBoxLayout(inputs := QWidget()), self.lists, buttons, margins=(0, 0, 0, 4))
        inputs.setFixedWidth(220)
        above = in_a_row(self.summary, self.significant, self.network, self.save)
        row = lined_up(QHBoxLayout(self), inputs, stretched=1, margins=(6, 2, 6, 0))
        row.addLayout(lined_up(QVBoxLayout(), above, self.rows, stretched=1), 1)
        self.setFocusProxy(self.study)
        session.map_changed.connect(self._refresh)

    def test_file(self, path: str) -> None:
        self.study.show_value(GeneListFile(path))
        self._run()

    def _take(self, path: str) -> None:
        (self.population if self.lists.currentIndex() else self.study).show_value(GeneListFile(path))
        if self.study.value != GeneListFile():
            self._run()

    def _run(self) -> None:
        lists, view = EnrichmentSettings(self.study.value, self.population.value), self._session.view
        if lists.study == GeneListFile():
            self.summary.setText("First paste or open a list of genes.")
            return
        if view.coloring.color != FDR:
            view = view.changed(ColorSettings(FDR, palette=view.coloring.palette), multiples=False)
        # What a table's filter has hidden has no bearing on this result.
        if view.graph.hide == "unmeasured" and _SIGNIFICANT not in view.data.filter:
            view = view.changed(hide="empty")
        if (map_ := self._session.map) and takes_species(map_.hierarchy):  # the list will bring its genes
            view = view.changed(hide="empty")
        files = lists.study.file, lists.population.file
        self._session.read(files, lists, view.data, view.coloring, view.graph)

    def _clear(self) -> None:
        for box in (self.study, self.population):
            box.show_value(GeneListFile())
        self._editor.remove_enrichment()

    def _keep_significant(self, is_on: bool) -> None:
        view = self._session.view
        others = tuple(condition for condition in view.data.filter if condition != _SIGNIFICANT)
        if is_on:
            self._session.change(filter=(*others, _SIGNIFICANT), hide="unmeasured")
        else:
            self._session.change(filter=others, hide="empty" if view.genes.annotations else "nothing")

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None:
            return
        view, result = map_.view, map_.data.enrichment
        self.study.follow(view.enrichment.study)
        self.population.follow(view.enrichment.population)
        if result is not self._shown:
            self._shown = result
            self.rows.show_table(result.table if result else None, map_.hierarchy)
        found = int((result.table.columns["fdr"] < _SIGNIFICANT.limit).sum()) if result else 0
        self.significant.setChecked(_SIGNIFICANT in view.data.filter)
        self.significant.setEnabled(bool(found) or self.significant.isChecked())
        self.network.setEnabled(found > 1)
        self.save.setEnabled(result is not None)
        can_test = (
            len(map_.hierarchy.genes) or not map_.hierarchy.is_ontology or takes_species(map_.subject.file)
        )
        self.run.setEnabled(bool(can_test))
        if result:
            lost = f" ({result.left_out:,} more left out)" * bool(result.left_out)
            sizes = f"{counted(result.study_size, 'gene')}{lost} against {result.population_size:,}"
            self.summary.setText(
                f"{sizes}: {found:,} of {counted(len(result.table), 'term')} with FDR\xa0<\xa0{SIGNIFICANT}"
            )
        elif can_test:
            self.summary.setText("Which terms hold more of your genes than chance would give?")
        else:
            self.summary.setText("This map has no genes yet. Add them with Data ▸ Add Annotations.")
