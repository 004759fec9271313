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

from dagmapview.analysis.enrichment import FDR, SIGNIFICANT, Enrichment
from dagmapview.gui.controls import in_a_row, plain_label, tool_button
from dagmapview.gui.data_editor import DataEditor
from dagmapview.gui.exporter import Exporter
from dagmapview.gui.opener import Opener
from dagmapview.gui.panels.sheet_view import SheetView
from dagmapview.gui.session import Session
from dagmapview.model.conditions import Condition
from dagmapview.model.options import COLOR_DEFAULTS
from dagmapview.model.phrases import counted
from dagmapview.readers.gene_list import genes_in

_SIGNIFICANT = Condition(FDR, "<", SIGNIFICANT)
_CAPTIONS = {"study_count": "yours", "population_count": "all", "p_value": "p", "fdr": "FDR"}
_CAPTIONS |= {"study_size": "", "population_size": ""}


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
    def value(self) -> tuple[str | None, tuple[str, ...]]:
        genes = genes_in(self.toPlainText())
        return None if genes else self._file, genes

    def show_value(self, file: str | None, genes: tuple[str, ...]) -> None:
        self._shown, self._file = (file, genes), file
        self.setPlainText("\n".join(genes))
        self.setPlaceholderText(
            f"The genes in {Path(file).name}. Paste others to replace them" if file else self._hint
        )

    def follow(self, file: str | None, genes: tuple[str, ...]) -> None:
        """What is being typed stays, unless the map has gone on to another list."""
        if self._shown != (file, genes) and self.value != (file, genes):
            self.show_value(file, genes)
        self._shown = file, genes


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
        self.rows = SheetView(session, "Enrichment", _CAPTIONS)
        self.rows.horizontalHeader().setStretchLastSection(True)
        self.save = tool_button(
            "Export TSV…", "Save every tested term", lambda: exporter.ask_sheet(self.rows.sheet, "enrichment")
        )

        self.network = tool_button(
            "Network", "Draw the enriched terms by the genes that they share", show_network
        )
        left, right = QVBoxLayout(inputs := QWidget()), QVBoxLayout()
        inputs.setFixedWidth(220)
        left.setContentsMargins(0, 0, 0, 4)
        left.addWidget(self.lists, 1)
        left.addWidget(in_a_row(self.run, self.open, self.clear))
        right.addWidget(in_a_row(self.summary, self.significant, self.network, self.save))
        right.addWidget(self.rows, 1)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 2, 6, 0)
        row.addWidget(inputs)
        row.addLayout(right, 1)
        self.setFocusProxy(self.study)
        session.map_changed.connect(self._refresh)

    def test_file(self, path: str) -> None:
        self.study.show_value(path, ())
        self._run()

    def _take(self, path: str) -> None:
        (self.population if self.lists.currentIndex() else self.study).show_value(path, ())
        if any(self.study.value):
            self._run()

    def _run(self) -> None:
        (study, genes), (population, background) = self.study.value, self.population.value
        if not (study or genes):
            self.summary.setText("First paste or open a list of genes.")
            return
        lists = {
            "study": study,
            "study_genes": genes,
            "population": population,
            "population_genes": background,
        }
        view = self._session.view
        colors = {} if view.color == FDR else COLOR_DEFAULTS | {"color": FDR}
        # What a table's filter has hidden has no bearing on this result.
        keeps_hiding = view.hide != "unmeasured" or _SIGNIFICANT in view.filter
        self._session.read(
            "study", "population", **lists, **colors, hide=view.hide if keeps_hiding else "empty"
        )

    def _clear(self) -> None:
        for box in (self.study, self.population):
            box.show_value(None, ())
        self._editor.remove_enrichment()

    def _keep_significant(self, is_on: bool) -> None:
        view = self._session.view
        others = tuple(condition for condition in view.filter if condition != _SIGNIFICANT)
        if is_on:
            self._session.change(filter=(*others, _SIGNIFICANT), hide="unmeasured")
        else:
            self._session.change(filter=others, hide="empty" if view.annotations else "nothing")

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None:
            return
        view, result = map_.view, map_.data.enrichment
        self.study.follow(view.study, view.study_genes)
        self.population.follow(view.population, view.population_genes)
        if result is not self._shown:
            self._shown = result
            self.rows.show_sheet(result.sheet if result else None, map_.hierarchy)
        found = int((result.sheet.columns["fdr"] < _SIGNIFICANT.limit).sum()) if result else 0
        self.significant.setChecked(_SIGNIFICANT in view.filter)
        self.significant.setEnabled(bool(found) or self.significant.isChecked())
        self.network.setEnabled(found > 1)
        self.save.setEnabled(result is not None)
        can_test = len(map_.hierarchy.genes) or not map_.hierarchy.is_ontology
        self.run.setEnabled(bool(can_test))
        if result:
            lost = f" ({result.left_out:,} more left out)" * bool(result.left_out)
            sizes = f"{counted(result.study_size, 'gene')}{lost} against {result.population_size:,}"
            self.summary.setText(
                f"{sizes}: {found:,} of {counted(len(result.sheet), 'term')} with FDR\xa0<\xa0{SIGNIFICANT}"
            )
        elif can_test:
            self.summary.setText("Which terms hold more of your genes than chance would give?")
        else:
            self.summary.setText("This map has no genes yet. Add them with Data ▸ Add Annotations.")
