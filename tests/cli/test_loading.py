"""Loading and generating networks on all ranks."""

import os
import signal

import pytest
from sweeps import NETWORK, Launch, outcomes, read_table, run, wait_until, write_experiment

LARGE = {**NETWORK, "name": "large", "generator": {"type": "barabasi-albert", "n": 10**6, "m": 6}}


def ring(vertices):
    return "".join(f"{v} {(v + 1) % vertices}\n" for v in range(vertices))


def test_any_number_of_ranks_loads_the_same_matrix(tsslab, tmp_path):
    """Two of the files have the same content, and so the same jobs."""
    for name, vertices in {"a": 40, "b": 70, "c": 40}.items():
        (tmp_path / f"{name}.txt").write_text(ring(vertices))
    files = [{"file": f"{name}.txt", "thresholds": {"type": "fraction", "value": [0.5, 1]}} for name in "abc"]
    networks = [{**NETWORK, "seed": list(range(12)), "coverage": [0.5, 1]}, *files]
    experiment = write_experiment(tmp_path / "e.yaml", networks=networks, seeds=[1])
    run(tsslab, experiment, tmp_path / "1.h5")
    assert "60 of 60 jobs done" in run(tsslab, experiment, tmp_path / "3.h5", ranks=3)
    assert outcomes(tmp_path / "3.h5") == outcomes(tmp_path / "1.h5")
    assert read_table(tmp_path / "3.h5", "networks") == read_table(tmp_path / "1.h5", "networks")
    tsslab("verify", tmp_path / "3.h5")
    assert [path.name for path in tmp_path.glob("3.h5*")] == ["3.h5"]


@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGKILL])
def test_jobs_run_and_are_kept_while_a_network_is_generated(tsslab, tmp_path, number):
    experiment = write_experiment(tmp_path / "e.yaml", networks=[LARGE, NETWORK], algorithms=["ea"], seeds=[1])
    output, journal = tmp_path / "r.h5", tmp_path / "r.h5.journal"
    with Launch(tsslab, experiment, output, "--threads", 1, ranks=2) as launch:
        wait_until(lambda: journal.exists() and b"iterations" in journal.read_bytes())
        os.kill(launch.pid(0), number)
        assert launch.wait() != 0
    assert "done before" not in launch.log
    assert "1 job, 1 done before" in run(tsslab, write_experiment(experiment, algorithms=["ea"], seeds=[1]), output)
    tsslab("verify", output)


@pytest.mark.parametrize(
    ("network", "message"),
    [
        ({"file": "long.dltm"}, "long.dltm:200001"),
        ({**LARGE, "activate": 10**6 + 1}, "cannot be activated"),
        (
            {**LARGE, "generator": {**LARGE["generator"], "n": 50_000}, "weights": {"type": "constant", "value": 1e17}},
            "exceed 4.6e18",
        ),
    ],
)
def test_no_job_starts_before_a_slow_fault_is_found(tsslab, tmp_path, network, message):
    (tmp_path / "long.dltm").write_text("".join(f"a {v} 1\n" for v in range(200_000)) + "i 0 1 heavy\n")
    experiment = write_experiment(tmp_path / "e.yaml", networks=[NETWORK, network])
    log = run(tsslab, experiment, tmp_path / "r.h5", ranks=2, status=2)
    assert log.count(message) == 1
    assert not list(tmp_path.glob("r.h5*"))


@pytest.mark.parametrize("elsewhere", ["missing", "stale"])
def test_rank_0_loads_the_files_that_other_nodes_do_not_see(tsslab, tmp_path, elsewhere):
    for folder, vertices in {"own": 30, "stale": 20}.items():
        (tmp_path / folder).mkdir()
        for more in range(3):
            (tmp_path / folder / f"{more}.txt").write_text(ring(vertices + more))
    networks = [{"file": f"${{LOCAL}}/{more}.txt"} for more in range(3)]
    choose = 'export LOCAL="$0"; [ "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}" = 0 ] || LOCAL="$1"; shift; exec "$@"'
    experiment = write_experiment(tmp_path / "e.yaml", networks=networks)
    run(
        tsslab,
        experiment,
        tmp_path / "r.h5",
        ranks=2,
        before=["sh", "-c", choose, tmp_path / "own", tmp_path / elsewhere],
    )
    assert [row["vertices"] for row in read_table(tmp_path / "r.h5", "networks")] == [30, 31, 32]
