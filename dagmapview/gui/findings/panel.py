"""The Findings panel: a list of genes in; themes with their terms, and the methods, out."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from dagmapview.analysis.findings.methods import gene_count
from dagmapview.base.phrases import counted
from dagmapview.gui.files.exporter import Exporter
from dagmapview.gui.files.opener import Opener
from dagmapview.gui.findings.gene_box import GeneBox
from dagmapview.gui.state.data_editor import DataEditor
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import in_a_row, lined_up, plain_label, tool_button
from dagmapview.gui.widgets.fields import RefreshedWhenShown
from dagmapview.model.findings import DIRECTIONS, Tests, Theme
from dagmapview.model.view.parts import GeneListFile
from dagmapview.pipeline.inputs.findings import Study
from dagmapview.pipeline.inputs.genes import takes_species
from dagmapview.pipeline.outputs.findings_report import no_findings

_ID, _THEME = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1


class FindingsPanel(RefreshedWhenShown, QWidget):
    def __init__(
        self, session: Session, opener: Opener, exporter: Exporter, show_network: Callable[[], None]
    ) -> None:
        super().__init__()
        self._session, self._editor = session, DataEditor(session)
        self._study: Study | None = None
        self.genes = GeneBox("Paste your genes here")
        self.population = GeneBox("Optional: all genes that could have been found")
        self.lists = QTabWidget()
        for box, name, tip in (
            (self.genes, "Genes", "The genes to test"),
            (self.population, "Background", "All genes that could have been found"),
        ):
            self.lists.setTabToolTip(self.lists.addTab(box, name), tip)
        self.run = QPushButton("Test")
        self.run.setToolTip("Find the terms that hold more of these genes than chance would give")
        self.run.clicked.connect(self._run)
        self.open = tool_button(
            "Open…",
            "Take this list from a file",
            lambda: opener.ask_for("Open a List of Genes", "", self._take),
        )
        self.clear = tool_button("Clear", "Remove both lists and the findings", self._clear)

        self.summary = plain_label()
        self.methods = tool_button("Copy Methods", "A paragraph for your paper", self._copy_methods)
        self.network = tool_button("Network", "Draw the findings by what they share", show_network)
        self.save = tool_button("Export TSV…", "Save every tested term", exporter.ask_findings)
        self.rows = QTreeWidget()
        self.rows.setHeaderLabels(["Theme or term"])
        self.rows.setUniformRowHeights(True)
        self.rows.setExpandsOnDoubleClick(False)
        self.rows.setAccessibleName("Themes and their terms")
        self.rows.setToolTip("A click selects a finding, and a double click shows its genes")
        self.rows.header().setStretchLastSection(False)
        self.rows.itemExpanded.connect(self._fill_theme)
        self.rows.currentItemChanged.connect(self._select)
        self.rows.itemDoubleClicked.connect(
            lambda item: session.change(genes_of=item.data(0, _ID), show="findings")
        )

        lined_up(
            QVBoxLayout(inputs := QWidget()),
            self.lists,
            in_a_row(self.run, self.open, self.clear),
            margins=(0, 0, 0, 4),
        )
        inputs.setFixedWidth(220)
        row = lined_up(QHBoxLayout(self), inputs, stretched=1, margins=(6, 2, 6, 0))
        above = in_a_row(self.summary, self.methods, self.network, self.save)
        row.addLayout(lined_up(QVBoxLayout(), above, self.rows, stretched=1), 1)
        self.setFocusProxy(self.genes)
        session.map_changed.connect(self._refresh)
        session.opened.connect(self._empty_boxes)
        session.opened.connect(self._refresh)

    def test_file(self, path: str) -> None:
        self.genes.show_value(GeneListFile(path))
        self._run()

    def _take(self, path: str) -> None:
        (self.population if self.lists.currentIndex() else self.genes).show_value(GeneListFile(path))
        if self.genes.value != GeneListFile():
            self._run()

    def _run(self) -> None:
        if self.genes.value == GeneListFile():
            self.summary.setText("First paste or open a list of genes.")
        else:
            self._editor.test_list(self.genes.value, self.population.value)

    def _clear(self) -> None:
        self._empty_boxes()
        self._editor.remove_enrichment()

    def _empty_boxes(self) -> None:
        for box in (self.genes, self.population):
            box.show_value(GeneListFile())

    def _copy_methods(self) -> None:
        if self._study:
            QApplication.clipboard().setText(self._study.methods)

    def _select(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._session.change(select=item.data(0, _ID), select_via=(), also_select=(), reveal=True)

    def _refresh(self) -> None:
        if (map_ := self._session.map) is None or not self.isVisible():
            return
        view, study, wanted = map_.view, map_.study, map_.view.findings
        listed = GeneListFile(next(iter(wanted.findings), None), wanted.findings_genes)
        self.genes.follow(listed if study else view.enrichment.study)
        self.population.follow(view.enrichment.population)
        has_changed = (study and (study.findings, study.themes)) != (
            self._study and (self._study.findings, self._study.themes)
        )
        self._study = study
        if has_changed:
            self._fill(study)
        found = sum(len(theme.members) for theme in study.themes) if study else 0
        for button in (self.methods, self.save):
            button.setEnabled(study is not None)
        self.network.setEnabled(found > 1)
        can_test = (
            len(map_.hierarchy.genes) or not map_.hierarchy.is_ontology or takes_species(map_.subject.file)
        )
        self.run.setEnabled(bool(can_test))
        if study:
            counts = f"{counted(found, 'finding')} in {counted(len(study.themes), 'theme')}"
            self.summary.setText(counts if found else no_findings(study))
        elif view.enrichment.study != GeneListFile():
            self.summary.setText("This view is coloured by a test of all terms. Press Test for its themes.")
        elif can_test:
            self.summary.setText("Paste a list of genes, or drop a table on the window.")
        else:
            self.summary.setText("This map has no genes yet. Add them with Data ▸ Add Annotations.")

    def _fill(self, study: Study | None) -> None:
        """A theme gets its terms when it is opened, since there can be thousands."""
        with QSignalBlocker(self.rows):
            self.rows.clear()
        if study is None:
            return
        self.rows.setHeaderLabels(["Theme or term", "Group", "Direction", study.findings.measure, "Genes"])
        for number, theme in enumerate(study.themes):
            item = _item(study.findings.groups[theme.group], theme.head)
            item.setData(0, _THEME, number)
            (font := item.font(0)).setBold(True)
            item.setFont(0, font)
            if _others(theme):
                item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            self.rows.addTopLevelItem(item)
        self.rows.setColumnHidden(1, not study.findings.groups[0].group)
        self.rows.setColumnHidden(2, not any(theme.direction for theme in study.themes))
        self.rows.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def _fill_theme(self, item: QTreeWidgetItem) -> None:
        if self._study and not item.childCount():
            theme = self._study.themes[item.data(0, _THEME)]
            item.addChildren([_item(self._study.findings.groups[theme.group], row) for row in _others(theme)])


def _others(theme: Theme) -> list[int]:
    return sorted({*theme.members, *theme.guests} - {theme.head})


def _item(tests: Tests, row: int) -> QTreeWidgetItem:
    value = (tests.fdr if tests.is_adjusted else tests.p_value)[row]
    direction = DIRECTIONS[int(tests.direction[row])]
    item = QTreeWidgetItem(
        [tests.names[row], tests.group, direction, f"{value:.2g}" * bool(value >= 0), gene_count(tests, row)]
    )
    item.setData(0, _ID, tests.ids[row])
    return item
