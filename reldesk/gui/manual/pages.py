"""Finds the manual's pages, and reads their links and headings."""

import re
from pathlib import Path

from reldesk.formats.demos import RESOURCES
from reldesk.model.errors import RelDeskError

INDEX = "index.md"
_ENTRY = re.compile(r"^## (?P<part>.+)$|^\| \[(?P<title>[^\]]+)\]\((?P<page>[^)]+)\)", re.MULTILINE)


def manual_folder() -> Path:
    """An installed program carries the pages. A checkout has them beside the package."""
    for folder in (RESOURCES / "docs", RESOURCES.parents[1] / "docs"):
        if (folder / INDEX).is_file():
            return folder.resolve()
    raise RelDeskError("The manual is missing from this copy of RelDesk. Install it again.")


def contents(folder: Path) -> list[tuple[str, Path | None]]:
    """The index's pages in order, each part under a title that has no page."""
    entries = _ENTRY.finditer((folder / INDEX).read_text(encoding="utf-8"))
    listed = [(entry["part"], None) if entry["part"] else (entry["title"], folder / entry["page"]) for entry in entries]
    return [("Contents", folder / INDEX), *((title, page) for title, page in listed if not page or page.is_file())]


def anchor_of(heading: str) -> str:
    """The name by which a link points at the heading, as on GitHub."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
