import gzip
import os
import ssl
import threading
from itertools import pairwise

import pytest
import trustme

from dagmapview.base import progress
from dagmapview.base.errors import InputError
from dagmapview.pipeline.inputs import fetching
from dagmapview.pipeline.inputs.downloads import download
from dagmapview.pipeline.inputs.providers import offers
from tests.support import CELL, GENES, run

GO, KEG = "/ontology/go-basic.obo", b"+D\tKO\nA Top\nB  K00001  a; b\n"


def test_a_download_reports_progress_and_is_cached_for_a_day(server):
    server.files[GO], fractions = CELL.read_bytes(), []
    with progress.Task(lambda _, fraction: fractions.append(fraction)).running():
        path, doubt = download(*offers("go"))
    assert (path.read_bytes(), doubt, fractions[-1]) == (CELL.read_bytes(), None, 1)
    download(*offers("go"))
    assert len(server.requests) == 1
    download(*offers("go"), refresh=True)
    os.utime(path, (0, 86_400))
    download(*offers("go"))
    assert len(server.requests) == 3


def test_annotations_are_found_under_their_new_or_their_old_name(capsys, server, tmp_path):
    server.files["/annotations/sgd.gaf.gz"] = packed = gzip.compress(GENES.read_bytes())
    assert run(capsys, "download", "gaf", "yeast", "-o", tmp_path / "x.gz")[0] == 0
    assert (tmp_path / "x.gz").read_bytes() == packed
    assert [path for path, _ in server.requests] == [
        "/annotations/gaf/YEAST-mod.gaf.gz",
        "/annotations/sgd.gaf.gz",
    ]


def test_kegg_is_asked_only_after_its_terms_and_with_pauses(capsys, server, monkeypatch):
    server.files["/get/br:eco00001"] = KEG
    status, _, errors = run(capsys, "download", "kegg", "eco")
    assert (status, "academic use" in errors, server.requests) == (1, True, [])
    starts = []
    for _ in range(3):
        assert run(capsys, "download", "kegg", "eco", "--accept-kegg-terms", "--refresh")[0] == 0
        starts.append(fetching._last_request)
    assert (len(server.requests), min(b - a for a, b in pairwise(starts)) > 1 / 3) == (3, True)


def cut_off(handler):
    handler.send_response(200)
    handler.send_header("Content-Length", "1000")
    handler.end_headers()
    handler.wfile.write(b"format-version: 1.2\n")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "does not offer the Gene Ontology"),
        (b"<html>Log in</html>", "HTML page"),
        (b"a pp b", "something other"),
        (cut_off, "cut off"),
        (lambda handler: handler.send_error(503), "HTTP 503"),
        (lambda _: threading.Event().wait(1), "did not answer"),
    ],
)
def test_a_failure_names_its_cause_and_keeps_the_older_copy(server, monkeypatch, tmp_path, answer, cause):
    if cause == "did not answer":
        monkeypatch.setattr(fetching, "TIME_OUT", 0.3)
    server.files[GO] = answer
    with pytest.raises(InputError, match=cause):
        download(*offers("go"))
    assert not (tmp_path / "cache").exists()
    (older := tmp_path / "cache/dagmapview/downloads").mkdir(parents=True)
    (older / "go-basic.obo").write_text("older")
    path, doubt = download(*offers("go"), refresh=True)
    assert (path.read_text(), cause in str(doubt), "The copy of" in str(doubt)) == ("older", True, True)


def test_offline_is_said_plainly(capsys, server):
    server.shutdown()
    server.server_close()
    status, _, errors = run(capsys, "download", "go")
    assert (status, "offline" in errors) == (1, True)


@pytest.mark.parametrize("words", [("kegg", "../x", "--accept-kegg-terms"), ("gaf", "unicorn")])
def test_a_wrong_name_is_refused_before_any_request(capsys, server, words):
    assert (run(capsys, "download", *words)[0], server.requests) == (1, [])


def test_a_fall_back_to_an_old_address_is_said_with_the_files_date(capsys, server):
    server.files["/annotations/sgd.gaf.gz"] = GENES.read_bytes()
    assert (
        "old address, which may be frozen; the file is of 2020-02-02"
        in run(capsys, "download", "gaf", "yeast")[2]
    )


def test_keggs_refusal_is_named_as_one(capsys, server):
    server.files["/get/br:eco00001"] = lambda handler: handler.send_error(403)
    assert "refuses this computer" in run(capsys, "download", "kegg", "eco", "--accept-kegg-terms")[2]


def test_a_certificate_is_checked_against_our_own_store_too(server, monkeypatch, tmp_path):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    server.files[GO] = CELL.read_bytes()
    monkeypatch.setenv("DAGMAPVIEW_GO_URL", f"https://127.0.0.1:{server.server_port}")
    with pytest.raises(InputError, match=r"certificate of 127\.0\.0\.1:\d+ is not trusted"):
        download(*offers("go"))
    authority.cert_pem.write_to_path(tmp_path / "store.pem")
    monkeypatch.setattr("certifi.where", lambda: tmp_path / "store.pem")
    assert download(*offers("go"))[0].read_bytes() == CELL.read_bytes()
