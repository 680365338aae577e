"""`tsslab.solve`, with built-in algorithms and with functions."""

import json
import random
import re
import signal
import subprocess
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import tsslab
from matplotlib import pyplot
from tsslab import AlgorithmError, InputError, Problem, solve


def search(problem, run, drop):
    draw, best = random.Random(run.seed), list(range(problem.vertex_count))
    for _ in run:
        fewer = draw.sample(best, len(best) - drop)
        if problem.spread(fewer) >= problem.required:
            best = fewer
            run.offer(best)
    return best


def test_the_answer_has_the_graphs_own_nodes(grid):
    answer = solve(grid, thresholds=2, iterations=20)
    active = set(answer.target_set)
    assert active <= set(grid)
    assert answer.lower_bound <= answer.size == len(active) == answer.trace["size"].iloc[-1]
    while fresh := {v for v in grid if len(active & set(grid[v])) >= 2} - active:
        active |= fresh
    assert len(active) == answer.activated == 64
    assert solve(nx.star_graph(4), "exact").optimal


def test_the_options_and_the_answer_are_those_of_the_command(program, tmp_path):
    nx.write_edgelist(nx.gnm_random_graph(60, 200, 1), tmp_path / "g.txt", delimiter=";", data=False)
    options = {"weights": "uniform:1:9", "thresholds": "uniform:0.3:0.9", "instance_seed": 4, "coverage": 0.8}
    options |= {"algorithm": "ea", "evaluations": 300, "seed": 5, "delimiter": ";"}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    command = [program, "solve", tmp_path / "g.txt", "--json", "--set", "prune=true", *flags]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    answer = solve(tmp_path / "g.txt", prune=True, **options)
    del printed["seconds"]
    assert {name: getattr(answer, name) for name in printed} == printed


def test_a_function_is_seeded_counted_and_traced(grid):
    problem = Problem(grid, coverage=0.75)
    first, same, other = (solve(problem, algorithm=search, drop=2, iterations=200, seed=seed) for seed in (1, 1, 2))
    assert first.target_set == same.target_set != other.target_set
    assert (first.algorithm, first.iterations, first.evaluations) == ("search", 200, 200)
    assert first.trace[["iteration", "size", "evaluations"]].iloc[0].tolist() == [1, 62, 1]
    assert problem.spread(first.vertices) == first.activated >= 48
    assert solve(problem, search, drop=30, iterations=1, prune=True).size < 34


@pytest.mark.parametrize(
    ("limit", "value", "iterations"),
    [("iterations", 7, 7), ("evaluations", 25, 5), ("stagnation", 4, 14), ("target", 60, 4)],
)
def test_the_loop_ends_with_each_limit(grid, limit, value, iterations):
    def function(problem, run):
        for iteration in run:
            problem.spread([]), problem.rounds([]), problem.spreads(np.ones((3, 64), bool))
            run.offer(range(min(iteration, 9) + 1, 64))

    answer = solve(grid, function, **{limit: value})
    assert (answer.stop_reason, answer.iterations, answer.evaluations) == (limit, iterations, 5 * iterations)
    assert solve(grid, search, drop=1, seconds=0.01).stop_reason == "seconds"


def test_offers_are_judged(grid):
    def function(problem, run, everything):
        run.offer([0])
        assert run.best is None
        return list(range(64)) * 2 if everything else None

    answer = solve(grid, function, everything=True)
    assert (answer.size, answer.notes[-1]) == (64, "infeasible offers ignored: 1")
    with pytest.raises(AlgorithmError, match="no feasible set; the best activates 1 of the 64"):
        solve(grid, function, everything=False)


def test_a_start_is_completed_and_a_run_ends_with_its_call(grid):
    runs = []
    answer = solve(grid, lambda problem, run: runs.append(run), start_from=[(3, 3)])
    assert (3, 3) in answer.target_set
    assert sorted(runs[0].start) == answer.vertices
    assert solve(grid, "ea", start_from=answer.target_set, iterations=0).target_set == answer.target_set
    with pytest.raises(RuntimeError, match="this run has ended"):
        runs[0].offer([0])


def test_an_exception_passes_with_the_best_so_far(grid):
    def function(problem, run):
        run.offer(range(1, 64))
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine") as raised:
        solve(grid, function)
    assert raised.value.answer.size == 63


@pytest.mark.parametrize("options", [{"algorithm": "ea"}, {"algorithm": search, "drop": 1}])
def test_other_threads_run_and_ctrl_c_ends_the_search(grid, options):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    threading.Timer(0.3, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        solve(grid, seconds=60, **options)
    signal.signal(signal.SIGINT, previous)
    assert raised.value.answer.stop_reason == "interrupted"
    assert raised.value.answer.seconds < 60


def test_progress_is_shown_only_where_it_is_wanted(grid, capsys):
    solve(grid, "ea", seconds=0.6, progress=True)
    shown = capsys.readouterr().err
    assert "\rea  [#" in shown
    assert "size" in shown
    solve(grid, "ea", seconds=1.1)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "gredy"}, "did you mean 'greedy'"),
        ({"secnds": 1}, "did you mean 'seconds'"),
        ({"seconds": -1}, "'seconds' cannot be '-1'"),
        ({"algorithm": "ea", "start": "none"}, "'start' cannot be 'none'"),
        ({"seed": 1.5}, "seed cannot be 1.5"),
        ({"threads": 0}, "threads cannot be 0"),
        ({"weights": 2}, "where the Problem is made"),
        ({"start_from": [7]}, r"no node 7; its nodes are such as \(0, 0\)"),
        ({"start_from": "set.txt"}, "no list of nodes"),
        ({"algorithm": search}, "missing a required argument: 'drop'"),
        ({"algorithm": search, "dorp": 1}, "no option 'dorp'"),
    ],
)
def test_bad_options_are_named(grid, options, message):
    with pytest.raises(InputError, match=message):
        solve(Problem(grid), **options)


def test_an_answer_shows_and_plots_itself():
    answer = solve([("<hub>", leaf) for leaf in "abc"] + [("c", "d")], "ea", iterations=500, start_from=["<hub>"])
    assert repr(answer) == "<Answer of ea: size 1 (optimal), activates 5 of 5>"
    answer = solve(answer.problem, lambda problem, run: [0])
    assert "&lt;hub&gt;" in answer._repr_html_()
    assert [bar.get_height() for bar in answer.plot_cascade().patches] == [1, 3, 1]
    assert answer.plot_trace("iteration").lines[0].get_ydata()[-1] == 1
    pyplot.close("all")


def test_the_stub_lists_what_the_extension_has():
    from tsslab import _core

    stub = {}
    source = Path(tsslab.__file__).with_name("_core.pyi").read_text()
    exec(compile("from __future__ import annotations\n" + source, "stub", "exec"), stub)

    def names(owner):
        return {name for name in owner if not name.startswith("_")}

    assert names(vars(_core)) <= names(stub)
    for name in names(vars(_core)):
        if isinstance(stub[name], type):
            assert names(vars(stub[name])) == names(vars(getattr(_core, name)))


def test_solving_imports_no_heavy_library(program):
    script = (
        "import sys, tsslab; tsslab.solve([(1, 2)], 'greedy'); print({'pandas', 'h5py', 'scipy'} & set(sys.modules))"
    )
    done = subprocess.run(
        [program.with_name("tsslab-python"), "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout == "set()\n"


def test_the_manuals_examples_run():
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text()
    names = {}
    exec("".join(re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)), names)
    assert names["answer"].activated >= names["problem"].required == 58
