import re

import pytest
from PySide6.QtCore import Qt, QUrl

from reldesk.gui.manual import pages
from reldesk.gui.manual.pages import anchor_of, contents, manual_folder
from reldesk.model.errors import RelDeskError

DOCS = manual_folder()
PAGES = sorted(DOCS.rglob("*.md"))


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(page):
    targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))
    return [target for target in targets if "://" not in target]


@pytest.mark.parametrize("page", [*PAGES, DOCS.parent / "README.md"], ids=lambda page: page.stem)
def test_every_link_and_picture_resolves(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            assert anchor in map(anchor_of, re.findall(r"^#+ (.+)$", prose(target), re.MULTILINE)), link


def test_the_contents_list_every_page_and_every_picture_is_used():
    assert sorted(page for _, page in contents(DOCS) if page) == PAGES
    linked = {(page.parent / link).resolve() for page in PAGES for link in links(page)}
    assert set((DOCS / "images").iterdir()) <= linked


def test_an_installed_manual_comes_first_and_a_missing_one_is_said(monkeypatch, tmp_path):
    resources = tmp_path / "reldesk" / "resources"
    monkeypatch.setattr(pages, "RESOURCES", resources)
    with pytest.raises(RelDeskError, match="missing"):
        manual_folder()
    for folder in (tmp_path / "docs", resources / "docs"):
        folder.mkdir(parents=True)
        (folder / "index.md").touch()
        assert manual_folder() == folder.resolve()


@pytest.fixture
def manual(desk):
    desk.wait(desk.window.isActiveWindow)
    desk.qtbot.keyClick(desk.window, Qt.Key.Key_F1)
    return desk.window.manual


def test_every_page_is_shown_from_its_title_to_its_end(manual):
    for at, (_, page) in enumerate(contents(DOCS)):
        if page:
            manual.list.setCurrentRow(at)
            shown = manual.text.toPlainText()
            # Qt would take a stray <word> for markup, and drop what follows it.
            for heading in re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE):
                assert heading.replace("`", "") in shown, page


def test_a_link_leads_to_its_heading_and_back(manual):
    manual.text.anchorClicked.emit(QUrl("methods/studies.md#against-the-paper"))
    assert manual.list.currentItem().text() == "Study methods"
    top = manual.text.cursorForPosition(manual.text.viewport().rect().topLeft()).block()
    assert "Against the paper" in (top.text(), top.next().text())
    manual.text.anchorClicked.emit(QUrl("../studies.md"))
    assert manual.page == DOCS / "studies.md"
    manual.go_back()
    manual.go_back()
    assert manual.page == DOCS / "index.md"


def test_finding_narrows_the_contents_and_goes_round_the_pages(manual, qtbot):
    expected = {page for page in PAGES if "kijima" in page.read_text(encoding="utf-8").lower()}
    qtbot.keyClicks(manual.find_box, "Kijima")
    assert sum(not manual.list.isRowHidden(at) for at in range(manual.list.count())) == len(expected) > 1
    visited = set()
    for _ in range(20):
        qtbot.keyClick(manual.find_box, Qt.Key.Key_Return)
        assert manual.text.textCursor().selectedText().lower() == "kijima"
        visited.add(manual.page)
    assert visited == expected
