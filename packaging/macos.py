"""The disk image for macOS."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from places import BUILD, BUNDLES, DIST, LICENCES

APP = "RelDesk.app"
IDENTIFIER = "org.reldesk.RelDesk"
_FILE_TYPE = "org.reldesk.project"
INFO = {
    "LSApplicationCategoryType": "public.app-category.productivity",
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "RelDesk project",
            "CFBundleTypeRole": "Editor",
            "CFBundleTypeIconFile": "reldesk.icns",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_FILE_TYPE],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _FILE_TYPE,
            "UTTypeDescription": "RelDesk project",
            "UTTypeConformsTo": ["public.json"],
            "UTTypeTagSpecification": {"public.filename-extension": ["reldesk"]},
        }
    ],
}


def make(name: str) -> list[Path]:
    image = DIST / f"{name}.dmg"
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        app = Path(folder, APP)
        subprocess.run(["ditto", BUNDLES / APP, app], check=True)
        shutil.copytree(LICENCES, app / "Contents" / "Resources" / "licences")
        # Adding the licences broke the seal that PyInstaller made.
        subprocess.run(["codesign", "--force", "--sign", "-", app], check=True)
        Path(folder, "Applications").symlink_to("/Applications")
        options = ["-volname", "RelDesk", "-fs", "HFS+", "-format", "ULFO", "-srcfolder", folder]
        subprocess.run(["hdiutil", "create", *options, image], check=True)
    return [image]
