from reldesk.cli import main
from reldesk.formats.project_file import read_project
from tests.support.tables import BLOCKS


def test_import_and_then_update(tmp_path, capsys):
    table, out = tmp_path / "loop.csv", tmp_path / "out.reldesk"
    table.write_text(BLOCKS.replace("MTTR", "MTTR (h)"), encoding="utf-8")
    assert main(["import", str(table), "-o", str(out), "--time-unit", "d"]) == 0
    assert "taken as d" in capsys.readouterr().err
    table.write_text("Name;Life\nMotor;1.500", encoding="utf-8")
    update = [
        "import",
        str(table),
        "-o",
        str(out),
        "--project",
        str(out),
        "--update",
        "loop",
        "--column",
        "B=mtbf:week",
    ]
    assert main(update) == 2
    assert "Row 2, column B" in capsys.readouterr().err
    assert main([*update, "--decimal", "point"]) == 0
    motor, _, pump, _ = read_project(out).model("loop").nodes
    assert (motor.life.mean, pump.life.mean, pump.repair.mean) == (10.5, 4000, 1)


def test_the_table_is_never_written_over(tmp_path):
    table = tmp_path / "loop.csv"
    table.write_text(BLOCKS, encoding="utf-8")
    assert main(["import", str(table), "-o", str(table)]) == 2
    assert table.read_text(encoding="utf-8") == BLOCKS
