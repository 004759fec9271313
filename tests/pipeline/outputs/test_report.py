"""The HTML report, in a real browser."""

import html
import json
import re
import shutil
import subprocess

import pytest

import dagmapview
from tests.experiments import GMT, deseq2, found_in
from tests.support import CELL

pytestmark = pytest.mark.usefixtures("qapp")
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
MARKUP = "</svg><script>document.title='$rows'</script><b>&amp;"
TOUR = """<script>
const seen = {}, all = query => [...document.querySelectorAll(query)];
const click = element => element.dispatchEvent(new MouseEvent("click", {bubbles: true}));
const column = name => all("tbody tr:not([hidden])")
  .map(row => row.cells[all("th").findIndex(th => th.textContent === name)].textContent.trim());
const region = all("g[data-id]").find(each => each.dataset.id === "rise");
const box = region.getBoundingClientRect();
click(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
seen.tip = region.querySelector("title").textContent;
seen.chosen = document.getElementById("chosen").textContent;
click(all("tbody tr").find(row => row.dataset.id === "fall"));
seen.lit = [...new Set(all("g.chosen").map(each => each.dataset.id))];
for (const turn of ["rising", "falling"]) {
  click(all("th").find(th => th.textContent === "FDR"));
  seen[turn] = column("FDR").map(Number);
}
const search = document.getElementById("search");
search.value = "DOWN g899";
search.dispatchEvent(new Event("input"));
seen.found = column("Term");
seen.title = document.title;
seen.markup = all("b").length + all("script").length;
seen.requests = performance.getEntriesByType("resource").length;
document.body.textContent = JSON.stringify(seen);
</script>"""


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_it_hovers_clicks_sorts_and_searches_and_text_stays_text(write, tmp_path):
    sets = write(GMT.replace("steep fall", MARKUP), "sets.gmt")
    found_in(deseq2(), hierarchy=sets, title=MARKUP).save(tmp_path / "x.html")
    page = write((tmp_path / "x.html").read_text().replace("</body>", TOUR + "</body>"), "tour.html")
    flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --window-size=1300,1000"
    command = [
        BROWSER,
        *flags.split(),
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        page.as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=90).stdout
    seen = json.loads(html.unescape(re.search(r"<body>(\{.*\})", dom, re.S)[1]))
    assert "30 of 30 genes" in seen["tip"] and "G29" in seen["chosen"] and seen["lit"] == ["fall"]
    assert seen["rising"] == sorted(seen["rising"]) == seen["falling"][::-1] and len(set(seen["rising"])) > 4
    assert (seen["found"], seen["title"], seen["markup"], seen["requests"]) == ([MARKUP], MARKUP, 2, 0)


def test_it_has_the_methods_and_names_no_folder_and_no_server(on_sets, write, tmp_path):
    found = on_sets(write(deseq2().to_csv(), "de.csv"))
    found.save(tmp_path / "x.html")
    page = (tmp_path / "x.html").read_text()
    assert found.methods in html.unescape(page) and "de.csv: " in page and str(tmp_path) not in page
    assert set(re.findall(r"https?://([\w.]+)", page)) == {"www.w3.org"}


@pytest.mark.filterwarnings("ignore::dagmapview.InputWarning")
def test_a_map_without_findings_lists_its_terms(tmp_path):
    dagmapview.draw(CELL).save(tmp_path / "x.html")
    assert '<tr data-id="T:7">' in (tmp_path / "x.html").read_text()
