"""The docks around the views. The palette and the inspector are there only beside a diagram."""

from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QWidget

from reldesk.gui.commands import Command
from reldesk.gui.inspector.inspector import Inspector
from reldesk.gui.kinds import kind_of
from reldesk.gui.settings import known_settings, settings
from reldesk.gui.window.model_list import ModelList
from reldesk.gui.window.parameters import ParameterTable
from reldesk.gui.workspace import Workspace

_Area = Qt.DockWidgetArea
_LEAST_MODELS = 4


class Docks(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self.models = ModelList(workspace)
        self.parameters = ParameterTable(workspace)
        self.inspector = Inspector(workspace)
        self.palettes = QStackedWidget()
        self._palettes: dict[int, QWidget | None] = {}
        self._all_hidden = False
        self._docks = {
            "Models": self._dock("Models", self.models, _Area.LeftDockWidgetArea),
            "Palette": self._dock("Palette", self.palettes, _Area.LeftDockWidgetArea),
            "Parameters": self._dock("Parameters", self.parameters, _Area.LeftDockWidgetArea),
            "Inspector": self._dock("Inspector", self.inspector, _Area.RightDockWidgetArea),
        }
        workspace.view_changed.connect(self.arrange)
        workspace.inspector_requested.connect(self._go_to_inspector)

    def commands(self) -> list[Command]:
        return [
            Command("View/Panels", title, partial(self._flip, title), checked=partial(_is_wanted, title), section=70)
            for title in self._docks
        ]

    def hide_all(self, hidden: bool) -> None:
        self._all_hidden = hidden
        self.arrange()

    def sizes(self) -> dict[QDockWidget, QSize]:
        return {dock: dock.size() for dock in self._docks.values() if dock.isVisible()}

    def set_sizes(self, sizes: dict[QDockWidget, QSize]) -> None:
        self._window.resizeDocks(list(sizes), [size.width() for size in sizes.values()], Qt.Orientation.Horizontal)
        self._window.resizeDocks(list(sizes), [size.height() for size in sizes.values()], Qt.Orientation.Vertical)

    def favour_parameters(self) -> None:
        """Gives the parameters all the height that the list of models does not need."""
        listed = (max(self.models.count(), _LEAST_MODELS) + 1) * self.models.sizeHintForRow(0) + 8
        docks = [self._docks[title] for title in ("Models", "Palette", "Parameters")]
        palette = self._docks["Palette"].minimumSizeHint().height()
        rest = sum(dock.height() for dock in docks if dock.isVisible()) - listed - palette
        self._window.resizeDocks(docks, [listed, palette, max(rest, 1)], Qt.Orientation.Vertical)

    def reset(self) -> None:
        settings().remove("docks")
        self.arrange()

    def arrange(self) -> None:
        model, palette = self._workspace.model, self._palette()
        if palette is not None:
            self.palettes.setCurrentWidget(palette)
        useful = {"Palette": palette is not None, "Inspector": model is not None and kind_of(model).is_diagram}
        for title, dock in self._docks.items():
            dock.setVisible(useful.get(title, True) and _is_wanted(title) and not self._all_hidden)

    def _dock(self, title: str, content: QWidget, area: _Area) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetMovable)
        dock.setWidget(content)
        self._window.addDockWidget(area, dock)
        return dock

    def _palette(self) -> QWidget | None:
        if (view := self._workspace.view) is None:
            return None
        if id(view) not in self._palettes:
            palette = self._palettes[id(view)] = view.palette_widget()
            if palette is not None:
                self.palettes.addWidget(palette)
                view.destroyed.connect(palette.deleteLater)
            view.destroyed.connect(partial(_forget, self._palettes, id(view)))
        return self._palettes[id(view)]

    def _flip(self, title: str) -> None:
        settings().setValue(f"docks/{title}", not _is_wanted(title))
        self.arrange()

    def _go_to_inspector(self) -> None:
        self._docks["Inspector"].show()
        self.inspector.focus_first_value()


def _is_wanted(title: str) -> bool:
    return bool(known_settings().value(f"docks/{title}", True, bool))


def _forget(palettes: dict[int, QWidget | None], key: int, *_: object) -> None:
    palettes.pop(key, None)
