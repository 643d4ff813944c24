import shutil
from pathlib import Path

import pytest
from PySide6.QtGui import QImage


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed.")
def test_the_setup_script_compiles_without_a_warning_and_asks_for_no_administrator(qapp, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "packaging")
    import windows

    folder = tmp_path / "with a space"
    for name in ("BUNDLES", "DIST", "ICONS", "LICENCES"):
        (folder / name).mkdir(parents=True)
        monkeypatch.setattr(windows, name, folder / name)
    for file in ("BUNDLES/reldesk/reldesk.exe", "BUNDLES/reldesk/_internal/library.dll", "LICENCES/README.txt"):
        (folder / file).parent.mkdir(exist_ok=True)
        (folder / file).write_text(file)
    icon = QImage(32, 32, QImage.Format.Format_ARGB32)
    icon.fill(0)
    assert icon.save(str(folder / "ICONS/reldesk.ico"))

    (setup,) = windows.make("reldesk")
    assert setup.read_bytes().startswith(b"MZ")
    assert b'level="asInvoker"' in setup.read_bytes()
