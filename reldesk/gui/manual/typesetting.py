"""Sets a page of Markdown in the theme's colours. Qt's own rendering is cramped, and takes no style sheet."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QImage,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)

from reldesk.gui import theme
from reldesk.gui.manual.pages import anchor_of

MARGIN = 28
_LINE_HEIGHT = 125


def typeset(document: QTextDocument, page: Path, width: int, pixel_ratio: float) -> None:
    """Pictures are made no wider than `width`."""
    document.setMarkdown(page.read_text(encoding="utf-8"))
    document.setDocumentMargin(MARGIN)
    batch = QTextCursor(document)
    batch.beginEditBlock()
    for block in _blocks(document):
        _set_block(block)
        for cursor, style in _runs(block):
            if style.isImageFormat():
                cursor.setCharFormat(_fitted_picture(document, style, page.parent, width, pixel_ratio))
            else:
                _set_text(style, block, document.defaultFont())
                cursor.setCharFormat(style)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _set_table(frame)
    batch.endEditBlock()


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return (document.findBlockByNumber(at) for at in range(document.blockCount()))


def _runs(block: QTextBlock) -> Iterator[tuple[QTextCursor, QTextCharFormat]]:
    spans = [(run.start, run.length, QTextCharFormat(run.format)) for run in block.textFormats()]
    for start, length, style in spans:
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + start)
        cursor.setPosition(block.position() + start + length, QTextCursor.MoveMode.KeepAnchor)
        yield cursor, style


def _is_code(block: QTextBlock) -> bool:
    return block.isValid() and block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage)


def _set_block(block: QTextBlock) -> None:
    style, cursor = block.blockFormat(), QTextCursor(block)
    above, below = (2, 4) if block.textList() else (0, 0) if cursor.currentTable() else (6, 10)
    if style.headingLevel():
        above, below = 22, 6
    if _is_code(block):
        above, below = (0 if _is_code(beside) else 10 for beside in (block.previous(), block.next()))
        style.setBackground(QColor(theme.current().window))
        style.setNonBreakableLines(False)
    elif "\ufffc" not in block.text():
        style.setLineHeight(_LINE_HEIGHT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
    style.setTopMargin(above)
    style.setBottomMargin(below)
    cursor.setBlockFormat(style)


def _set_text(style: QTextCharFormat, block: QTextBlock, body: QFont) -> None:
    if style.anchorHref():
        style.setForeground(QColor(theme.current().accent))
    if block.blockFormat().headingLevel():
        style.setAnchor(True)
        style.setAnchorNames([anchor_of(block.text())])
        style.setProperty(QTextFormat.Property.FontSizeAdjustment, max(0, 4 - block.blockFormat().headingLevel()))
    elif style.fontFixedPitch() or _is_code(block):
        style.setFontFamilies([QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()])
        style.setFontPointSize(body.pointSizeF() * 0.95)
        style.setBackground(QColor(theme.current().window))


def _fitted_picture(
    document: QTextDocument, style: QTextCharFormat, folder: Path, width: int, pixel_ratio: float
) -> QTextCharFormat:
    picture = style.toImageFormat()
    image = QImage(folder / picture.name())
    if not image.isNull():
        picture.setWidth(min(width, image.width()))
        image = image.scaledToWidth(round(picture.width() * pixel_ratio), Qt.TransformationMode.SmoothTransformation)
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image)
    return picture


def _set_table(table: QTextTable) -> None:
    colours, style = theme.current(), table.format()
    style.setBorderCollapse(True)
    style.setBorder(1)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(QColor(colours.border))
    style.setWidth(QTextLength(QTextLength.Type.PercentageLength, 99))
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    table.setFormat(style)
    for at in range(table.rows() * table.columns()):
        cell = table.cellAt(*divmod(at, table.columns()))
        cell_style = cell.format().toTableCellFormat()
        cell_style.setBorder(1)
        cell_style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        cell_style.setBorderBrush(QColor(colours.border))
        if cell.row() == 0:
            cell_style.setBackground(QColor(colours.window))
        cell.setFormat(cell_style)
