"""The site: built from a copy of the repository, with a sample article and planted faults, and read in a browser."""

import base64
import io
import json
import runpy
import shutil
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from checkout import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PATIENCE = 120_000  # milliseconds, for a busy machine
TABLE = "| " + " | ".join(["heading"] * 30) + " |\n" + "|:--" * 30 + "|\n| **1.5**<br>2&nbsp;✓ | $x^2$ |\n"
LINKS = {
    "02_de_pob.ipynb": "../notebooks/02_de_pob.html",
    "../docs/later.md#2-the-run_it-option": "../docs/later.html#2-the-run_it-option",
    "../data/published/README.md#papers": "../data/published/README.html#papers",
    "../README.md": "../index.html",
    "../data/a%20table.csv": "../data/a%20table.csv",
    "../config.yaml": "../config.yaml",
    "../LICENSE": "../LICENSE",
}


def prose(text):
    return new_output("display_data", {"text/markdown": text, "text/plain": "<Markdown>"})


def sample_article():
    Image.new("RGB", (1500, 40), "white").save(png := io.BytesIO(), "png")
    picture = {"image/png": base64.b64encode(png.getvalue()).decode()}
    outputs = [
        prose(TABLE),
        prose("| verdict |\n|:--|\n" + "| 7&nbsp;▲ |\n" * 40),
        prose(" ".join(f"[sample link]({link})" for link in LINKS)),
        prose("```python\ndef the_algorithm(): ...\n```"),
        new_output("display_data", picture, metadata={"image/png": {"alt": 'A "white" <strip>'}}),
        new_output("stream", text="printed words"),
    ]
    title, finding = new_markdown_cell("# A sample"), new_markdown_cell("**In short.** Quokkas win.")
    return new_notebook(cells=[title, finding, new_code_cell("plumbing()", outputs=outputs)])


def build(root, *arguments):
    command = [sys.executable, root / "book/build.py", *arguments]
    return subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=600)


