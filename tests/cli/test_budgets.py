"""Limits on evaluations, and targets, from the experiment file and the flags to the results."""

import json

from sweeps import EA, NETWORK, outcomes, read_table, run, write_experiment

SEARCHES = ["ea", "fea", "sea", "one-plus-lambda", "ga", "brkga", "wea", "anneal", "swap", "auto"]


def test_every_search_keeps_to_its_evaluations_on_any_threads(tsslab, tmp_path):
    experiment = write_experiment(tmp_path / "e.yaml", algorithms=SEARCHES, budget={"evaluations": 200}, seeds=1)
    for threads in (1, 2):
        run(tsslab, experiment, tmp_path / f"{threads}.h5", "--threads", threads)
    runs = outcomes(tmp_path / "1.h5")
    assert [row["stop_reason"] for row in runs] == ["evaluations"] * len(SEARCHES)
    assert all(180 <= row["evaluations"] <= 200 for row in runs), [row["evaluations"] for row in runs]
    assert outcomes(tmp_path / "2.h5") == runs
    assert read_table(tmp_path / "1.h5", "traces")[-1]["evaluations"] == runs[-1]["evaluations"]


def test_a_networks_target_replaces_each_algorithms_own(tsslab, tmp_path):
    networks = [{**NETWORK, "target": [200, 1]}, {**NETWORK, "name": "plain"}]
    entry = {**EA, "start": "all", "budget": {"iterations": 2000, "target": 250}}
    run(
        tsslab, write_experiment(tmp_path / "e.yaml", networks=networks, algorithms=[entry], seeds=1), tmp_path / "r.h5"
    )
    reached, missed, own = outcomes(tmp_path / "r.h5")
    assert [row["stop_reason"] for row in (reached, missed, own)] == ["target", "iterations", "target"]
    assert reached["size"] <= 200 < reached["trace"][-2][1]
    assert own["size"] <= 250 < own["trace"][-2][1]


def test_solve_says_which_limit_ended_the_run(tsslab, tmp_path):
    ring = tmp_path / "ring.txt"
    ring.write_text("".join(f"{v} {(v + step) % 30}\n" for v in range(30) for step in (1, 7)))
    solve = ["solve", ring, "--algorithm", "ea", "--json"]
    assert "--target alone sets no time limit" in tsslab(*solve, "--target", 30).stderr
    done = tsslab(*solve, "--target", 1, "--evaluations", 50)
    assert "the target of 1 was not reached: the limit on evaluations ended the run" in done.stderr
    assert json.loads(done.stdout)["evaluations"] == 50
    assert "the default limit ended the run; --iterations raises it" in tsslab(*solve).stderr
