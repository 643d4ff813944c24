"""Drives the real program on a virtual X screen, with real mouse and key events from xdotool.

with Screen.open() as screen:
    screen.drag(screen.widget("palette Block"), screen.place(340, 0))
    screen.wait_for_figure("reliability", "0.9048")
"""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

needs_screen = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool"
)
# Only a broken test waits this long.
_PATIENCE_SECONDS = 90


@contextmanager
def _running(command, **settings):
    with subprocess.Popen(command, text=True, stdout=subprocess.PIPE, **settings) as process:
        try:
            yield process
        finally:
            process.terminate()


class Screen:
    """Points are (x, y) on the screen. Each action returns once the program has taken it in."""

    def __init__(self, program, environment):
        self._program, self._environment = program, environment

    @classmethod
    @contextmanager
    def open(cls, path=None):
        with ExitStack() as stack:
            server_command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
            server = stack.enter_context(_running(server_command, stderr=subprocess.DEVNULL))
            environment = os.environ | {"DISPLAY": f":{int(server.stdout.readline())}", "QT_QPA_PLATFORM": "xcb"}
            command = [sys.executable, "-m", "tests.support.screen_probe", *([str(path)] if path else [])]
            root = Path(__file__).parents[2]
            program = stack.enter_context(_running(command, stdin=subprocess.PIPE, env=environment, cwd=root))
            screen = cls(program, environment)
            screen.wait(lambda: screen.ask("window"))
            # There is no window manager to do this.
            screen.xdotool("windowfocus", "--sync", screen.ask("window"))
            yield screen
            assert screen.ask("notices") == []

    def ask(self, question, *arguments):
        """The questions are the methods of screen_probe.Probe."""
        print(json.dumps([question, *arguments]), file=self._program.stdin, flush=True)
        reply = json.loads(self._program.stdout.readline() or '{"error": "The program has ended."}')
        assert "error" not in reply, reply["error"]
        return reply["answer"]

    def wait(self, condition):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not (found := condition()):
            assert time.monotonic() < deadline, "Waited in vain."
            time.sleep(0.05)
        return found

    def wait_for_figure(self, measure, text):
        """Waits for a headline figure, and returns its caption."""
        self.wait(lambda: self.ask("figure", measure)[1] == text)
        return self.ask("figure", measure)[0]

    def widget(self, name):
        """The middle of the visible widget with this accessible name or object name."""
        return self.wait(lambda: self.ask("widget", name))

    def place(self, x, y):
        """The point that shows a place on the canvas."""
        return self.ask("place", x, y)

    def node(self, name):
        return self.wait(lambda: self.ask("node", name))

    def port(self, name):
        """Where an arrow is dragged out of the node."""
        return self.wait(lambda: self.ask("port", name))

    def xdotool(self, *arguments):
        subprocess.run(["xdotool", *map(str, arguments)], env=self._environment, check=True, timeout=_PATIENCE_SECONDS)
        self.ask("catch_up")

    def click(self, point, times=1):
        self.xdotool("mousemove", *point, "click", "--repeat", times, "--delay", 20, 1)

    def drag(self, start, end):
        halfway = ((a + b) // 2 for a, b in zip(start, end, strict=True))
        self.xdotool("mousemove", *start, "mousedown", 1, "mousemove", *halfway)
        self.xdotool("mousemove", *end, "mouseup", 1)

    def press(self, *keys):
        for key in keys:
            self.xdotool("key", key)

    def type(self, text):
        self.xdotool("type", "--delay", 5, "--", text)

    def fill(self, field, text):
        """Replaces what is in the named field, and presses Enter."""
        self.click(self.widget(field))
        self.press("ctrl+a")
        self.type(f"{text}\r")
