"""Asks for what an error says is missing, and tries again with the answer."""

from PySide6.QtWidgets import QInputDialog, QWidget

from dagmapview.base.errors import ChoiceNeeded, DownloadNeeded
from dagmapview.gui.dialogs import open_once
from dagmapview.gui.dialogs.download import fetch_species
from dagmapview.gui.dialogs.files import ask_to_open
from dagmapview.gui.dialogs.messages import confirm, show_error
from dagmapview.gui.state.jobs import Jobs, Retry
from dagmapview.gui.widgets.markup import tooltip
from dagmapview.gui.widgets.plain_words import in_plain_words
from dagmapview.model.genes.fit import PoorFit
from dagmapview.model.genes.species import ANY
from dagmapview.pipeline.inputs.saved_views import MissingInput


def settle(error: Exception, retry: Retry | None, jobs: Jobs, parent: QWidget) -> None:
    if retry and isinstance(error, DownloadNeeded):
        _offer_download(error, jobs, retry, parent)
    elif retry and isinstance(error, PoorFit):
        question = f"{str(error).partition(';')[0]}. Use them all the same?"
        confirm(question, lambda: retry({"species": ANY}), parent)
    elif retry and isinstance(error, MissingInput):
        _ask_where(error, retry, parent)
    elif retry and isinstance(error, ChoiceNeeded):
        _ask_which(error, retry, parent)
    else:
        show_error(error, parent)


def _offer_download(error: DownloadNeeded, jobs: Jobs, retry: Retry, parent: QWidget) -> None:
    question = f"{error.problem}. Download them now, from the Gene Ontology Consortium and NCBI?"
    confirm(question, lambda: fetch_species(jobs, error.species, lambda: retry({}), parent), parent, True)


def _ask_where(error: MissingInput, retry: Retry, parent: QWidget) -> None:
    def answer(path: str) -> None:
        retry({error.option: "\n".join([*error.others, path])})

    expected = error.expected
    folder = next((str(above) for above in expected.parents if above.is_dir()), "")
    confirm(
        f"The {error.option} file of this view is no longer at {expected}. Look for it?",
        lambda: ask_to_open(f"Where Is {expected.name}?", folder, "", answer, parent),
        parent,
        by_default=True,
    )


def _ask_which(error: ChoiceNeeded, retry: Retry, parent: QWidget) -> None:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle("DAGmap View")
    dialog.setLabelText(
        f"{tooltip(in_plain_words(error.problem))}<p>Choose the {error.option.replace('_', ' ')}:</p>"
    )
    dialog.setComboBoxItems(list(error.choices))
    dialog.textValueSelected.connect(lambda choice: retry({error.option: choice}))
    open_once(dialog)
