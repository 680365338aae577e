"""`cooperate: true`: the seeds of `auto` on one network trade sets."""

import csv
import subprocess

import h5py
import pytest
from sweeps import EA, NETWORK, Launch, counts, read_table, run, wait_until, write_experiment

LARGE = {**NETWORK, "generator": {**NETWORK["generator"], "n": 2000}}


def team(path, budget, seeds=(1, 2), others=(), **keys):
    algorithms = [{"type": "auto", "cooperate": True, "budget": budget}, *others]
    return write_experiment(path, **{"networks": [LARGE], "algorithms": algorithms, "seeds": list(seeds)} | keys)


@pytest.mark.parametrize("goal", [{}, {"coverage": None, "max_seeds": 100}])
def test_two_ranks_trade_sets(tsslab, tmp_path, goal):
    experiment, output = team(tmp_path / "e.yaml", {"seconds": 0.6}, range(1, 7), **goal), tmp_path / "r.h5"
    experiment.write_text(experiment.read_text().replace('"coverage": null,', ""))
    run(tsslab, experiment, output, "--threads", 1, ranks=2)
    tsslab("verify", output)
    runs = read_table(output, "runs")
    assert {row["rank"] for row in runs} == {0, 1}
    assert all(row["bytes_sent"] > row["messages_sent"] > 0 for row in runs)
    assert any(row["sets_received"] > 0 for row in runs)
    assert [row["cooperative"] for row in read_table(output, "algorithms")] == [1]


def test_a_later_seed_gets_the_set_of_an_earlier_launch_and_no_other_networks(tsslab, tmp_path):
    networks, output = [{**NETWORK, "name": "small"}, LARGE], tmp_path / "r.h5"
    for seeds in ([1], range(1, 7)):
        experiment = team(tmp_path / "e.yaml", {"iterations": 500}, seeds, networks=networks)
        run(tsslab, experiment, output, "--threads", 1)
    runs = read_table(output, "runs")
    for first, *later in (runs[:6], runs[6:]):
        assert first["sets_received"] == 0
        assert all(row["size"] <= first["size"] for row in later)
    assert any(row["sets_received"] > 0 for row in runs[7:])


def test_the_team_goes_on_after_a_kill(tsslab, tmp_path):
    experiment, output = team(tmp_path / "e.yaml", {"seconds": 3}), tmp_path / "r.h5"
    with Launch(tsslab, experiment, output, "--threads", 1, "--checkpoint-seconds", 0.1, ranks=2):
        wait_until(lambda: len(list(tmp_path.glob("r.h5.checkpoints/*.checkpoint"))) == 2)
    assert counts(tsslab, output)["done"] == 0
    run(tsslab, experiment, output, "--threads", 1, ranks=2)
    tsslab("verify", output)
    assert all(row["resumed"] == 1 and row["messages_sent"] > 0 for row in read_table(output, "runs"))


def test_the_report_tests_no_cooperating_runs(tsslab, tmp_path):
    others = [EA, {**EA, "type": "fea"}]
    experiment = team(tmp_path / "e.yaml", {"iterations": 20}, range(1, 6), others, networks=[NETWORK])
    run(tsslab, experiment, tmp_path / "r.h5")
    report = [tsslab.path.with_name("tsslab-report"), tmp_path / "r.h5", "-o", tmp_path / "report", "--tables-only"]

    def table(name):
        with (tmp_path / "report" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    subprocess.run(report, check=True)
    assert [(row["algorithm"], row["baseline"]) for row in table("wilcoxon")] == [("fea", "ea")]
    assert len(table("pairwise")) == 1
    assert "auto cooperated" in (tmp_path / "report" / "index.html").read_text(encoding="utf-8")

    with h5py.File(tmp_path / "r.h5") as file:
        assert file["algorithms/cooperative"][:].tolist() == [1, 0, 0]


def test_solve_says_that_it_has_no_partners(tsslab, tmp_path):
    (tmp_path / "ring.txt").write_text("a b\nb c\nc a\n")
    assert "no partners" in tsslab("solve", tmp_path / "ring.txt", "--set", "cooperate=true").stderr
