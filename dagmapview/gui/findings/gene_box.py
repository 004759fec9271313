"""A box for a pasted list of genes."""

from pathlib import Path

from PySide6.QtWidgets import (
    QPlainTextEdit,
)

from dagmapview.model.view.parts import GeneListFile
from dagmapview.readers.genes.gene_list import genes_in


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
        in_file = value.file and f"{Path(value.file).name}, or paste others"
        self.setPlaceholderText(in_file or self._hint)

    def follow(self, value: GeneListFile) -> None:
        """What is being typed stays, unless the map has gone on to another list."""
        if value not in (self._shown, self.value):
            self.show_value(value)
        self._shown = value
