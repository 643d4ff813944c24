"""The scenario of a very large diagram: opening it, moving about in it, editing it and simulating it."""

import math
import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.window.editing import change_life, select_a_block
from benchmarks.window.player import Paints, Player, Steps
from reldesk.model.studies.simulation import Simulation

_FRAMES = 24
# The last shows the whole diagram.
_ZOOMS = (1, 0.5, 0.3, 0.1, 0)
_COMMANDS = (
    *("Add in Parallel", "Add in Series", "Delete", "Undo", "Redo"),
    *("Select All", "Copy", "Auto Layout", "Fit Diagram", "Save"),
)


def tour(player: Player) -> Steps[dict[str, Any]]:
    yield player.pause(1.5)
    player.doing, started = "opening", time.perf_counter()
    player.window.open_file(Path(player.settings["path"]))
    yield player.curves()
    opening = time.perf_counter() - started
    yield player.pause(1.5)
    rates = yield from _frame_rates(player)
    yield from _edit(player)
    yield from _simulate(player)
    return {"opening": opening, "rates": rates, "stalls": player.stalls}


def _frames(player: Player, step: Callable[[int], None]) -> Steps[float]:
    """Frames a second, each from its event to its paint."""
    started = player.clock()
    for frame in range(1, _FRAMES + 1):
        painted = Paints(player.workspace.view.canvas)
        step(frame)
        yield painted
    return _FRAMES / (player.clock() - started)


def _drag(player: Player, button: Qt.MouseButton, start: QPoint) -> Steps[float]:
    canvas = player.workspace.view.canvas
    QTest.mousePress(canvas, button, pos=start)
    yield player.pause(0.1)
    rate = yield from _frames(player, lambda frame: QTest.mouseMove(canvas, start + QPoint(5, 1) * frame))
    QTest.mouseRelease(canvas, button, pos=start + QPoint(5, 1) * _FRAMES)
    yield player.pause(0.1)
    return rate


def _centre_on(player: Player, at: int) -> QPoint:
    editor = player.workspace.view
    node, middle = editor.model.nodes[at], editor.canvas.rect().center()
    editor.canvas.pan(QPointF(middle) - editor.canvas.to_widget((node.x, node.y)))
    return middle


def _frame_rates(player: Player) -> Steps[dict[str, list[float]]]:
    canvas, draw = player.workspace.view.canvas, random.Random(1)
    rates: dict[str, list[float]] = {"drag": [], "pan": [], "zoom": []}

    def turn_wheel(frame: int) -> None:
        turn, point = QPoint(0, int(math.copysign(15, _FRAMES / 2 - frame))), QPointF(canvas.rect().center())
        unpressed = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(canvas, QWheelEvent(point, point, QPoint(), turn, *unpressed))

    for zoom in _ZOOMS:
        player.doing = "selecting"
        at = select_a_block(player, draw)
        canvas.zoom_to(zoom) if zoom else canvas.fit()
        middle = _centre_on(player, at)
        yield player.pause(0.1)
        player.doing = "dragging"
        rates["drag"].append((yield from _drag(player, Qt.MouseButton.LeftButton, middle)))
        if player.workspace.document.undo_label is None:
            raise AssertionError("The drag moved nothing.")
        player.doing = "panning"
        rates["pan"].append((yield from _drag(player, Qt.MouseButton.MiddleButton, middle)))
        player.doing = "zooming"
        rates["zoom"].append((yield from _frames(player, turn_wheel)))
    return rates


def _rest(player: Player) -> Steps[None]:
    yield player.pause(0.2)
    yield player.is_idle
    yield player.pause(0.1)


def _edit(player: Player) -> Steps[None]:
    player.doing = "selecting"
    at = select_a_block(player, random.Random(2))
    yield from _rest(player)
    player.doing = "changing a life"
    change_life(player, at, 2)
    yield from _rest(player)
    for command in _COMMANDS:
        player.doing = command
        player.command(command)
        yield from _rest(player)
    player.doing = "moving everything"
    yield from _drag(player, Qt.MouseButton.LeftButton, _centre_on(player, at))
    yield from _rest(player)
    player.workspace.select([])
    tabs = player.window.results.pane.tabs
    for title in (*tabs.titles()[1:], tabs.titles()[0]):
        player.doing = f"the {title} page"
        tabs.setCurrentIndex(tabs.titles().index(title))
        yield player.pause(1)


def _simulate(player: Player) -> Steps[None]:
    workspace, diagram = player.workspace, player.workspace.view.name
    player.doing = "starting a simulation"
    workspace.add_model("Add", Simulation(name="Run", model=diagram, horizon=10_000, histories=10**9))
    study = workspace.view
    yield lambda: study.results.solution
    for at, title in enumerate(study.tabs.titles()):
        player.doing = f"simulating, on the {title} page"
        study.tabs.setCurrentIndex(at)
        yield player.pause(1)
    player.doing = "simulating, on going back to the diagram"
    workspace.show_model(diagram)
    yield player.pause(1)
    player.doing = "simulating, on changing a life"
    change_life(player, select_a_block(player, random.Random(3)), 2)
    yield player.pause(1.5)
    if not study.results.runner.busy:
        raise AssertionError("The simulation had stopped.")
