from PySide6.QtWidgets import QInputDialog, QMessageBox

from dagmapview.gui.dialogs.table_preview import TablePreview
from tests.support import FILES, FLY_FILES, FLY_TABLE


def symbols(user):
    map_ = user.session.map
    return {map_.hierarchy.names[gene] for gene in map_.hierarchy.genes if map_.dag.in_use[gene]}


def test_a_dropped_table_brings_its_species_and_the_next_one_another(start, write, server):
    server.files |= FLY_FILES
    user = start()
    user.drop(write(",baseMean,log2FoldChange,padj\nTP53,9,2,0.01\nCDK1,8,-1,0.2\n", "human.csv"))
    user.wait()
    preview = user.dialog(TablePreview)
    assert "This looks like DESeq2" in preview.tool.text() and "2022-09-12" in preview.tool.text()
    user.click(preview.add)
    assert symbols(user) == {"TP53", "CDK1"}

    user.drop(write(FLY_TABLE, "fly.csv"))
    preview = user.dialog(TablePreview)
    assert (preview.add.isEnabled(), preview.fetch.text(), server.requests) == (
        False,
        "Download the Fly Annotations",
        [],
    )
    user.click(preview.fetch)
    assert preview.tally.text() == "2 of 2 ids matched" and not preview.fetch.isVisible()
    user.click(preview.add)
    assert symbols(user) == {"aaa", "bbb"}
    user.click(user.window.docks.data.no_table)
    assert not len(user.session.map.hierarchy.genes)


def test_a_table_named_at_the_start_asks_for_its_species_and_then_offers_the_download(start, write, server):
    server.files |= FLY_FILES
    user = start()
    user.open(write("gene,v\naaa,1\nbbb,2\n", "t.csv"))
    question = user.dialog(QInputDialog)
    question.setTextValue("fly")
    question.accept()
    user.wait()
    assert server.requests == []
    user.click(user.dialog(QMessageBox).button(QMessageBox.StandardButton.Yes))
    assert symbols(user) == {"aaa", "bbb"}


def test_a_dropped_id_map_names_the_genes(start, write):
    user = start()
    user.open(None, annotations=str(write("101\tGO:0007049\n", "a.tsv")), hide="empty")
    user.drop(
        write(FLY_FILES["/gene/DATA/GENE_INFO/Invertebrates/Drosophila_melanogaster.gene_info.gz"], "ids.gz")
    )
    assert symbols(user) == {"aaa"}


def test_clusters_are_stepped_through_and_filtered_by_name(start):
    user = start()
    user.open(None, data=str(FILES / "cases/compare.csv"), hide="unmeasured")
    assert user.window.central_area.samples.name.text() == "down"
    user.choose("Next Sample")
    assert user.session.map.shading.title == "p.adjust: up"
    user.pick(user.window.docks.data.color, "Count")
    assert [sample.name for sample in user.session.map.data.samples] == ["Count: down", "Count: up"]
    row = user.window.docks.data.filter.rows[0]
    user.pick(row.column, "Cluster")
    user.enter(row.limit, "up")
    assert (user.session.map.shading.title, user.session.map.data.samples) == ("Count: up", ())
