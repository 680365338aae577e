"""The child of a `type: python` job, with this test as its parent."""

import json
import signal
import subprocess

import networkx as nx
import pytest
from tsslab import Problem

SCRIPT = """
def shrink(problem, run, drop):
    print("not for the parent")
    for iteration in run:
        problem.spread([0])
        run.offer(range(max(1, 5 - drop * iteration)))

def miss(problem, run):
    return []

def fail(problem, run):
    import absent_module
"""


@pytest.fixture
def start(program, tmp_path):
    (tmp_path / "mine.py").write_text(SCRIPT)
    (tmp_path / "instance").write_bytes(bytes(Problem(nx.path_graph(5))._built.instance))

    def start(function, *limits, **parameters):
        words = [f"--file={tmp_path}/mine.py", f"--function={function}", f"--instance={tmp_path}/instance", *limits]
        words += [
            "--required=5",
            "--seed=1",
            "--threads=1",
            "--trace-every=0",
            f"--parameters={json.dumps(parameters)}",
        ]
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        return subprocess.Popen([program.with_name("tsslab-python"), *words], text=True, **pipes)

    return start


def test_improvements_are_sent_with_their_counts(start):
    child = start("shrink", "--iterations=2", drop=4)
    out, err = child.communicate("\n")
    lines = "/".join(line.strip().removeprefix("#tsslab ") for line in out.splitlines())
    assert lines == "ready/counts 1 1/0 1 2 3 4/counts 2 2/0/counts 2 2/0/done"
    assert (child.returncode, err) == (0, "not for the parent\n")
    assert start("miss").communicate("\n")[0].endswith("counts 0 0\n\n#tsslab done\n")


def test_sigterm_ends_the_budget(start):
    child = start("shrink", "--seconds=600", drop=0)
    assert child.stdout.readline() == "#tsslab ready\n"
    child.send_signal(signal.SIGTERM)
    assert child.communicate("\n", timeout=60)[0].endswith("#tsslab done\n")
    assert child.returncode == 0


@pytest.mark.parametrize(("function", "message"), [("fail", "set TSSLAB_PYTHON"), ("shrnk", "did you mean 'shrink'")])
def test_a_failure_shows_only_the_users_frames(start, function, message):
    child = start(function)
    err = child.communicate("\n")[1]
    assert child.returncode == 1
    assert message in err
    assert "child.py" not in err
