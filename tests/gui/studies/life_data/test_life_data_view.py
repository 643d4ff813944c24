import math

import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication

from reldesk.gui.importing.dialog import ImportDialog
from reldesk.gui.studies.life_data.use_for_block import BlockChooser
from reldesk.model.studies.life_data import LifeData
from tests.support.tables import BLOCKS, pasted

TIMES = [31, 58, 77, 95, 160]


def test_from_a_paste_to_a_blocks_law(desk):
    desk.open(LifeData(name="Field"), pasted(BLOCKS).model)
    desk.settle()
    view = desk.view
    assert "too few failures" in view.sentence.text().lower()
    assert not view.use_button.isEnabled()

    QGuiApplication.clipboard().setText("\n".join(map(str, TIMES)))
    desk.run("Paste Observations")
    desk.settle()
    desk.window.findChild(ImportDialog).import_button.click()
    desk.wait(view.use_button.isEnabled)
    laws = [view.fits.model().index(row, 0).data() for row in range(5)]
    view.fits.select_row(laws.index("Lognormal"))
    line, points = view.plot.chart.series
    mu, sigma = np.log(TIMES).mean(), np.log(TIMES).std()
    assert line.y == pytest.approx((np.log(line.x) - mu) / sigma, abs=1e-6)
    assert view.plot.chart.meant(points.y) == pytest.approx([(rank - 0.3) / 5.4 for rank in range(1, 6)])

    desk.run("Use for Block")
    chooser = desk.window.findChild(BlockChooser)
    chooser.search.setText("pump")
    chooser.blocks.selectAll()
    chooser.accept()
    lives = [node.life for node in desk.document.project.model("Pasted table").nodes]
    assert [life.label for life in lives] == ["Exponential", "Lognormal", "Lognormal", "Exponential"]
    assert math.isclose(lives[1].sigma, sigma, rel_tol=1e-6)
    assert desk.document.undo_label == "Use Fitted Law"
