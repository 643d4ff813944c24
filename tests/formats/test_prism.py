import gzip
import pickle

import pytest

import reldesk
from reldesk.formats import prism
from reldesk.formats.prism import read_prism, write_prism
from reldesk.model.errors import RelDeskError
from reldesk.model.project import Project
from reldesk.model.values import replace
from tests.support.chains import state_diagram_of

TRA = "3 4\n0 1 0.5\n1 1 7\n1 0 2 repair\n1 2 1/4\n"
LAB = '0="init" 1="deadlock" 2="up" 3="fully up"\n0: 0 2 3\n1: 2\n2: 1\n'


def written(folder, tra=TRA, lab=LAB, encoding="utf-8"):
    (folder / "pair.v2.lab").write_bytes(lab.encode(encoding))
    (folder / "pair.v2.tra").write_bytes(tra.encode(encoding))
    return folder / "pair.v2.tra"


def contents(project):
    (model,) = project.models
    arrows = [(arrow.source, arrow.target, arrow.rate) for arrow in model.transitions]
    return model.name, [(state.up, state.initial) for state in model.states], arrows


EXPECTED = "pair", [(True, 1), (True, 0), (False, 0)], [("0", "1", 0.5), ("1", "0", 2), ("1", "2", 0.25)]


@pytest.mark.parametrize(
    ("tra", "lab", "encoding"),
    [
        (TRA, LAB, "utf-8"),
        (TRA.replace("\n", "\r\n\r\n").replace(" ", "\t"), LAB.replace("\n", "\r"), "utf-8-sig"),
        (f"# Transitions (CTMC)\n{TRA}", f"# Labels\n{LAB}", "utf-16"),
        (TRA.replace("3 4", "ctmc"), "#DECLARATION\ninit up\n#END\n0 init up\n1 up\n", "utf-8"),
    ],
)
def test_reading(tmp_path, tra, lab, encoding):
    assert contents(reldesk.load(written(tmp_path, tra, lab, encoding))) == EXPECTED


def test_another_label_may_mark_the_up_states(tmp_path):
    assert reldesk.solve(reldesk.load(written(tmp_path), up="fully up"), "pair")["mttf"] == 2
    with pytest.raises(RelDeskError, match=r'no label "working".*--up.*"fully up"'):
        read_prism(written(tmp_path), up="working")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0 1 0.5", "0 1 -1", "tra, line 2: the rate"),
        ("0 1 0.5", "0 1 nan", "line 2: the rate"),
        ("0 1 0.5", "0 1 0,5", "line 2: the rate.*decimal point"),
        ("0 1 0.5", "0 3 0.5", 'line 2: "3" is not a state'),
        ("0 1 0.5", "-1 1 0.5", 'line 2: "-1" is not a state'),
        ("0 1 0.5", "0 1", "line 2: expected a source"),
        ("0 1 0.5", "0 1 0 5", "line 2: expected a source"),
        ("3 4", "3 5", "line 5: the file ends after 4 of its 5"),
        ("3 4", "3 3", "line 5: there are more"),
        ("3 4", "3 4 4", "line 1.*CTMC"),
        ("3 4", "# Transitions (DTMC)\n3 4", "line 1: the model is a DTMC"),
        ("3 4", "99999999999 4", "line 1.*2,000,000 states"),
        (TRA, "", "empty"),
        ("1: 2", "1: 9", 'lab, line 3: "9" is not one of the labels'),
        ("1: 2", "1: 0 2", 'exactly one state must have the label "init", but 2'),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, old, new, words):
    with pytest.raises(RelDeskError, match=words):
        read_prism(written(tmp_path, TRA.replace(old, new), LAB.replace(old, new)))


def test_missing_labels_are_named(tmp_path):
    path = written(tmp_path)
    path.with_suffix(".lab").unlink()
    with pytest.raises(RelDeskError, match=r"pair\.v2\.lab"):
        read_prism(path)


def test_a_packed_file_is_read_within_the_limit(tmp_path, monkeypatch):
    path = written(tmp_path).with_suffix(".tra.gz")
    path.write_bytes(gzip.compress(TRA.encode() + b"\n" * 5000))
    assert contents(reldesk.load(path)) == EXPECTED
    monkeypatch.setattr(prism, "MOST_BYTES", 1000)
    with pytest.raises(RelDeskError, match="unpacks to over"):
        read_prism(path)
    path.write_bytes(gzip.compress(TRA.encode())[:-12])
    with pytest.raises(RelDeskError, match="damaged"):
        read_prism(path)


@pytest.mark.parametrize("name", ["pair.tra", "pair.tra.gz"])
def test_writing(tmp_path, name):
    arrows = [("b", "c", "x"), ("a", "b", "x", 9), ("a", "b", 0.25), ("b", "a", 2), ("b", "b", 1), ("c", "a", 0)]
    model = state_diagram_of({"a": True, "b": True, "c": False}, arrows)
    (note,) = write_prism(Project(parameters={"x": 0.25}, models=(model,)), model.name, tmp_path / name)
    assert "costs" in note
    assert contents(read_prism(tmp_path / name)) == EXPECTED
    assert (tmp_path / "pair.lab").read_text("ascii") == '0="init" 1="deadlock" 2="up"\n0: 0 2\n1: 2\n2: 1\n'


def test_initial_probabilities_cannot_be_written(tmp_path):
    model = state_diagram_of({"a": True, "b": False}, [])
    model = replace(model, states=tuple(replace(state, initial=0.5) for state in model.states))
    with pytest.raises(RelDeskError, match="several states"):
        write_prism(Project(models=(model,)), model.name, tmp_path / "two.tra")


def test_an_imported_chain_follows_edits_to_its_states_and_transitions(tmp_path):
    (model,) = read_prism(written(tmp_path)).models

    def mttf(**changes):
        return reldesk.solve(Project(models=(replace(model, **changes),)), "pair", measures=["mttf"])["mttf"]

    # (1 + (back + out) / first) / out
    assert mttf() == pytest.approx(22)
    assert mttf(states=model.states[::-1]) == pytest.approx(22)
    assert mttf(transitions=(replace(model.transitions[0], rate="2.25"), *model.transitions[1:])) == pytest.approx(8)
    with pytest.raises(RelDeskError, match='no state "2"'):
        mttf(states=model.states[:2])
    assert pickle.loads(pickle.dumps(model)).columns() == model.columns()
    reldesk.save(Project(models=(model,)), tmp_path / "saved.reldesk")
    assert reldesk.load(tmp_path / "saved.reldesk").models == (model,)
