"""A Sphinx extension: maths as MathML, which needs no script and no web font."""

import re
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging

LOG = logging.getLogger(__name__)
# The converter knows these environments by other names.
SYNONYMS = {
    r"\begin{aligned}": r"\begin{split}",
    r"\end{aligned}": r"\end{split}",
    r"\begin{gathered}": r"\begin{array}{c}",
    r"\end{gathered}": r"\end{array}",
}


def _pieces(latex: str) -> list[str]:
    """Cut at each wide space outside all brackets. A phone breaks the equation there."""
    pieces = [""]
    depth = 0
    for token in re.findall(r"\\[a-zA-Z]+|\\.|.", latex, re.DOTALL):
        if token in ("{", r"\left", r"\begin"):
            depth += 1
        elif token in ("}", r"\right", r"\end"):
            depth -= 1
        if depth == 0 and token in (r"\quad", r"\qquad"):
            pieces.append("")
        else:
            pieces[-1] += token
    return [piece for piece in pieces if piece.strip()]


def _tightened(mathml: str) -> str:
    """Browsers would space |x| like a product and x ∼ U like a word, and shrink an accent like a superscript."""
    mathml = re.sub(r"<mi>(~|&#x0007E;)</mi>", "<mo>∼</mo>", mathml)
    mathml = re.sub(r'<mo stretchy="false">(?=&#x0007C;)', '<mo stretchy="false" lspace="0" rspace="0">', mathml)
    return re.sub(r"<mover>(?=(?:<mrow>)?<mi>[^<]*</mi>(?:</mrow>)?<mo\b)", '<mover accent="true">', mathml)


def _mathml(latex: str, display: str, node: nodes.Element) -> str:
    for name, synonym in SYNONYMS.items():
        latex = latex.replace(name, synonym)
    try:
        mathml = convert(latex, display=display)
    except Exception:  # the converter's errors share no base class
        mathml = ""
    if not mathml or re.search(r">(\\[a-zA-Z]+|&)<", mathml):  # it passes on what it does not know
        LOG.warning("latex2mathml cannot draw %s; write it with plainer commands.", node.astext(), location=node)
    return _tightened(mathml)


def draw_inline(writer: Any, node: nodes.Element) -> None:
    writer.body.append(_mathml(node.astext(), "inline", node))
    raise nodes.SkipNode


def draw_block(writer: Any, node: nodes.Element) -> None:
    mathml = "".join(_mathml(piece, "block", node) for piece in _pieces(node.astext()))
    writer.body.append(f'<div class="equation">{mathml}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (draw_inline, None), (draw_block, None))
