"""The folders of a build."""

from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD = ROOT / "build"
ICONS = BUILD / "icons"
LICENCES = BUILD / "licences"
# PyInstaller puts the folder "reldesk" here, and on macOS "RelDesk.app".
BUNDLES = BUILD / "bundles"
DIST = ROOT / "dist"
