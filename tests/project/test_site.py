"""The site: built from a copy of the repository, with a sample article and planted faults, and read in a browser."""

import base64
import io
import re
import runpy
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest
from bs4 import BeautifulSoup
from checkout import CHROMIUM, PATIENCE, ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from playwright.sync_api import expect, sync_playwright

import oblcore
from oblcore.experiments.prose import for_jupyter
from oblcore.replication.paper_tables import LEGEND

PDFTOTEXT = shutil.which("pdftotext")
TABLE = "| " + " | ".join(["heading"] * 30) + " |\n" + "|:--" * 30 + "|\n| **1.5**<br>2&nbsp;✓ | $x^2$ |\n"
LONG_TABLE = (
    "| function | statistic | " + "rival | " * 20 + "SAMPLE |\n" + "|:--" * 23 + "|\n"
) + "| F1 | mean | 9<br>7&nbsp;▲ | 5.66e-8 | 5.66e-8 | 5.66e-8 |\n" * 40
INDEX = "| in the paper | here |\n|---|---|\n| Fig. 77 | [a strip](#strip) |\n" + "| Table | [above](#index) |\n" * 20
SENTENCES = (
    "| claim | evidence | verdict |\n|---|---|---|\n| "
    + f"{'Notwithstanding everything, ' * 2} | " * 2
    + "holds (97%) |"
)
EQUATION = r"$$a + b + c + d + e + f = 1 \qquad \begin{aligned} u &= v + w + x + y + z \\ &\quad + 1 \end{aligned}$$"
METHOD = "def plain_sample(): ...  # ".ljust(79, "x")
ADDRESS = "https://example.org/oblcore"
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
    return new_output("display_data", {"text/markdown": for_jupyter(text), "text/plain": text})


def sample_article():
    Image.new("RGB", (1500, 40), "white").save(png := io.BytesIO(), "png")
    picture = {"image/png": base64.b64encode(png.getvalue()).decode()}
    outputs = [
        prose(TABLE),
        prose(SENTENCES),
        prose("A line that pushes the next table towards the end of a printed page.\n\n" * 20),
        prose(f"**Table.** Forty rows. {LEGEND}"),
        prose(LONG_TABLE),
        prose(f"{EQUATION}\n\nSee doi:10.1000/a.1."),
        prose(" ".join(f"[sample link]({link})" for link in LINKS)),
        prose("```python\ndef the_algorithm(): ...\n```"),
        new_output("display_data", picture, metadata={"image/png": {"alt": 'A "white" <strip>'}}),
        prose('<a id="strip"></a>**Figure.** A strip.'),
        prose(f"## Index\n\n{INDEX}"),
        prose("Grey NUM-BAT wolves reproduced opposition at the centre."),
        new_output("stream", text="printed words"),
    ]
    cells = [
        new_markdown_cell("# SAMPLE: an article"),
        new_code_cell("# a comment", metadata={"tags": ["abstract"]}, outputs=[prose("**In short.** Quokkas win.")]),
        new_code_cell(METHOD, metadata={"tags": ["method"]}),
        new_code_cell("plumbing(wombats)", outputs=outputs),
    ]
    return new_notebook(cells=cells)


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
    assert len(article.select("td.match")) == 2 and len(article.select(".long-table td.miss")) == 40
    assert len(article.select(".long-table")) == 1  # the index is as long, but stays whole
    assert list(article.select(".long-table td")[1].stripped_strings) == ["our mean", "paper's"]
    key = {entry.text[0]: entry["class"] for entry in article.select("span:is(.match, .near, .unsure, .miss)")}
    assert key == {"✓": ["match"], "≈": ["near"], "○": ["near"], "…": ["unsure"], "▼": ["miss"], "▲": ["miss"]}
    assert article.find("a", href="https://doi.org/10.1000/a.1").text == "doi:10.1000/a.1"
    assert article.select("#strip img") and len(article.select(".equation math")) == 2
    assert article.details.extract().pre.text.strip() == "plumbing(wombats)"
    assert METHOD in article.text and "a comment" not in article.text
    assert "the_algorithm" in article.text and "printed words" in article.text and "plumbing" not in article.text
    assert read(site / "index.html").select('nav a[href="docs/later.html"]')


