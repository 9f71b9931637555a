"""Sphinx's settings. Run build.py, which gathers the pages first."""

import oblcore

project = "oblcore"
release = oblcore.__version__
extensions = ["myst_nb", "sphinx.ext.githubpages", "markup", "maths", "tables", "search"]
smartquotes = False
highlight_language = "none"
toc_object_entries = False
add_module_names = False
templates_path = ["templates"]

myst_enable_extensions = ["deflist", "dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 6
myst_all_links_external = True  # markup.py resolves them, as a code host would
nb_execution_mode = "off"
nb_code_prompt_show = "code"
nb_code_prompt_hide = "hide code"

html_theme = "sphinx_book_theme"
html_title = "oblcore"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_js_files = [("book.js", {"defer": "defer"})]
html_additional_pages = {"search": "sections.html"}
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False
html_context = {"default_mode": "auto"}
html_theme_options = {
    "home_page_in_toc": True,
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],  # a second search field
    "footer_content_items": [],
}
