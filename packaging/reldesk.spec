# The PyInstaller bundle, as one folder. build.py runs this.
import py_compile
import sys
from importlib.util import cache_from_source
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

import reldesk

sys.path.insert(0, SPECPATH)
import contents
import macos
import notices
from places import ICONS, PACKAGING

SITE = Path(reldesk.__file__).parent.parent
SOURCES = [path.relative_to(SITE) for path in sorted((SITE / "reldesk").rglob("*.py"))]
ICON_FONT = collect_data_files("qtawesome", includes=["fonts/materialdesignicons6*"])


def bytecode(source):
    """The engine is carried as source, in a folder where Python cannot keep what it compiles."""
    cached = Path(cache_from_source(source))
    mode = py_compile.PycInvalidationMode.CHECKED_HASH
    compiled = py_compile.compile(SITE / source, Path(workpath, "bytecode", cached), str(source), True, invalidation_mode=mode)
    return str(cached), str(compiled), "DATA"


analysis = Analysis(
    [str(PACKAGING / "launch.py")],
    # Many are named only as text, and loaded on first use.
    hiddenimports=[".".join(source.with_suffix("").parts).removesuffix(".__init__") for source in SOURCES],
    datas=collect_data_files("reldesk") + ICON_FONT + copy_metadata("fast-sugiyama"),
    excludes=list(contents.EXCLUDED_MODULES),
    # Numba caches a kernel only if it can see its source.
    module_collection_mode={"reldesk.engine": "py"},
)
files = [entry for entry in analysis.binaries + analysis.datas if contents.is_wanted(entry[0])]
files += [bytecode(source) for source in SOURCES if source.parts[1] == "engine"]
system = [entry for entry in files if sys.platform == "linux" and contents.is_system_library(entry[0], entry[2])]
carried = [entry for entry in system if entry[0].startswith(contents.SYSTEM_LIBRARIES)]
files = [entry for entry in files if entry not in system] + carried
notices.gather(["qtawesome", *(name for name, _, _ in analysis.pure)], [Path(source) for _, source, _ in carried])

# Each program's name, and whether it has a console. On Windows, one that has none cannot print.
PROGRAMS = {
    "linux": {"reldesk": True},
    "win32": {"reldesk": True, "reldesk-window": False},
    "darwin": {"reldesk": False},
}
archive = PYZ(analysis.pure)
icon = str(ICONS / "reldesk.ico") if sys.platform == "win32" else None
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in PROGRAMS[sys.platform].items()
]
folder = COLLECT(*programs, files, name="reldesk")
if sys.platform == "darwin":
    BUNDLE(folder, name=macos.APP, icon=str(ICONS / "reldesk.icns"), info_plist=macos.INFO,
           bundle_identifier=macos.IDENTIFIER, version=reldesk.__version__)
