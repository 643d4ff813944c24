"""Scenarios of starting and editing."""

import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice

import psutil

from benchmarks.window.player import Player, Steps
from reldesk.model.rbd import Block
from reldesk.model.values import replace, set_at

_SETTLING_EDITS = 200


def start(player: Player) -> Steps[dict[str, float]]:
    """Seconds from the launch."""
    yield player.window.windowHandle().isExposed
    # By the next beat it has been painted.
    yield lambda: True
    seconds = {"window": time.time() - player.launched}
    if player.workspace.view:
        yield player.curves()
        seconds["curves"] = time.time() - player.launched
    return seconds


def select_a_block(player: Player, draw: random.Random) -> int:
    editor = player.workspace.view
    at = draw.choice([at for at, node in enumerate(editor.model.nodes) if isinstance(node, Block)])
    editor.select([editor.key_of(editor.model.nodes[at].id)], show=True)
    return at


def change_life(player: Player, at: int, factor: float) -> None:
    """As the inspector does when a number is typed."""
    model = player.workspace.view.model
    life = model.nodes[at].life
    field = next(name for name in ("scale", "mean", "rate") if getattr(life, name, None))
    changed = replace(life, **{field: getattr(life, field) * factor})
    player.workspace.document.edit_model("Change life", set_at(model, ("nodes", at, "life"), changed))


def _edits(player: Player) -> Iterator[Callable[[], None]]:
    """Half change a life, and half change the structure. The diagram keeps its size."""
    draw = random.Random(1)
    for turn in count():
        for _ in range(2):
            yield partial(change_life, player, select_a_block(player, draw), draw.uniform(0.5, 2))
        yield partial(player.command, ("Add in Series", "Add in Parallel")[turn % 2])
        yield partial(player.command, "Undo" if turn % 4 < 2 else "Delete")


def latencies(player: Player) -> Steps[list[float]]:
    """Seconds to the paint of the curve: from the launch, and then from each edit."""
    page = player.settings["page"]
    yield player.curves(page)
    seconds = [time.time() - player.launched]
    # The spare worker starts meanwhile.
    yield player.pause(1.5)
    for edit in islice(_edits(player), player.settings["edits"]):
        # The inspector shows the block before its number can be typed.
        yield player.pause(0.15)
        old, started = player.window.results.pane.tabs.show_page(page).plot.chart, time.perf_counter()
        edit()
        yield player.curves(page, unlike=old)
        seconds.append(time.perf_counter() - started)
        yield player.is_idle
    return seconds


def memory(player: Player) -> Steps[dict[str, list[int]]]:
    """The bytes in use once the first edits have loaded all that they need, and after the rest."""
    held: dict[str, list[int]] = {"window": [], "workers": []}
    edits, own = _edits(player), psutil.Process()
    for number in (_SETTLING_EDITS, player.settings["edits"]):
        for edit in islice(edits, number):
            edit()
            yield player.is_idle
        yield player.pause(0.5)
        held["window"].append(own.memory_info().rss)
        held["workers"].append(sum(child.memory_info().rss for child in own.children(recursive=True)))
    return held
