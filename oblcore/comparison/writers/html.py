"""One HTML file that needs no other, for a light or a dark screen of any size. Every text is escaped here."""

import io
import re
from collections.abc import Iterable
from html import escape

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from .text import number

GENERATOR = '<meta name="generator" content="oblcore">'
_STYLE = """
:root { color-scheme: light dark; --line: #8885 }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h1, p, li { overflow-wrap: anywhere } p { max-width: 50rem } h2 { margin-top: 2.5rem }
.warnings { border-left: 4px solid #E69F00; background: #E69F0022; padding: .1rem 1rem }
.warnings h2 { margin-top: .7rem } .warnings ul { padding-left: 1.2rem }
.wide { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }
th, td { padding: .15rem .6rem; text-align: right; white-space: nowrap }
thead { border-block: 2px solid var(--line) } table { border-bottom: 2px solid var(--line) }
tbody th, th.label { text-align: left } tbody th { font-weight: normal } tr.first { border-top: 1px solid var(--line) }
svg { display: block; max-width: 100%; height: auto; background: white }
"""


def heading(text: str) -> str:
    return f"<h2>{escape(text)}</h2>"


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def warning_box(messages: Iterable[str]) -> str:
    """Nothing, if there are none."""
    items = "".join(f"<li>{escape(message)}</li>" for message in messages)
    return f'<section class="warnings">{heading("Warnings")}<ul>{items}</ul></section>' if items else ""


def table(frame: pd.DataFrame, bold: pd.DataFrame | None = None) -> str:
    """The index gives the rows' headings. Of two levels, the first is shown once for each group."""
    head = "".join(f'<th class="label">{escape(str(name or ""))}</th>' for name in frame.index.names)
    head += "".join(f"<th>{escape(str(name))}</th>" for name in frame.columns)
    rows, previous = [], None
    stressed = frame.map(lambda _: False) if bold is None else bold
    for label, values, flags in zip(frame.index, frame.to_numpy(dtype=object), stressed.to_numpy()):
        labels = list(label) if frame.index.nlevels > 1 else [label]
        first = len(labels) > 1 and labels[0] != previous
        previous = labels[0]
        if len(labels) > 1 and not first:
            labels[0] = ""
        texts = (escape(number(value)) for value in values)
        cells = [f"<th>{escape(str(each))}</th>" for each in labels]
        cells += [f"<td><b>{text}</b></td>" if flag else f"<td>{text}</td>" for text, flag in zip(texts, flags)]
        rows.append(('<tr class="first">' if first else "<tr>") + "".join(cells) + "</tr>")
    body = "\n".join(rows)
    return f'<div class="wide"><table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div>'


def svg(figure: Figure) -> str:
    """With its text as text, so that a browser finds fonts for any script."""
    drawn = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "oblcore"}):
        figure.savefig(drawn, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return drawn.getvalue()


def picture(drawing: str, description: str) -> str:
    """What `svg` returns, inline."""
    inline = re.sub(r"<!--.*?-->", "", drawing[drawing.index("<svg") :], flags=re.DOTALL)
    inline = re.sub(r' xmlns(:\w+)?="[^"]*"', "", inline, count=2)
    inline = re.sub(r'<g id="[^"]*"', "<g", inline)  # they would repeat from figure to figure
    return f'<div class="wide" role="img" aria-label="{escape(description)}">{inline}</div>'


def document(title: str, blocks: Iterable[str]) -> str:
    """`blocks` come from this module's other functions."""
    head = f'<meta charset="utf-8">{GENERATOR}<meta name="viewport" content="width=device-width, initial-scale=1">'
    head += f"<title>{escape(title)}</title><style>{_STYLE}</style>"
    body = "\n".join([f"<h1>{escape(title)}</h1>", *blocks])
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'