def read(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def check_the_faults(built):
    """The planted faults, and no others."""
    *faults, verdict = built.stderr.strip().splitlines()
    assert built.returncode == 1 and verdict.startswith("The site has the faults"), built.stderr
    assert [fault for fault in faults if "faulty" not in fault] == []
    for message in ("gone.csv is not a file", "#nowhere names no heading", "cannot draw \\nonsense"):
        assert message in built.stderr


def check_the_sample(site):
    article = read(site / "notebooks/99_sample.html").article
    assert [link["href"] for link in article("a", string="sample link")] == list(LINKS.values())
    assert (site / "data/a table.csv").read_text() == "x\n1\n"
    assert article.select_one(".finding").text.strip() == "In short. Quokkas win."
    assert article.img["alt"] == 'A "white" <strip>'
    assert article.select_one("td strong").text == "1.5" and article.select("td br") and article.select("td math")
    assert len(article.select("td.match")) == 1 and len(article.select("details.long-table td.miss")) == 40
    assert "plumbing()" in article.details.extract().text
    assert "the_algorithm" in article.text and "printed words" in article.text and "plumbing" not in article.text
    assert read(site / "index.html").select('nav a[href="docs/later.html"]')


def check_the_repository(site):
    for path in ROOT.glob("notebooks/*.ipynb"):
        outputs = [each for cell in json.loads(path.read_bytes())["cells"] for each in cell.get("outputs", [])]
        pictures = [each for each in outputs if "image/png" in each.get("data", {})]
        article = read(site / f"notebooks/{path.stem}.html").article
        assert len(article.select(".cell_output img")) == len(pictures), path.name
        in_view = [code.text for code in article.select(".cell_input") if not code.find_parent("details")]
        assert bool(in_view) == path.name.startswith("07") and "refuse_unknown_parameters" not in "".join(in_view)
    assert "Minimise fun(x, *args) in a box." in read(site / "reference/oblcore.html").text
    assert "operator=centroid" in read(site / "reference/methods.html").find(id="code").parent.text


FAULTS_IN_VIEW = r"""() => {
    const article = document.querySelector("article"), copy = article.cloneNode(true), faults = [];
    copy.querySelectorAll("pre, code, math, .sig").forEach(each => each.remove());
    faults.push(...copy.textContent.match(/\*\*|`|\]\(|\|:?--|\$|\\[a-z]+|&nbsp;|<br>|^#+ /gm) ?? []);
    for (const image of document.images) if (!image.naturalWidth) faults.push(image.src);
    for (const maths of article.querySelectorAll("math"))
        if (!(maths instanceof MathMLElement && maths.getBoundingClientRect().width)) faults.push(maths.textContent);
    for (const box of [document.documentElement, article.parentElement])
        if (box.scrollWidth > box.clientWidth) faults.push("the page scrolls sideways");
    for (const code of article.querySelectorAll("pre"))
        if (code.scrollWidth > code.clientWidth) faults.push("code is cut off");
    return faults;
}"""


def check_in_a_browser(site, browser):
    page, faults, widths = browser.new_page(offline=True), [], [375, 1280]
    page.set_default_timeout(PATIENCE)
    expect.set_options(timeout=PATIENCE)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(error.message))
    for path in sorted(site.rglob("*.html")):
        if path.parent != site / "_static" and path.stem not in ("search", "faulty"):
            page.goto(path.as_uri())
            widths.reverse()  # begin at the width that the page was loaded in
            for width in widths:
                page.set_viewport_size({"width": width, "height": 800})
                faults += [f"{path.name} at {width}: {fault}" for fault in page.evaluate(FAULTS_IN_VIEW)]
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((site / "index.html").as_uri())
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[name=q]:visible").fill("quokkas")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?q=quokkas")
    page.locator("#search-results a", has_text="A sample").click()
    expect(page.locator("td.terse").first).to_have_css("white-space", "nowrap")
    expect(page.locator("td.miss").last).to_be_hidden()
    page.get_by_text("Show all 40 rows").click()
    page.locator("td.miss").last.scroll_into_view_if_needed()
    page.locator(".long-table > div").evaluate("box => box.scrollIntoView({block: 'center', behavior: 'instant'})")
    expect(page.locator("td.miss").last).to_be_in_viewport()
    expect(page.locator("td.miss").first).not_to_be_in_viewport()
    expect(page.locator(".long-table th")).to_be_in_viewport()
    page.locator("summary", has_text="code").click()
    expect(page.get_by_text("plumbing")).to_be_visible()

    page.set_viewport_size({"width": 375, "height": 800})
    page.emulate_media(color_scheme="dark")
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(page.locator("article img")).to_have_css("filter", "none")
    page.locator(".primary-toggle:visible").click()
    page.get_by_role("link", name="A later page").first.click()
    expect(page.locator("article h1")).to_contain_text("A later page")
    assert faults == []


def test_the_site(tmp_path):
    """One test, since parallel workers would each build a shared fixture."""
    root = tmp_path / "a path with spaces"
    shutil.copytree(ROOT, root, ignore=shutil.ignore_patterns(".*", "__pycache__", "site", "results", "quick"))
    nbformat.write(sample_article(), root / "notebooks/99_sample.ipynb")
    (root / "docs/later.md").write_text("# A later page\n\n## 2. The `run_it` option\n")
    (root / "data/a table.csv").write_text("x\n1\n")
    (root / "docs/faulty.md").write_text("# Faulty\n\n[a](gone.csv) [b](#nowhere) $\\nonsense$\n")
    check_the_faults(build(root))
    check_the_sample(root / "site")
    check_the_repository(root / "site")
    if CHROMIUM is None:
        pytest.skip("The site builds; reading it needs chromium on PATH.")
    with sync_playwright() as playwright:
        check_in_a_browser(root / "site", playwright.chromium.launch(executable_path=CHROMIUM))


def test_the_link_checker(tmp_path):
    (tmp_path / "other.html").write_text('<h1 id="here">')
    (tmp_path / "index.html").write_text(
        '<a href="other.html#here"><a href="other.html#there"><a href="https://example.org">'
        '<img src="gone.png"><script src="https://example.org/a.js"></script>'
    )
    assert runpy.run_path(ROOT / "book/links.py")["faults"](tmp_path) == [
        "index.html: the image gone.png has no alternative text",
        "index.html: other.html#there names no heading of that page",
        "index.html: gone.png is not in the site",
        "index.html: https://example.org/a.js would be loaded from another host",
    ]


def test_another_folder_is_never_replaced(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    built = build(ROOT, "--output", tmp_path)
    assert built.returncode == 2 and "choose another --output" in built.stderr
    assert (tmp_path / "thesis.tex").read_text() == "mine"
