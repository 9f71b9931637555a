"""Our prose as JupyterLab draws it, which is not as a code host or the site does."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
import pytest
from checkout import CHROMIUM, PATIENCE, ROOT
from IPython.core.formatters import DisplayFormatter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from playwright.sync_api import expect, sync_playwright

from oblcore.experiments import notebook
from oblcore.experiments.prose import Prose, for_jupyter, without_tags

BROKEN_NUMBERS = r"""() => {
    const broken = [], texts = document.createTreeWalker(document.querySelector(".jp-Notebook"), NodeFilter.SHOW_TEXT);
    while (texts.nextNode())
        for (const number of texts.currentNode.data.matchAll(/-?[\d.]+e-\d+/g)) {
            const range = new Range();
            range.setStart(texts.currentNode, number.index);
            range.setEnd(texts.currentNode, number.index + number[0].length);
            if (new Set([...range.getClientRects()].map(line => line.top)).size > 1) broken.push(number[0]);
        }
    return broken;
}"""


@contextmanager
def jupyterlab(folder, home):
    """Gives the address of a file in `folder`. The server has its settings in `home`, and asks no other host."""
    places = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
    ]
    environment = os.environ | dict.fromkeys(places, str(home))
    server = subprocess.Popen([sys.executable, "-m", "jupyterlab", *options], cwd=folder, env=environment)
    try:
        while not list(home.glob("jpserver-*-open.html")):  # it follows the file that is read below
            assert server.poll() is None
            time.sleep(0.1)
        running = json.loads(next(home.glob("jpserver-*.json")).read_bytes())
        yield lambda name: f"{running['url']}lab/tree/{name}?token={running['token']}"
    finally:
        server.terminate()
        server.wait()


def computed(text):
    data, _ = DisplayFormatter().format(Prose(text))
    return new_code_cell("say()", outputs=[new_output("display_data", data)])


def sample(folder):
    """As the workflow leaves a notebook."""
    table = "| a " * 30 + "|\n" + "|:--" * 30 + "|\n" + "| **1.00e-69**<br>-2.5e-8&nbsp;✓ " * 30 + "|"
    space = "Some lines.\n\n" * 40
    cells = [
        new_markdown_cell(
            "# Sample\n\n[written](#is-it-the-method) [computed](#table-2-de-pob) [`runs.csv`](runs.csv)"
        ),
        computed(table),
        new_markdown_cell(f"{space}## Is it the *method*?\n\n{space}"),
        computed(f"## Table 2: `DE-POB`\n\n{space}"),
    ]
    return notebook._tidied(new_notebook(cells=cells), {}, folder, folder)


@pytest.mark.skipif(CHROMIUM is None, reason="Reading a notebook needs chromium on PATH.")
@pytest.mark.slow
def test_links_land_and_numbers_stay_whole(tmp_path):
    nbformat.write(sample(tmp_path), tmp_path / "sample.ipynb")
    expect.set_options(timeout=PATIENCE)
    with jupyterlab(tmp_path, tmp_path / "home") as address, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.set_default_timeout(PATIENCE)
        page.goto(address("sample.ipynb"))
        expect(page.locator(".jp-Notebook td").first).to_be_in_viewport()
        assert page.evaluate(BROKEN_NUMBERS) == []

        ink = "text => getComputedStyle(text).color"
        file, link = (page.locator(".jp-RenderedMarkdown").get_by_text(text) for text in ("runs.csv", "written"))
        assert file.evaluate(ink) == link.evaluate(ink)

        for name, title in ("written", "Is it the method?"), ("computed", "Table 2"):
            heading = page.locator(".jp-Notebook h2", has_text=title)
            expect(heading).not_to_be_in_viewport()
            page.get_by_role("link", name=name).click()
            expect(heading).to_be_in_viewport()


@pytest.mark.parametrize(
    "text",
    [
        "```python\n## a comment\nfloor = 1e-8\n[`a`](b)\n```",
        "`floor=1e-8`, `` x = 1e-8 ``, $x < 1e-8$ and $$\ny = 1e-8\n$$",
        '[a](results/1e-8/runs.csv), <a id="table-1e-8"></a>, shift_1e-8 and [`__init__.py`](a)',
    ],
)
def test_code_maths_and_addresses_stay_as_they_are(text):
    assert for_jupyter(text) == text


def test_the_site_and_a_terminal_get_the_text_as_it_was_written():
    text = "## The floor\n\nBelow 1e-8."
    assert for_jupyter(for_jupyter(text)) == for_jupyter(text) != text
    assert without_tags(for_jupyter(text)) == computed(text).outputs[0].data["text/plain"] == text


def test_a_heading_of_the_manual_has_an_anchor_if_a_notebook_links_to_it():
    sources = [*ROOT.glob("notebooks/src/*.py"), *ROOT.glob("oblcore/replication/*.py")]
    links = {
        link for path in sources for link in re.findall(r"\]\(\.\./([\w/]+\.md)#([\w-]+)", path.read_text("utf-8"))
    }
    lacking = [(page, name) for page, name in links if f'<a id="{name}">' not in (ROOT / page).read_text("utf-8")]
    assert links and not lacking, 'JupyterLab finds these only if they are written as ## <a id="a-name"></a>A name'
