"""The steps of a build. build.py runs this in an environment that has RelDesk and PyInstaller."""

import platform
import shutil
import subprocess
import sys
from importlib import resources
from pathlib import Path

import linux
import macos
import windows
from PIL import Image
from places import BUILD, BUNDLES, DIST, ICONS, LICENCES, PACKAGING
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from reldesk.version import VERSION

MAKERS = {"linux": linux.make, "win32": windows.make, "darwin": macos.make}
_ICON_PIXELS = 1024


def draw_icons() -> None:
    drawing = resources.files("reldesk").joinpath("resources", "icon.svg").read_bytes()
    (ICONS / "reldesk.svg").write_bytes(drawing)
    image = QImage(_ICON_PIXELS, _ICON_PIXELS, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(drawing).render(painter)
    image.save(str(ICONS / "large.png"))
    with Image.open(ICONS / "large.png") as large:
        large.save(ICONS / "reldesk.ico")
        large.save(ICONS / "reldesk.icns")
        large.resize((256, 256)).save(ICONS / "reldesk.png")


def megabytes(path: Path) -> int:
    files = [file for file in (path, *path.rglob("*")) if file.is_file() and not file.is_symlink()]
    return round(sum(file.stat().st_size for file in files) / 1e6)


def main() -> None:
    for folder in (ICONS, LICENCES, BUNDLES, DIST):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
    draw_icons()
    options = ["--clean", "--log-level=WARN", f"--distpath={BUNDLES}", f"--workpath={BUILD / 'pyinstaller'}"]
    # Not from the checkout, whose own package would hide the installed one.
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, PACKAGING / "reldesk.spec"], cwd=BUILD, check=True)
    print(f"The program takes {megabytes(BUNDLES / 'reldesk')} MB when installed.", flush=True)
    for installer in MAKERS[sys.platform](f"reldesk-{VERSION}-{platform.machine().lower()}"):
        print(f"{installer}: {megabytes(installer)} MB")


if __name__ == "__main__":
    main()
