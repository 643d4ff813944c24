import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def scripts(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")


@pytest.mark.parametrize(
    ("place", "wanted"),
    [
        ("PySide6/Qt/lib/libQt6Widgets.so.6", True),
        ("PySide6/Qt6Widgets.dll", True),
        ("PySide6/Qt/lib/QtWidgets.framework/Versions/A/QtWidgets", True),
        ("PySide6/QtWidgets.pyd", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("reldesk/resources/icon.svg", True),
        ("libQt6VirtualKeyboard.so.6", False),
        ("PySide6/Qt6Lottie.dll", False),
        ("PySide6/Qt/lib/QtQuickTimeline.framework/Resources/Info.plist", False),
        ("QtQuickTimeline", False),
        ("PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", False),
        ("PySide6/plugins/vectorimageformats/qlottievectorimage.dll", False),
        ("PySide6/Qt/translations/qt_de.qm", False),
    ],
)
def test_only_the_named_parts_of_qt_are_bundled(place, wanted):
    import contents

    assert contents.is_wanted(place) is wanted


@pytest.mark.parametrize(
    ("licence", "refused"),
    [
        ("GPL-3.0-only", True),
        ("GPL-2.0-only OR AGPL-3.0-only", True),
        ("MIT AND GPL-2.0-or-later", True),
        ("GNU General Public License v3 (GPLv3)", True),
        ("LGPL-3.0-only OR GPL-2.0-only OR GPL-3.0-only", False),
        ("GPL-3.0-or-later WITH GCC-exception-3.1", False),
        ("MIT", False),
    ],
)
def test_a_package_that_is_only_under_the_gpl_is_refused(licence, refused):
    import notices

    assert notices.is_only_gpl(licence) is refused


def imported_names(source):
    for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            parent = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (f"{parent}{alias.name}." for alias in node.names)


def test_the_program_imports_nothing_that_the_bundle_leaves_out():
    import contents

    # The program says so when Dask is missing.
    excluded = tuple(f"{name}." for name in contents.EXCLUDED_MODULES if name != "distributed")
    names = {name for source in (ROOT / "reldesk").rglob("*.py") for name in imported_names(source)}
    assert "numpy." in names
    assert not {name for name in names if name.startswith(excluded)}
