from reldesk.gui.settings import known_settings, settings


def test_the_kept_settings_see_a_change_and_follow_the_folder(qapp, tmp_path, monkeypatch):
    monkeypatch.setenv("RELDESK_HOME", str(tmp_path / "one"))
    assert known_settings().value("colour") is None
    settings().setValue("colour", "red")
    assert known_settings().value("colour") == "red"
    monkeypatch.setenv("RELDESK_HOME", str(tmp_path / "other"))
    assert known_settings().value("colour") is None
