"""What the bundle leaves out. Qt and the system's libraries are let in by name, so that none under the GPL slips in."""

import re
from pathlib import PurePath

EXCLUDED_MODULES = (
    # These would bring libraries under the GPL, or the like.
    *("readline", "dbm", "_dbm", "_gdbm"),
    # Python has hashes of its own, and RelDesk makes no connections.
    *("ssl", "_ssl", "_hashlib"),
    *("curses", "sqlite3", "tkinter", "_uuid", "pydoc_data", "lib2to3"),
    *("PIL", "PyInstaller", "setuptools", "pkg_resources", "distributed"),
    *("numba.tests", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool"),
    *(f"scipy.{part}" for part in ("cluster", "datasets", "io", "ndimage", "odr", "signal", "stats")),
    *("pyqtgraph.examples", "pyqtgraph.opengl"),
    *("PySide6.QtNetwork", "PySide6.QtTest", "PySide6.QtUiTools", "PySide6.QtDBus"),
)

# All of these are under the LGPL. Some of Qt, such as its virtual keyboard, is only under the GPL.
QT_LIBRARIES = {
    *("Core", "Gui", "Widgets", "Svg", "PrintSupport", "OpenGL", "OpenGLWidgets"),
    *("DBus", "XcbQpa", "WaylandClient"),
}
QT_PLUGINS = {
    *("qxcb", "qwayland", "qwindows", "qcocoa", "qoffscreen"),
    *("xdg-shell", "adwaita", "bradient", "qxdgdesktopportal", "qgtk3"),
    *("composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"),
    *("qmodernwindowsstyle", "qmacstyle", "qsvg", "qsvgicon", "cupsprintersupport"),
}
# What Python needs, under names that differ between distributions, and what Qt needs that many desktops lack.
SYSTEM_LIBRARIES = (
    *("libpython", "libffi.", "libbz2.", "libmpdec."),
    *(f"libxcb-{part}." for part in ("cursor", "icccm", "image", "keysyms", "render-util", "util")),
)
_UNUSED = re.compile(r"PySide6/(Qt/)?translations/|opengl32sw\.dll|pyqtgraph/(colors/maps/|icons/peegee/)")


def is_wanted(destination: str) -> bool:
    """Whether a file, or a link to one, belongs at this place in the bundle."""
    path = PurePath(destination)
    if path.parts[0] == "PySide6" and "plugins" in path.parts:
        return path.stem.removeprefix("lib") in QT_PLUGINS
    if library := re.fullmatch(r"(?:lib)?Qt6?([A-Z]\w*)(\.dll|\.so\.6)?", path.name):
        return library[1] in QT_LIBRARIES
    if framework := re.search(r"\bQt(\w+)\.framework", destination):
        return framework[1] in QT_LIBRARIES
    return not _UNUSED.search(path.as_posix())


def is_system_library(destination: str, kind: str) -> bool:
    """On Linux, those of a Python package stay in its folder, and the others are put at the top."""
    return kind == "BINARY" and len(PurePath(destination).parts) == 1