def check_the_repository(site):
    for path in ROOT.glob("notebooks/*.ipynb"):
        cells = nbformat.read(path, as_version=4).cells
        outputs = [each for cell in cells for each in cell.get("outputs", [])]
        pictures = [each for each in outputs if "image/png" in each.get("data", {})]
        article = read(site / f"notebooks/{path.stem}.html").article
        assert len(article.select(".cell_output img")) == len(pictures), path.name
        assert article.select(".finding") and article.select('a[href="../docs/glossary.html"]'), path.name
        in_view = [code.text.strip() for code in article.select(".cell_input") if not code.find_parent("details")]
        if path.name.startswith("07"):
            assert in_view and "refuse_unknown_parameters" not in "".join(in_view)
        else:
            tagged = [cell for cell in cells if {"method", "example"} & set(cell.metadata.get("tags", []))]
            assert in_view == [cell.source.strip() for cell in tagged], path.name
    assert read(site / "index.html").article.find("a", href="code.html")
    assert read(site / "code.html").article.find("a", href=ADDRESS)
    assert oblcore.minimize.__doc__.split()[0] in read(site / "reference/oblcore.html").find(id="minimize").text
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
    for (const code of innerWidth > 1000 ? article.querySelectorAll("pre") : [])
        if (!/.{80}/.test(code.textContent) && code.scrollWidth > code.clientWidth) faults.push("code is cut off");
    return faults;
}"""
UNCOVERED = """cell => {
    const {x, y, width, height} = cell.getBoundingClientRect();
    return cell.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""

# Of the first row's numbers that are drawn sharply: whether both their ends are in view.
WHOLE_IF_SHARP = """box => [...box.querySelectorAll("tbody tr:first-child td:not(.label) p:not(:empty)")]
    .filter(text => getComputedStyle(text).textShadow === "none")
    .map(text => {
        const {left, right, top} = text.getBoundingClientRect();
        return [left + 1, right - 1].every(x => text.contains(document.elementFromPoint(x, top + 5)));
    })"""
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def watched_page(browser, faults):
    page = browser.new_page(offline=True, reduced_motion="reduce")
    page.set_default_timeout(PATIENCE)
    expect.set_options(timeout=PATIENCE)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(error.message))
    return page


def read_pages(site, pattern, page, faults):
    widths = [375, 1280]
    paths = sorted(site.rglob(pattern))
    assert paths
    for path in paths:
        if path.parent != site / "_static" and path.stem not in ("search", "faulty"):
            page.goto(path.as_uri())
            widths.reverse()  # begin at the width that the page was loaded in
            for width in widths:
                page.set_viewport_size({"width": width, "height": 800})
                faults += [f"{path.name} at {width}: {fault}" for fault in page.evaluate(FAULTS_IN_VIEW)]


def search(site, page):
    """Ends on the sample article."""
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((site / "search.html").as_uri() + "?q=wombats")
    expect(page.locator("#search-status")).to_contain_text("No section")  # the word is in folded code only
    page.goto((site / "search.html").as_uri() + "?q=figure+77")
    expect(page.locator("#search-results a").first).to_have_attribute("href", "notebooks/99_sample.html#strip")
    page.goto((site / "search.html").as_uri() + "?q=gray+NUMBAT+wolf+reproduction+OBL+center")
    expect(page.locator("#search-results mark")).to_have_count(6)
    page.goto((site / "code.html").as_uri())
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[name=q]:visible").fill("quokka")
    page.keyboard.press("Enter")
    expect(page.locator("#search-results li p")).to_have_text("In short. Quokkas win.")
    page.locator("#search-results a", has_text="SAMPLE").click()


def read_the_sample_on_a_desktop(page):
    table = page.locator(".long-table")
    first, last = table.locator("tbody tr").first, table.locator("tbody tr").last
    expect(page.locator("td.terse").first).to_have_css("white-space", "nowrap")
    expect(first).to_be_visible()
    expect(last).to_be_hidden()
    page.get_by_text("Show all 40 rows").click()
    expect(page.get_by_text("Show all 40 rows")).to_be_hidden()
    table.locator("> div").evaluate("box => { box.scrollIntoView({block: 'center'}); box.scrollTo(300, 9999) }")
    expect(last).to_be_in_viewport()
    expect(first).not_to_be_in_viewport()
    expect(table.locator("th", has_text="rival").first).not_to_be_in_viewport()
    for heading in ("function", "statistic", "SAMPLE"):
        assert table.locator("th", has_text=heading).evaluate(UNCOVERED), heading
    page.locator("summary", has_text="code").click()
    expect(page.get_by_text("plumbing")).to_be_visible()


def scroll_through_the_numbers(page):
    box = page.locator(".long-table > div")
    box.evaluate("box => { box.style.scrollSnapType = 'none'; box.scrollIntoView({block: 'center'}) }")
    seen = []
    for offset in range(0, 150, 25):
        box.evaluate("(box, offset) => box.scrollTo(offset, 0)", offset)
        page.evaluate(TWO_FRAMES)
        seen += box.evaluate(WHOLE_IF_SHARP)
    assert seen and all(seen)


