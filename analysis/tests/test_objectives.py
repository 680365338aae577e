"""Runs that minimise a cost, or maximise a spread or a value."""

import json

import h5py
import numpy as np
import pytest
import tsslab
from synthetic import Cell, Network, amend, write_results
from tsslab.report.contents import contents_of
from tsslab.report.options import Options

FINALS = {"low": [10, 11, 12, 13, 14], "high": [20, 21, 22, 23, 24]}


def write(path, objectives, bound, scale=1, **options):
    """Every set has the size 3. Each trace starts at the worst value, and has its final one from the third point."""
    cells = [Cell(network, name, [3] * 5) for network in objectives for name in FINALS]
    write_results(path, cells, networks={network: Network(30, instance="same") for network in objectives}, **options)
    kinds = np.repeat(list(objectives.values()), 10)
    finals = np.tile(np.concatenate(list(FINALS.values())), len(objectives)) * scale
    best = np.repeat(finals[:, None], 5, axis=1).astype(float)
    best[:, :2] = np.where(kinds == "cost", 99, 1)[:, None]
    best[kinds == "size"] = -1
    runs = {key: np.where(kinds == key, finals, -1.0) for key in ("cost", "value")}
    runs |= {"activated": np.where(kinds == "spread", finals, 8).astype(int), "bound": np.full(len(kinds), bound)}
    goals = ["" if kind == "size" else f"goal of {network}" for network, kind in objectives.items()]
    amend(
        path, runs=runs, traces={"best": best.ravel()}, networks={"objective": list(objectives.values()), "goal": goals}
    )
    with h5py.File(path, "r+") as root:
        root.attrs["format_version"] = 2
    return path


@pytest.mark.parametrize("objective", ["spread", "value"])
def test_larger_is_better(report, tmp_path, objective):
    outcome = report(write(tmp_path / "results.h5", {"a": objective}, 30.0), "--export-ioh")
    (test,) = outcome.table("wilcoxon")
    assert (test["measure"], test["verdict"], test["a12"]) == (objective, "significantly larger", "0.0")
    assert "**22.0" in outcome.text("summary.md")
    row = outcome.table("statistics")[1]
    assert [row[key] for key in ("best", "worst", "bound_kind", "gap_best")] == ["24", "20", "upper bound", "6"]
    rows = [row for row in outcome.table("time_to_target") if row["algorithm"] == "high"]
    assert [(row["target"], row["ert_iterations"]) for row in (rows[0], rows[-1])] == [
        ("10", "5000.0"),
        ("24", "45000.0"),
    ]
    assert all(json.loads(path.read_text())["maximization"] for path in outcome.folder.glob("ioh/*/*.json"))


def test_one_file_with_every_objective(report, tmp_path):
    path = write(tmp_path / "results.h5", {name: name for name in ("size", "cost", "spread")}, 24.0)
    networks = tsslab.load(path).networks
    assert (networks["best"].tolist(), networks["optimal"].tolist()) == ([3, 10, 24], [False, False, True])
    outcome = report(path)
    assert [row["measure"] for row in outcome.table("wilcoxon")] == ["size", "cost", "spread"]
    assert [row["mean_rank"] for row in outcome.table("ranks")] == ["1.5", "1.5"]


def test_costs_keep_their_decimals(report, tmp_path):
    row = report(write(tmp_path / "results.h5", {"a": "cost"}, 2.25, scale=0.25)).table("statistics")[0]
    assert [row[key] for key in ("best", "bound", "gap_best")] == ["2.5", "2.25", "0.25"]


def test_another_goal_is_another_network(tmp_path):
    paths = [write(tmp_path / f"{kind}.h5", {"a": kind}, 30.0) for kind in ("size", "spread")]
    results = tsslab.load(write_results(tmp_path / "old.h5", [Cell("b", "ea", [4])]), *paths)
    assert results.networks["best"].to_dict() == {"b": 4, "a": 3, "a@spread": 24}
    assert results.traces.groupby("run")["best"].last().tolist() == [4] + [3] * 10 + FINALS["low"] + FINALS["high"]


def test_spread_is_drawn_against_the_budget(tmp_path):
    swept = {f"n(max_seeds={k})": {"max_seeds": k} for k in (3, 5)}
    path = write(tmp_path / "results.h5", dict.fromkeys(swept, "spread"), 30.0, swept=swept)
    plots = {
        plot.kind: plot for section in contents_of(tsslab.load(path), Options()).sections for plot in section.plots
    }
    with plots["sweep"].drawn() as figure:
        assert figure.axes[0].get_ylabel() == "Mean spread"
        assert [list(line.get_ydata()) for line in figure.axes[1].lines] == [[-10, -10], [0, 0]]
    with plots["convergence-time"].drawn() as figure:
        assert figure.axes[1].get_ylim()[1] == 23.6
        assert [line.get_ydata()[-1] for line in figure.axes[1].lines[::2]] == [12, 22]
