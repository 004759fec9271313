"""The strip above the map says what was done, and each part of it is a control."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QLabel, QMenu, QSizePolicy, QToolButton, QWidget

from dagmapview.analysis.findings.gene_sets import ALL
from dagmapview.analysis.findings.methods import namespace_caption
from dagmapview.base.phrases import exact
from dagmapview.gui.dialogs import open_once
from dagmapview.gui.files.opener import Opener
from dagmapview.gui.state.navigator import Navigator
from dagmapview.gui.state.session import Session
from dagmapview.gui.widgets.controls import lined_up, tool_button
from dagmapview.gui.widgets.markup import button_text, tooltip
from dagmapview.model.findings import GIVEN, LIST, RANKED
from dagmapview.model.view.conditions import Condition
from dagmapview.model.view.options import OPTIONS, with_options
from dagmapview.model.view.parts import GeneListFile
from dagmapview.pipeline.figures.page import what_was_done
from dagmapview.pipeline.inputs.findings import Study

SHOWINGS = {"findings": "Findings", "dots": "Dot plot", "hierarchy": "Whole hierarchy"}
_TESTS = {LIST: "Test the Hits, Up and Down", RANKED: "Test the Whole Ranking (GSEA)"}
_AREAS = {"significance": "Area by Significance", "genes": "Area by Number of Genes"}
_TIPS = (
    "The test and its background",
    "What chooses or ranks the genes",
    "Which terms",
    "What counts as a finding",
)


class FindingsStrip(QWidget):
    def __init__(self, session: Session, opener: Opener) -> None:
        super().__init__()
        self._session, self._opener = session, opener
        self.back = tool_button("← Back", "Return to the themes (Backspace)", Navigator(session).go_up)
        fillers = self._fill_test, self._fill_rule, self._fill_terms, self._fill_limit
        self.parts = self.test, self.rule, self.terms, self.limit = list(map(self._part, _TIPS, fillers))
        self.switches = {
            name: tool_button(text, f"Show the {text.lower()}", partial(self._switch, name))
            for name, text in SHOWINGS.items()
        }
        for button in self.switches.values():
            button.setCheckable(True)
        sentence = QWidget()
        lined_up(QHBoxLayout(sentence), self.back, *self.parts, QLabel(), stretched=5, gap=2)
        sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        lined_up(QHBoxLayout(self), sentence, *self.switches.values(), margins=(4, 2, 4, 2), gap=0)
        self.hide()
        session.map_changed.connect(self._refresh)

    def _part(self, tip: str, fill: Callable[[QMenu, Study], None]) -> QToolButton:
        button, menu = QToolButton(autoRaise=True), QMenu(self)
        button.setToolTip(tip)
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

        def refill() -> None:
            menu.clear()
            if (map_ := self._session.map) and map_.study:
                fill(menu, map_.study)

        menu.aboutToShow.connect(refill)
        return button

    def _switch(self, name: str) -> None:
        change = self._session.zoom_to if name == "hierarchy" else self._session.change
        change(show=name, theme=None, genes_of=None)
        self._refresh()

    def _fill_test(self, menu: QMenu, study: Study) -> None:
        if study.findings.test != GIVEN:
            self._offer(menu, "test", _TESTS, study.findings.test)
            menu.addSeparator()
            menu.addAction(
                "Background from a File…",
                lambda: self._opener.ask_for("Background", "", self._use_background),
            )
            if self._session.view.enrichment.population != GeneListFile():
                menu.addAction("Usual Background", lambda: self._use_background(None))
        if (files := study.settings.findings) and study.findings.columns:
            menu.addAction("Columns and Species…", lambda: self._opener.preview(files[0]))

    def _use_background(self, path: str | None) -> None:
        self._session.read([path], population=path, population_genes=())

    def _fill_rule(self, menu: QMenu, study: Study) -> None:
        contrast, wanted = study.findings.groups[0].contrast, study.settings
        if study.findings.test == RANKED:
            self._offer(
                menu,
                "rank",
                {None: "Automatic"} | {name: name for name in study.findings.columns},
                wanted.rank,
            )
        elif contrast and study.findings.columns:
            rules: list[tuple[Condition, ...]] = []
            if contrast.hit_rule:
                rules += [(Condition("padj", "<", limit),) for limit in (0.1, 0.01, 0.001)]
            if contrast.effect_name in study.findings.columns and not np.isnan(contrast.effect).all():
                rules.append((Condition("padj", "<", 0.05), Condition(contrast.effect_name, ">=", 1.0, True)))
            self._offer(
                menu,
                "hits",
                {(): "padj < 0.05"} | {each: " and ".join(map(str, each)) for each in rules},
                wanted.hits,
            )
            menu.addAction(
                "Other…",
                lambda: self._ask(
                    "hits", "Hits are the genes with, for example, padj < 0.01 & baseMean > 10:"
                ),
            )

    def _fill_terms(self, menu: QMenu, study: Study) -> None:
        names = [*sorted(set(study.subject.hierarchy.namespaces.values())), ALL]
        self._offer(
            menu, "namespace", {name: namespace_caption(name) for name in names}, study.findings.namespace
        )
        if study.findings.test != GIVEN:
            menu.addSeparator()
            menu.addAction(
                "Size of Terms…",
                lambda: self._ask("term_size", "The least and the most genes of a tested term:"),
            )

    def _fill_limit(self, menu: QMenu, study: Study) -> None:
        limits = sorted({0.001, 0.01, 0.05, 0.1, 0.25, study.settings.fdr})
        self._offer(
            menu,
            "fdr",
            {each: f"{study.findings.measure} < {exact(each)}" for each in limits},
            study.settings.fdr,
        )
        menu.addSeparator()
        has_counts = not any(np.isnan(tests.hits).all() for tests in study.findings.groups if len(tests))
        self._offer(menu, "area_by", _AREAS if has_counts else {}, self._session.view.figure.area_by)
        menu.addAction("Number of Themes…", lambda: self._ask("themes", "At most so many themes, or auto:"))

    def _offer(self, menu: QMenu, option: str, captions: Mapping[Any, str], current: object) -> None:
        for value, caption in captions.items():
            action = menu.addAction(button_text(caption, 80), partial(self._session.set, option, value))
            action.setCheckable(True)
            action.setChecked(value == current)

    def _ask(self, option: str, question: str) -> None:
        def answered(text: str) -> None:
            try:
                view = with_options(self._session.view, {option: text})
            except ValueError as error:
                self._ask(option, f"That was not understood ({str(error).partition(': ')[2]}).")
            else:
                self._session.set(option, view.setting(option))

        value, dialog = self._session.get(option), QInputDialog(self)
        dialog.setWindowTitle("DAGmap View")
        dialog.setLabelText(tooltip(question))
        dialog.setTextValue("auto" if value is None else OPTIONS[option].format(value).replace("\n", " & "))
        dialog.textValueSelected.connect(answered)
        open_once(dialog)

    def _refresh(self) -> None:
        map_ = self._session.map
        self.setVisible(bool(map_ and map_.study))
        if map_ and map_.study:
            wanted = self._session.view.figure
            for button, text in zip(self.parts, what_was_done(map_.study), strict=True):
                button.setText(button_text(text, 48) + "  ")
                button.setVisible(bool(text))
            self.rule.setEnabled(map_.study.findings.test != GIVEN)
            self.back.setVisible(map_.view.shows_findings and bool(wanted.theme or wanted.genes_of))
            for name, button in self.switches.items():
                button.setChecked(name == wanted.show)
