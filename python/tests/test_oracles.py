import json
import re
import subprocess
import traceback

import numpy as np
import pytest
import scipy.sparse as sp

import mwu

TIMES = np.array([[2.0, 4], [3, 1], [6, 6]])
BEST = 4.5  # the first two jobs go where they are quick, and the third evens out the machines


class Each(mwu.Oracle):
    goal, blocks, limits = "min_max", 3, [1, 1]

    def respond(self, block, weights, cost_weight):
        machine = np.argmin(weights * TIMES[block])
        return mwu.Atom({machine: TIMES[block, machine]}, label=(block, machine))


class All(Each):
    def respond_all(self, weights, cost_weight):
        places = np.arange(3), np.argmin(weights * TIMES, axis=1)
        return sp.csr_array((TIMES[places], places), (3, 2)), 0, list(zip(*places, strict=True))


@pytest.mark.parametrize("kind", [Each, All])
def test_labels_come_back(kind):
    result = mwu.solve(kind(), eps=1e-6)
    assert result.lower <= BEST <= result.upper <= BEST * 1.00001
    loads = np.zeros(2)
    for (job, machine), mass in result.atoms:
        loads[machine] += mass * TIMES[job, machine]
    assert loads == pytest.approx(result.loads) and loads == pytest.approx([BEST] * 2, 1e-5)
    assert result.verify() == pytest.approx((result.lower, result.upper))


def test_a_heuristic_proves_nothing():
    oracle = Each()
    oracle.heuristic = True
    assert mwu.solve(oracle, max_rounds=20).lower <= 0


def test_an_exception_keeps_its_traceback():
    class Broken(Each):
        def respond(self, block, weights, cost_weight):
            return {}["missing"]

    with pytest.raises(KeyError) as caught:
        mwu.solve(Broken())
    assert traceback.extract_tb(caught.tb)[-1].line == 'return {}["missing"]'


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ([1, 2], "not an Atom"),
        (None, "optional"),
        (mwu.Atom([1, 2, 3]), "shape (2,)"),
        (mwu.Atom({2: 1}), "resources are 0 to 1"),
        (mwu.Atom({0: 1}, "dear"), "cost must be a number"),
        (mwu.Atom({0: np.nan}), "nan"),
        (mwu.Atom({0: -1}), "SIGNED"),
    ],
)
def test_a_wrong_answer_is_named(answer, words):
    oracle = Each()
    oracle.respond = lambda *question: answer
    with pytest.raises((TypeError, mwu.Error), match=re.escape(words)):
        mwu.solve(oracle)


def test_a_file_is_a_plugin(tmp_path):
    def run(*words):
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)

    assert run("mwu", "new", "mine", "--python").returncode == 0
    assert "holds OPTIMUM" in run("make", "-C", "mine", "check").stdout
    (tmp_path / "a.ini").write_text("[problem]\nplugin = mine/mine.py\nfiles = mine/sample.txt")
    assert "1 of 1 solved" in run("mwu", "run", "a.ini").stdout
    assert mwu.solve(tmp_path / "mine/mine.py", tmp_path / "mine/sample.txt").status == "solved"
    assert run("mwu", "solve", "mine/mine.py", "a.ini").returncode == 2

    source = tmp_path / "mine/mine.py"
    source.write_text(source.read_text().replace("machine = int(", "print(1); machine = 1 / 0 + ("))
    done = run("mwu", "solve", source, "mine/sample.txt", "--json")
    reason = json.loads(done.stdout)["reason"]
    assert done.returncode == 1 and "ZeroDivisionError" in reason and "in respond" in reason