def print_the_sample(site, page):
    """From dark mode, with the long table folded."""
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((site / "notebooks/99_sample.html").as_uri())
    page.evaluate("addEventListener('beforeprint', () => window.ink = getComputedStyle(document.body).color)")
    printed = page.pdf(format="A4")
    assert max(map(int, re.findall(r"\d+", page.evaluate("ink")))) < 100
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    if PDFTOTEXT is None:
        return
    text = subprocess.run([PDFTOTEXT, "-raw", "-", "-"], input=printed, capture_output=True, check=True).stdout.decode()
    assert text.count("heading") == 30 and text.count("5.66e-8") == 3 * 40
    assert not re.search("Show all|Scroll sideways|plumbing|^code$", text, re.MULTILINE)
    sheets = text.split("\f")
    assert ["Forty rows" in sheet for sheet in sheets].index(True) == ["F1" in sheet for sheet in sheets].index(True)
    assert all(sheet.count("rival") == 20 for sheet in sheets if "F1" in sheet)


def read_the_sample_on_a_phone(page):
    page.set_viewport_size({"width": 375, "height": 800})
    page.emulate_media(color_scheme="dark")
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    scrolls = "box => box.scrollWidth > box.clientWidth"
    assert page.locator("pre", has_text="plain_sample").evaluate(scrolls)
    assert not page.locator(".equation").evaluate(scrolls)
    assert not page.locator("article div:has(> table)", has_text="holds (97%)").evaluate(scrolls)
    scroll_through_the_numbers(page)
    picture = page.locator("article img")
    expect(picture).to_have_css("filter", "none")
    picture.click()
    assert picture.bounding_box()["width"] >= 1500
    page.locator(".secondary-toggle:visible").click()
    page.locator("dialog[open]").get_by_role("link", name="Index").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    page.locator(".primary-toggle:visible").click()
    page.get_by_role("link", name="A later page").first.click()
    expect(page.locator("article h1")).to_contain_text("A later page")


@pytest.mark.parametrize("pages_in_browser", ["*_sample.html", pytest.param("*.html", marks=pytest.mark.slow)])
def test_the_site(tmp_path, pages_in_browser):
    """One test, since parallel workers would each build a shared fixture."""
    root = tmp_path / "a path with spaces"
    shutil.copytree(ROOT, root, ignore=shutil.ignore_patterns(".*", "__pycache__", "site", "results", "quick"))
    nbformat.write(sample_article(), root / "notebooks/99_sample.ipynb")
    (root / "docs/later.md").write_text("# A later page\n\n## 2. The `run_it` option\n")
    (root / "data/a table.csv").write_text("x\n1\n")
    (root / "docs/faulty.md").write_text("# Faulty\n\n[a](gone.csv) [b](#nowhere) $\\nonsense$\n")
    (root / "CITATION.cff").write_text(f"repository-code: {ADDRESS}\n")
    check_the_faults(build(root))
    check_the_sample(root / "site")
    check_the_repository(root / "site")
    if CHROMIUM is None:
        pytest.skip("The site builds; reading it needs chromium on PATH.")
    with sync_playwright() as playwright:
        faults = []
        page = watched_page(playwright.chromium.launch(executable_path=CHROMIUM), faults)
        read_pages(root / "site", pages_in_browser, page, faults)
        search(root / "site", page)
        read_the_sample_on_a_desktop(page)
        read_the_sample_on_a_phone(page)
        print_the_sample(root / "site", page)
    assert faults == []


def test_the_way_to_the_code_without_an_address(tmp_path):
    page = runpy.run_path(ROOT / "book/download.py")["page"]
    (tmp_path / "CITATION.cff").write_text("repository-code: example.org/oblcore\n")
    with pytest.raises(ValueError, match="with its https://"):
        page(tmp_path, tmp_path / "site")
    (tmp_path / "CITATION.cff").write_text("title: oblcore\n")
    assert "Ask whoever published it" in page(tmp_path, tmp_path / "site")

    if shutil.which("git") is None:
        pytest.skip("The archive needs git on PATH.")
    git = ["git", "-C", tmp_path, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "CITATION.cff"], ["commit", "--no-gpg-sign", "-m", "First"]):
        subprocess.run([*git, *command], check=True, capture_output=True)
    (tmp_path / "private.txt").write_text("never committed")
    assert "(oblcore.zip)" in page(tmp_path, tmp_path / "site")
    with zipfile.ZipFile(tmp_path / "site/oblcore.zip") as archive:
        assert archive.namelist() == ["oblcore/", "oblcore/CITATION.cff"]


def test_a_numpy_docstring():
    markdown = runpy.run_path(ROOT / "book/reference.py")["markdown"]
    parameters = "Parameters\n----------\nx : float\n    A `point`,\n    any.\n*args\n    More.\n\n"
    examples = "Examples\n--------\nTry:\n\n>>> f(1)\na  1\n"
    assert markdown(f"Sums.\n\n{parameters}{examples}").split("\n\n") == [
        "Sums.",
        "```{rubric} Parameters\n```",
        "`x` (float)\n: A `point`,\n  any.",
        "`*args`\n: More.",
        "```{rubric} Examples\n```",
        "Try:",
        "```pycon\n>>> f(1)\na  1\n```",
    ]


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
