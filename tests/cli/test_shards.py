"""`--shard`, `merge` and `status`."""

import shutil

import h5py
import pytest
from sweeps import EA, NETWORK, launch_of_each_job, outcomes, read_table, run, write_experiment

UNEVEN = {
    "networks": [NETWORK, {**NETWORK, "name": "large", "generator": {"type": "erdos-renyi", "n": 2000, "m": 8000}}],
    "seeds": {"from": 1, "to": 6},
    "algorithms": [{"type": "static-greedy"}, EA, {**EA, "name": "long", "budget": {"iterations": 2000}}],
}


def run_shards(tsslab, experiment, count, *options):
    paths = [experiment.with_name(f"{index}-of-{count}.h5") for index in range(count)]
    for index, path in enumerate(paths):
        run(tsslab, experiment, path, "--shard", f"{index}/{count}", "--threads", 1, *options)
    return paths


@pytest.fixture(scope="module")
def shards(tsslab, tmp_path_factory):
    return run_shards(tsslab, write_experiment(tmp_path_factory.mktemp("shards") / "e.yaml", **UNEVEN), 3)


def test_shards_are_even_and_merge_into_one_run(tsslab, shards, tmp_path):
    for shard in shards:
        assert [row["algorithm"] for row in outcomes(shard) if row["network"] == "large"].count("long") == 2
        tsslab("verify", shard)
    assert sum(len(outcomes(shard)) for shard in shards) == 26
    experiment, whole, merged = write_experiment(tmp_path / "e.yaml", **UNEVEN), tmp_path / "w.h5", tmp_path / "m.h5"
    run(tsslab, experiment, whole)
    tsslab("merge", "-o", merged, *reversed(shards), shards[0])
    assert outcomes(merged) == outcomes(whole)
    for table in ("networks", "algorithms", "pending"):
        assert read_table(merged, table) == read_table(whole, table)
    assert len(read_table(merged, "provenance")) == 3
    assert "26 runs verified" in tsslab("verify", merged).stdout
    assert "done before" not in run(tsslab, experiment, merged)


def test_more_shards_than_jobs(tsslab, tmp_path):
    paths = run_shards(tsslab, write_experiment(tmp_path / "e.yaml", seeds=[1]), 3)
    assert "2 of 2 jobs done" in tsslab("merge", "-o", tmp_path / "m.h5", *paths).stdout


def test_missing_shards_are_named_and_can_be_added_later(tsslab, shards, tmp_path):
    merged = tmp_path / "m.h5"
    assert "missing shards 0, 2 of 3" in tsslab("merge", "-o", merged, shards[1], status=1).stderr
    assert "missing shard 2 of 3" in tsslab("merge", "-o", merged, merged, shards[0], status=1).stderr
    assert "lacks shard 2 of 3" in tsslab("status", merged).stdout
    assert "26 of 26 jobs done" in tsslab("merge", "-o", merged, merged, shards[2]).stdout
    assert "absent.h5" in tsslab("merge", "-o", merged, tmp_path / "absent.h5", status=2).stderr


def test_conflicting_results_are_named_and_nothing_is_written(tsslab, shards, tmp_path):
    altered = shutil.copy(shards[0], tmp_path / "altered.h5")
    with h5py.File(altered, "r+") as file:
        file["runs/set_length"][0] -= 1
    message = tsslab("merge", "-o", tmp_path / "m.h5", *shards, altered, status=1).stderr
    assert message.count("conflict:") == 1
    assert all(str(part) in message for part in (outcomes(altered)[0]["job_id"], shards[0], altered))
    assert not list(tmp_path.glob("m.h5*"))


def test_another_trace_spacing_is_no_conflict(tsslab, tmp_path):
    for every in (7, 50):
        run(tsslab, write_experiment(tmp_path / "e.yaml", trace={"every": every}), tmp_path / f"{every}.h5")
    assert "5 of 5 jobs done" in tsslab("merge", "-o", tmp_path / "m.h5", tmp_path / "7.h5", tmp_path / "50.h5").stdout


def test_different_experiments_keep_their_labels_apart(tsslab, tmp_path):
    for iterations in (10, 20):
        experiment = write_experiment(tmp_path / "e.yaml", budget={"iterations": iterations}, seeds=[1])
        run(tsslab, experiment, tmp_path / f"{iterations}.h5")
    tsslab("merge", "-o", tmp_path / "m.h5", tmp_path / "10.h5", tmp_path / "20.h5")
    labels = [(row["algorithm"][:3], row["iterations"]) for row in outcomes(tmp_path / "m.h5")[1:]]
    assert labels == [("ea", 10), ("ea@", 20)]
    assert "1 run of earlier matrices kept" in tsslab("merge", "-o", tmp_path / "10.h5", tmp_path / "20.h5").stdout


def test_new_shards_reuse_what_the_old_ones_did(tsslab, shards, tmp_path):
    merged = tmp_path / "m.h5"
    tsslab("merge", "-o", merged, *shards)
    first = launch_of_each_job(merged)
    experiment = write_experiment(tmp_path / "e.yaml", **UNEVEN | {"seeds": {"from": 1, "to": 7}})
    paths = run_shards(tsslab, experiment, 2, "--reuse", merged)
    assert "30 of 30 jobs done" in tsslab("merge", "-o", tmp_path / "new.h5", *paths).stdout
    assert first.items() <= launch_of_each_job(tmp_path / "new.h5").items()
    tsslab("verify", tmp_path / "new.h5")
