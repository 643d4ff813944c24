import os
import subprocess
import sys

import pytest

from reldesk.cli import main, window

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can be without a display.")


def without_display(**more):
    return {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")} | more


@pytest.mark.parametrize("environment", [{}, {"QT_QPA_PLATFORM": "xcb"}, {"QT_QPA_PLATFORM": "none-such"}])
def test_with_no_display_it_advises_and_does_not_abort(environment):
    command = [sys.executable, "-m", "reldesk"]
    ended = subprocess.run(command, env=without_display(**environment), capture_output=True, text=True, check=False)
    assert ended.returncode == 2
    assert "reldesk solve" in ended.stderr
    assert "Traceback" not in ended.stderr


def test_a_missing_library_is_named_with_its_package(monkeypatch, capsys):
    monkeypatch.setitem(window.PACKAGES, "libabsent.so.1", "libabsent1")
    monkeypatch.setitem(sys.modules, "reldesk.gui.startup", None)
    assert main([]) == 2
    assert "libabsent1" in capsys.readouterr().err.partition("apt-get install")[2]
