import os

from reldesk.cli import main
from reldesk.model.errors import RelDeskError


def test_it_leaves_the_users_settings_alone_and_fails_loudly(monkeypatch, capsys, fresh_settings):
    def fail(pool, folder, say):
        from reldesk.gui.settings import home

        assert home() == folder != fresh_settings
        raise RelDeskError("A part is missing.")

    monkeypatch.setattr("reldesk.cli.window.prepare_qt", lambda: None)
    monkeypatch.setattr("reldesk.gui.self_test.check_installation", fail)
    assert main(["self-test"]) == 1
    said = capsys.readouterr()
    assert "FAILED. A part is missing." in said.err
    assert "passed" not in said.out
    assert os.environ["RELDESK_HOME"] == str(fresh_settings)


def test_with_no_display_it_does_not_pass(monkeypatch, capsys):
    monkeypatch.setattr("sys.platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main(["self-test"]) == 2
    assert "no display" in capsys.readouterr().err
