"""Applies a theme to every widget: Qt's Fusion style, so that all platforms look alike, with a style sheet over it."""

from dataclasses import asdict
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from reldesk.formats.demos import RESOURCES
from reldesk.gui import theme
from reldesk.gui.icons import recolour_icons
from reldesk.gui.settings import known_settings, settings
from reldesk.gui.theme import Theme
from reldesk.gui.window.marks import MarkStyle

CHOICES = ("system", "light", "dark")
_SETTING = "view/theme"

_SHEET = Template("""
QToolTip { background: $surface; color: $text; border: 1px solid $border; padding: 4px; }
QMainWindow::separator, QSplitter::handle { background: $border; width: 1px; height: 1px; }
QMenuBar { background: $window; }
QMenuBar::item { padding: 4px 9px; background: transparent; }
QMenuBar::item:selected { background: $accent_soft; }
QMenu { background: $surface; border: 1px solid $border; padding: 4px; }
QMenu::item { padding: 4px 22px 4px 10px; border-radius: 3px; }
QMenu::item:selected { background: $accent_soft; color: $text; }
QMenu::item:disabled { color: $faint; }
QMenu::separator { height: 1px; background: $border; margin: 4px 6px; }
QToolBar { background: $window; border: none; border-bottom: 1px solid $border; padding: 2px 4px; spacing: 1px; }
QToolBar::separator { background: $border; width: 1px; margin: 5px 6px; }
QToolBar#Guide { background: $accent_soft; padding: 0; }
QStatusBar { border-top: 1px solid $border; color: $muted; }
QStatusBar::item { border: none; }
QDockWidget { color: $muted; font-weight: 600; }
QDockWidget::title { padding: 5px 8px 3px 10px; background: $window; }

QToolButton { border: 1px solid transparent; border-radius: 4px; padding: 3px; background: transparent; }
QToolButton:hover { background: $grid; }
QToolButton:checked, QToolButton:pressed { background: $accent_soft; }
QToolButton:focus { border-color: $accent; }
QToolButton::menu-indicator { image: none; }
QToolButton[role="segment"] { padding: 2px 4px; color: $muted; }
QToolButton[role="segment"]:checked { color: $accent; }
QToolButton[role="fold"] { font-weight: 600; padding-left: 0; }
QToolButton[role="fold"]:checked { background: transparent; }
QPushButton { background: $surface; border: 1px solid $border; border-radius: 4px; padding: 4px 12px; }
QPushButton:hover, QPushButton:focus, QPushButton:default { border-color: $accent; }
QPushButton:pressed, QPushButton:checked { background: $accent_soft; }
QPushButton[role="primary"] { background: $accent; border-color: $accent; color: $on_accent; }
QPushButton[role="start"] { text-align: left; padding: 9px 12px; border-radius: 6px; }
QPushButton[role="entry"] { text-align: left; padding: 4px 6px; background: transparent; border-color: transparent; }
QPushButton[role="entry"]:hover, QPushButton[role="entry"]:focus { background: $accent_soft; }
QPushButton:disabled { background: $window; border-color: $border; color: $faint; }

QLineEdit, QPlainTextEdit { background: $surface; border: 1px solid $border; border-radius: 4px; padding: 3px 4px; }
QLineEdit:focus, QPlainTextEdit:focus { border-color: $accent; }
QLineEdit[role="error"] { border-color: $error; background: $error_soft; }
QLineEdit:disabled { background: $window; }
QAbstractItemView QLineEdit { border-radius: 0; padding: 0 2px; }
QAbstractSpinBox QLineEdit, QComboBox QLineEdit { border: none; padding: 0; background: transparent; }
QProgressBar { background: $grid; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }

QTabWidget::pane { border: none; }
QTabBar { qproperty-drawBase: 0; }
QTabBar::tab { padding: 5px 9px; color: $muted; border: none; border-bottom: 2px solid transparent; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar QToolButton { background: $window; }

QTableView, QListView, QTreeView { border: 1px solid $border; gridline-color: $grid; }
QTableView, QListView, QTreeView { selection-background-color: $accent_soft; selection-color: $text; }
QListWidget { border: none; outline: none; }
QListWidget::item { padding: 3px 4px; border-radius: 4px; }
QListWidget::item:selected { background: $accent_soft; color: $text; }
QListWidget::item:disabled { color: $muted; }
QListWidget[role="side"] { background: $window; padding: 0 4px; }
QHeaderView { background: $window; }
QHeaderView::section, QTableCornerButton::section {
    background: $window; color: $muted; padding: 3px 6px;
    border: none; border-bottom: 1px solid $border; border-right: 1px solid $grid;
}
QHeaderView[role="sortable"]::section { padding-right: 13px; }
DataTable::item { padding: 0 3px; }
QScrollBar { background: transparent; border: none; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: $border; border-radius: 3px; margin: 2px; min-width: 6px; min-height: 6px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $faint; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }

QLabel[role="muted"] { color: $muted; }
QLabel[role="heading"], QCheckBox[role="heading"] { font-weight: 600; }
QLabel[role="title"] { font-weight: 600; font-size: ${title_size}pt; }
QLabel[role="banner"] { font-weight: 600; font-size: ${banner_size}pt; }
QLabel[role="figure"] { font-weight: 600; font-size: ${figure_size}pt; }
QLabel[role="figure"]:disabled, QLabel[role="muted"]:disabled { color: $faint; }
QLabel[role="error"] { color: $error; }
QLabel[role="warning"] { color: $warning; }
QLabel[role="overlay"] { background: $surface; color: $muted; padding: 8px; border-radius: 6px; }
QWidget[role="surface"] { background: $surface; }
QFrame[role="card"] { border: 1px solid $border; border-radius: 6px; }
QFrame[role="popup"] { background: $window; border: 1px solid $faint; }
.QFrame[role="info"] { background: $accent_soft; border-radius: 6px; }
.QFrame[role="warning"] { background: $warning_soft; border-radius: 6px; }
.QFrame[role="error"] { background: $error_soft; border-radius: 6px; }
""")


