"""The Debian package and the portable archive."""

import platform
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

from places import BUILD, BUNDLES, DIST, ICONS, LICENCES, PACKAGING

from reldesk.cli.window import PACKAGES
from reldesk.version import VERSION

# Where each goes under share/.
_DESKTOP_FILES = {
    "applications/reldesk.desktop": PACKAGING / "desktop" / "reldesk.desktop",
    "mime/packages/reldesk.xml": PACKAGING / "desktop" / "reldesk.xml",
    "icons/hicolor/scalable/apps/reldesk.svg": ICONS / "reldesk.svg",
    "icons/hicolor/256x256/apps/reldesk.png": ICONS / "reldesk.png",
}
_OTHER_DEPENDENCIES = (
    *("libstdc++6", "libexpat1", "liblzma5", "libzstd1", "zlib1g", "libx11-xcb1"),
    *("libxcb-randr0", "libxcb-render0", "libxcb-shm0", "libxcb-sync1", "libxcb-xfixes0"),
)
_CONTROL = """\
Package: reldesk
Version: {version}
Architecture: {architecture}
Maintainer: The RelDesk authors
Installed-Size: {kibibytes}
Depends: {depends}
Recommends: libwayland-client0, libwayland-cursor0, shared-mime-info, xdg-utils
Section: science
Priority: optional
Description: reliability block diagrams and Markov models
 Draw a system, type its failure data, and watch its reliability and
 availability redraw as you work.
"""


def make(name: str) -> list[Path]:
    return [_debian_package(), _archive(name)]


def _debian_package() -> Path:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    package = DIST / f"reldesk_{VERSION}_{architecture}.deb"
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        root = Path(folder)
        _lay_out(root / "opt/reldesk", root / "usr/share")
        _link(root / "usr/bin/reldesk", "/opt/reldesk/reldesk")
        _link(root / "usr/share/doc/reldesk/copyright", "/opt/reldesk/licences/README.txt")
        control = _CONTROL.format(
            version=VERSION,
            architecture=architecture,
            kibibytes=sum(path.lstat().st_size for path in root.rglob("*")) // 1024,
            depends=", ".join([f"libc6 (>= {platform.libc_ver()[1]})", *_OTHER_DEPENDENCIES, *PACKAGES.values()]),
        )
        (root / "DEBIAN").mkdir()
        (root / "DEBIAN/control").write_text(control, encoding="utf-8")
        _open_to_all(root)
        subprocess.run(["dpkg-deb", "--root-owner-group", "-Zzstd", "-z12", "--build", root, package], check=True)
    return package


def _archive(name: str) -> Path:
    path = DIST / f"{name}-linux.tar.gz"
    with tempfile.TemporaryDirectory(dir=BUILD) as folder, tarfile.open(path, "w:gz", compresslevel=6) as archive:
        root = Path(folder, "reldesk")
        _lay_out(root, root / "share")
        shutil.copy(PACKAGING / "desktop" / "add-to-menu", root)
        _open_to_all(root)
        archive.add(root, root.name, filter=_without_owner)
    return path


def _lay_out(program: Path, share: Path) -> None:
    shutil.copytree(BUNDLES / "reldesk", program, symlinks=True)
    shutil.copytree(LICENCES, program / "licences")
    for place, source in _DESKTOP_FILES.items():
        (share / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, share / place)


def _link(path: Path, target: str) -> None:
    path.parent.mkdir(parents=True)
    path.symlink_to(target)


def _open_to_all(root: Path) -> None:
    """Whatever the builder's umask was."""
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", root], check=True)


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member
