"""A report as one HTML file, with its pictures inside. It has no script, and fetches nothing."""

import base64
import html
from collections.abc import Callable
from typing import Any

from reldesk.formats.report import blocks
from reldesk.formats.report.blocks import Report, cell_text, printable

# A diagram that would be shown smaller than this scrolls sideways.
_LEAST_SCALE = 0.6
# A column of no more characters than this is not wrapped.
_SHORT_CELL = 24

_STYLE = """
:root { color-scheme: light; }
* { box-sizing: border-box; }
body { margin: 0; background: #f3f5f8; color: #1c2430; overflow-wrap: break-word;
  font: 15px/1.5 "Segoe UI", "Helvetica Neue", "Noto Sans", Arial, "Malgun Gothic", sans-serif; }
section { max-width: 960px; margin: 24px auto; padding: 36px 48px 44px; background: #fff; border: 1px solid #e3e7ed;
  border-radius: 6px; }
section:first-child { border-top: 6px solid #0b69c7; }
h1 { font-size: 34px; line-height: 1.2; margin: 0 0 4px; }
h2 { font-size: 26px; line-height: 1.2; margin: 0 0 14px; }
h3 { font-size: 18px; margin: 32px 0 10px; padding-bottom: 4px; color: #0b69c7; border-bottom: 1px solid #d3d9e1; }
h4 { font-size: 14px; margin: 22px 0 6px; }
p, li, td { white-space: pre-wrap; }
p, li, h1, h2, td.text { overflow-wrap: anywhere; }
td.text { min-width: 11em; }
a { color: #0b69c7; text-decoration: none; }
.kind { margin: 0 0 2px; color: #0b69c7; font-size: 13px; font-weight: 600; }
.aside, figcaption { margin: 6px 0; color: #5f6b7a; font-size: 13px; }
.advice, .warning, .error { padding: 10px 14px; border-left: 4px solid; }
.advice { background: #dcebfb; border-color: #0b69c7; }
.warning { background: #fff4dc; border-color: #9a6200; }
.error { background: #fdeae7; border-color: #c22f1e; }
.tiles, .figures { display: flex; flex-wrap: wrap; gap: 12px; margin: 16px 0; }
.tiles div { flex: 1 1 150px; display: flex; flex-direction: column; padding: 10px 14px; background: #f3f5f8; }
.tiles dt { flex: 1; color: #5f6b7a; font-size: 13px; }
.tiles dd { margin: 0; font-size: 20px; font-weight: 600; }
.tiles small { display: block; color: #5f6b7a; font-size: 12px; font-weight: 400; }
figure { flex: 1 1 340px; min-width: 0; margin: 0; text-align: center; }
img { width: 100%; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 10px; text-align: left; vertical-align: top; border-bottom: 1px solid #e3e7ed; }
table:not(:has(.text, th:nth-child(4))) { width: auto; min-width: 50%; }
th { background: #f3f5f8; border-color: #d3d9e1; vertical-align: bottom; }
.number { text-align: right; }
td.number, td.short { white-space: pre; }
.number + :not(.number) { padding-left: 32px; }
@media (max-width: 700px) { section { margin: 0 0 12px; padding: 20px 14px; } }
@media print {
  body { background: none; }
  section { margin: 0; padding: 12px 0 0; border: none; }
  section + section { break-before: page; }
  h2, h3, h4 { break-after: avoid; }
  tr, figure, .tiles { break-inside: avoid; }
  img { min-width: 0 !important; }
}
"""


def html_bytes(report: Report, progress: Callable[[float], None]) -> bytes:
    links = "".join(
        f'<li><a href="#model-{at}">{_text(chapter.title)}</a></li>' for at, chapter in enumerate(report.chapters, 1)
    )
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_text(report.title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
        f'<section>\n<p class="kind">Reliability report</p>\n<h1>{_text(report.title)}</h1>',
        _paragraph(blocks.Paragraph(report.imprint, "aside")),
        *map(_block, report.summary),
        f"<nav><h3>Contents</h3><ol>{links}</ol></nav>\n</section>",
    ]
    for at, chapter in enumerate(report.chapters, 1):
        progress((at - 1) / len(report.chapters))
        lines.append(f'<section id="model-{at}">\n<p class="kind">{_text(chapter.subtitle)}</p>')
        lines += [f"<h2>{at}. {_text(chapter.title)}</h2>", *map(_block, chapter.blocks), "</section>"]
    return "\n".join([*lines, "</body>\n</html>\n"]).encode()


def _text(text: str) -> str:
    return html.escape(printable(text))


def _block(block: blocks.Block) -> str:
    return _WRITERS[type(block)](block)


def _paragraph(paragraph: blocks.Paragraph) -> str:
    return f'<p class="{paragraph.tone}">{_text(paragraph.text)}</p>'


def _tiles(tiles: blocks.Tiles) -> str:
    items = (
        f"<div><dt>{_text(label)}</dt><dd>{_text(value)}<small>{_text(detail)}</small></dd></div>"
        for label, value, detail in tiles.items
    )
    return f'<dl class="tiles">{"".join(items)}</dl>'


def _column_class(table: blocks.Table, at: int) -> str:
    if table.holds_numbers(at):
        return "number"
    return "short" if all(len(cell_text(row[at])) <= _SHORT_CELL for row in table.rows) else "text"


def _table(table: blocks.Table) -> str:
    classes = [f' class="{_column_class(table, at)}"' for at in range(len(table.headings))]

    def line(tag: str, cells: Any) -> str:
        pairs = zip(classes, cells, strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{_text(cell_text(cell))}</{tag}>' for kind, cell in pairs)}</tr>"

    title = f"<h4>{_text(table.title)}</h4>\n" if table.title else ""
    body = "\n".join(line("td", row) for row in table.rows)
    note = _paragraph(blocks.Paragraph(table.note, "aside")) if table.note else ""
    grid = f"<table><thead>{line('th', table.headings)}</thead><tbody>\n{body}\n</tbody></table>"
    return f'{title}<div class="scroll">{grid}</div>{note}'


def _figure(figure: blocks.Figure) -> str:
    media_type, data = figure.drawing.for_web()
    width, caption = figure.drawing.width, _text(figure.caption)
    style = f"min-width: {_LEAST_SCALE * width:.0f}px; max-width: {1.15 * width:.0f}px"
    image = f'<img alt="{caption}" style="{style}" src="data:{media_type};base64,{base64.b64encode(data).decode()}">'
    return f'<figure><div class="scroll">{image}</div><figcaption>{caption}</figcaption></figure>'


_WRITERS: dict[type, Callable[[Any], str]] = {
    blocks.Heading: lambda heading: f"<h3>{_text(heading.text)}</h3>",
    blocks.Paragraph: _paragraph,
    blocks.Bullets: lambda bullets: f"<ul>{''.join(f'<li>{_text(item)}</li>' for item in bullets.items)}</ul>",
    blocks.Tiles: _tiles,
    blocks.Table: _table,
    blocks.Figures: lambda figures: f'<div class="figures">{"".join(map(_figure, figures.items))}</div>',
}