def program_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icon.svg"))


def chosen_theme() -> str:
    choice = str(known_settings().value(_SETTING, "system"))
    return choice if choice in CHOICES else "system"


def choose_theme(choice: str) -> None:
    settings().setValue(_SETTING, choice)
    apply_chosen_theme()


def apply_chosen_theme() -> None:
    choice = chosen_theme()
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    apply_theme(theme.DARK if choice == "dark" or (choice == "system" and system_is_dark) else theme.LIGHT)


def apply_theme(colours: Theme) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    size = application.font().pointSizeF()
    sheet = _SHEET.substitute(asdict(colours), title_size=size * 1.15, figure_size=size * 1.4, banner_size=size * 2.4)
    if sheet == application.styleSheet():
        return
    if not application.styleSheet():
        application.setStyle(MarkStyle())
    application.setPalette(_palette(colours))
    application.setStyleSheet(sheet)
    theme.set_current(colours)
    recolour_icons()


def _palette(colours: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.surface), QColor(colours.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    assigned = dict.fromkeys(texts, colours.text) | {
        role.Base: colours.surface,
        role.AlternateBase: colours.window if colours.dark else colours.canvas,
        role.ToolTipBase: colours.surface,
        role.PlaceholderText: colours.faint if not colours.dark else colours.line,
        role.Highlight: colours.accent,
        role.Accent: colours.accent,
        role.Link: colours.accent,
        role.HighlightedText: colours.on_accent,
        role.Mid: colours.border,
    }
    for part, colour in assigned.items():
        palette.setColor(part, QColor(colour))
    for part in (*texts, role.Highlight, role.Accent):
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(colours.faint))
    return palette
