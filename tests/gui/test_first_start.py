"""From a first start at 1280x720 to a figure, counting the clicks beside the file dialogs."""

import gzip
import re

import pytest
from PySide6.QtWidgets import QToolBar

from dagmapview.base.folders import resource
from dagmapview.gui.dialogs.export import ExportDialog
from dagmapview.gui.dialogs.table_preview import TablePreview
from tests.experiments import GENES, deseq2


class Newcomer:
    def __init__(self, user):
        self.user, self.clicks = user, 0
        user.open(None)

    def click(self, button):
        assert button.isEnabled() and not button.visibleRegion().isEmpty()
        assert button.window().width() <= 1280 and button.window().height() <= 720
        self.clicks += 1
        self.user.click(button, button.rect().center())
        self.user.wait()

    def click_tool(self, action):
        self.click(self.user.window.findChild(QToolBar, "Toolbar").widgetForAction(action))

    def open(self, table):
        self.click_tool(self.user.window.commands.open)
        self.user.give_file_name(table)
        self.user.wait()
        return self.user.dialog(TablePreview)

    def save(self, path):
        """Returns the page's width in mm."""
        assert self.user.session.map.study.themes and self.user.session.view.shows_findings
        self.click_tool(self.user.window.commands.export)
        self.click(self.user.dialog(ExportDialog).save)
        self.user.give_file_name(path)
        return float(re.search(rb"/MediaBox \[0 0 ([\d.]+)", path.read_bytes())[1]) * 25.4 / 72


def test_a_deseq2_file_takes_four_clicks(start, tmp_path):
    newcomer = Newcomer(start())
    table = tmp_path / "results.tsv.xz"
    table.write_bytes(resource("macrophage-ifng.tsv.xz").read_bytes())
    newcomer.click(newcomer.open(table).findings)
    assert (newcomer.save(tmp_path / "figure.pdf"), newcomer.clicks) == (pytest.approx(180, abs=0.2), 4)


def test_a_mouse_table_takes_five_with_its_download(start, write, server, tmp_path):
    ids = [f"ENSMUSG{number:011}" for number in range(len(GENES))]
    terms = ["GO:0007049"] * 30 + ["GO:0006412"] * 200 + ["GO:0006810"] * (len(GENES) - 230)
    header = "#tax_id\tGeneID\tSymbol\tLocusTag\tSynonyms\tdbXrefs\n"
    files = {
        "/annotations/gaf/MOUSE-mod.gaf.gz": "!gaf-version: 2.2\n"
        + "".join(
            f"MGI\tMGI:{at}\tGene{at}\t\t{term}\tR\tIDA\t\tP\t\t\tprotein\ttaxon:10090\t20200101\tMGI\n"
            for at, term in enumerate(terms)
        ),
        "/gene/DATA/GENE_INFO/Mammalia/Mus_musculus.gene_info.gz": header
        + "".join(
            f"10090\t{at + 1}\tGene{at}\t-\t-\tMGI:MGI:{at}|Ensembl:{each}\n" for at, each in enumerate(ids)
        ),
    }
    server.files |= {path: gzip.compress(text.encode()) for path, text in files.items()}
    newcomer = Newcomer(start())
    preview = newcomer.open(write(deseq2().set_axis(ids).to_csv(), "mouse.csv"))
    newcomer.click(preview.fetch)
    newcomer.click(preview.findings)
    assert (newcomer.save(tmp_path / "figure.pdf"), newcomer.clicks) == (pytest.approx(180, abs=0.2), 5)
