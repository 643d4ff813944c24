from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication

from reldesk.formats.opening import open_file
from reldesk.gui.importing.background import export_blocks
from reldesk.gui.importing.dialog import ImportDialog
from tests.support.tables import BLOCKS, pasted


def preview_of(desk):
    desk.wait(lambda: desk.window.findChild(ImportDialog))
    desk.settle()
    return desk.window.findChild(ImportDialog)


def paste(desk, text):
    QGuiApplication.clipboard().setText(text)
    desk.run("Import from Clipboard")
    return preview_of(desk)


def test_a_dropped_table_is_previewed_changed_and_imported_in_one_step(desk, tmp_path):
    path = tmp_path / "loop.csv"
    path.write_text(BLOCKS, encoding="utf-8")
    before, data = desk.document.project, QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    drop = QDropEvent(
        QPointF(9, 9), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    )
    desk.window.dropEvent(drop)
    dialog = preview_of(desk)
    assert [role.currentText() for role in dialog.grid.roles] == ["Name", "MTBF", "MTTR", "After"]
    desk.choose(dialog.grid.units[1], "d")
    desk.settle()
    assert dialog.grid.cells.index(1, 1).data().endswith("480000 h")
    assert desk.document.project is before
    dialog.import_button.click()
    assert (desk.model.name, desk.model.nodes[0].life.mean) == ("loop", 480000)
    desk.document.undo()
    assert desk.document.project is before


def test_an_ambiguous_cell_waits_for_a_choice_and_blocks_are_updated_by_name(desk):
    desk.open(pasted(BLOCKS).model)
    dialog = paste(desk, "Name\tMTBF\nValve\t1,500")
    assert not dialog.import_button.isEnabled()
    assert dialog.preview.wrong_cell == (2, 1)
    desk.choose(dialog.options.choices["decimal_mark"], "Point (1,234.5)")
    desk.choose(dialog.target, 'Update the blocks of "Pasted table"')
    desk.settle()
    dialog.import_button.click()
    assert [node.life.mean for node in desk.model.nodes] == [20000, 2500.5, 4000, 1500]


def test_unknown_headings_can_be_given_their_roles(desk):
    dialog = paste(desk, "Ding\tWert\nA\t5")
    desk.choose(dialog.options.choices["kind"], "Blocks")
    desk.settle()
    desk.choose(dialog.grid.roles[0], "Name")
    desk.choose(dialog.grid.roles[1], "FIT")
    desk.settle()
    dialog.import_button.click()
    assert desk.model.nodes[0].life.rate == 5e-9


def test_a_matrix_has_one_unit(desk):
    dialog = paste(desk, "\tA\tB\nA\t-24\t24\nB\t48\t-48")
    desk.choose(dialog.grid.units[2], "1/d")
    desk.settle()
    assert [transition.rate for transition in dialog.preview.imported.model.transitions] == [1, 2]
    dialog.reject()


def test_a_prism_chain_is_added(desk, tmp_path):
    (tmp_path / "pair.tra").write_text("2 2\n0 1 0.5\n1 0 2\n", encoding="utf-8")
    (tmp_path / "pair.lab").write_text('0="init" 1="up"\n0: 0 1\n', encoding="utf-8")
    desk.open(pasted(BLOCKS).model)
    # Drawing the chain is not what is tested.
    desk.workspace.model_requested.disconnect()
    desk.window.open_file(tmp_path / "pair.lab")
    desk.settle()
    assert [transition.rate for transition in desk.document.project.model("pair").transitions] == [0.5, 2]


def test_the_block_table_is_exported(desk, tmp_path):
    diagram = pasted(BLOCKS).model
    desk.open(diagram)
    export_blocks(desk.workspace, diagram.name, tmp_path / "out.xlsx")
    desk.settle()
    assert open_file(tmp_path / "out.xlsx").models[0].nodes == diagram.nodes
