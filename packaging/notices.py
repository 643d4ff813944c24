"""Gathers the licences of all that is in the bundle, and stops the build if one is missing or is only the GPL."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from places import LICENCES, PACKAGING, ROOT

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|sboms/", re.IGNORECASE)


def gather(modules: Iterable[str], system_libraries: Iterable[Path]) -> None:
    shutil.copytree(PACKAGING / "licences", LICENCES, dirs_exist_ok=True)
    shutil.copyfile(ROOT / "LICENSE", LICENCES / "RelDesk.txt")
    shutil.copyfile(_python_licence(), LICENCES / "Python.txt")
    owners = metadata.packages_distributions()
    names = {name for module in modules for name in owners.get(module.partition(".")[0], ())}
    lines = [_package(metadata.distribution(name)) for name in sorted({*names, "pyinstaller"} - {"reldesk"})]
    (LICENCES / "packages.txt").write_text("".join(lines), encoding="utf-8")
    for library in system_libraries:
        _system_library(library)


def is_only_gpl(licence: str) -> bool:
    """Whether each choice in an expression such as "LGPL-3.0-only OR GPL-2.0-only" is the GPL, with no exception."""
    return all(re.search(r"\bA?GPL", choice) and "exception" not in choice.lower() for choice in licence.split(" OR "))


def _python_licence() -> Path:
    version = sysconfig.get_python_version()
    places = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    return next(path for path in (*places, Path(f"/usr/share/doc/python{version}/copyright")) if path.exists())


def _package(package: metadata.Distribution) -> str:
    """Copies its licences, and returns its line in the list."""
    fields = package.metadata.get_all
    classified = [text.split(" :: ")[-1] for text in fields("Classifier", []) if text.startswith("License ::")]
    licence = (fields("License-Expression") or _short(fields("License", [])) or classified or ["see its files"])[0]
    if is_only_gpl(licence):
        sys.exit(f"{package.name} is under {licence}, and cannot be bundled.")
    files = [file for file in package.files or () if file.parts[0].endswith(".dist-info")]
    if not (texts := [file for file in files if _LICENCE_FILE.search(file.as_posix())]):
        sys.exit(f"{package.name} comes without its licence.")
    for text in texts:
        copy = LICENCES.joinpath("packages", package.name, *(part for part in text.parts[1:] if part != "licenses"))
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(text.read_binary())
    return f"{package.name} {package.version}: {licence}\n"


def _short(names: list[str]) -> list[str]:
    """Some packages put the whole text where the name belongs."""
    return [name for name in names if "\n" not in name]


def _system_library(library: Path) -> None:
    if not library.name.startswith("libpython"):
        search = ["dpkg-query", "--search", f"*/{library.name}"]
        package = subprocess.run(search, capture_output=True, text=True, check=True).stdout.partition(":")[0]
        (LICENCES / "system").mkdir(exist_ok=True)
        shutil.copyfile(f"/usr/share/doc/{package}/copyright", LICENCES / "system" / f"{package}.txt")
