"""Ranks that fall silent: stopped on this machine, or cut off on three test hosts that talk TCP.

Some cases take half a minute of waiting. They are started with the module, and their tests come last.
"""

import contextlib
import os
import re
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from sweeps import (
    EA,
    NETWORK,
    Launch,
    children,
    counts,
    descendants,
    outcomes,
    read_table,
    run,
    send,
    wait_until,
    write_experiment,
)

slow = pytest.mark.skipif(not os.environ.get("TSSLAB_SLOW_TESTS"), reason="set TSSLAB_SLOW_TESTS=1")

HOST = socket.gethostname()
SILENCE = 1
GRACE = 30  # that a launch waits beyond SILENCE before it gives itself up
OPTIONS = ["--threads", 1, "--silence-seconds", SILENCE, "--checkpoint-seconds", 0.02]

# A job that keeps the launch open, without using a core, until a file appears. It looks longest, so rank 0 gets it.
GATE = {"type": "external", "name": "gate", "command": "./gate", "budget": {"seconds": 1000}}
GATE_SCRIPT = """#!/bin/sh
until [ -e "${0%/*}/open" ]; do sleep 0.1; done
seq -s ' ' 0 299
"""
# With one seed: a job for rank 0, and one of about half a second for each other rank.
SEARCHES = [{**EA, "type": name, "budget": {"iterations": 1_500_000}} for name in ("ea", "sea")]
GATED = {"algorithms": [GATE, *SEARCHES], "seeds": [1]}
# Large enough for each rank to load one.
THREE_NETWORKS = {"networks": [{**NETWORK, "name": f"ws{seed}", "seed": seed} for seed in range(3)]}


class Sweep(Launch):
    """A launch of three ranks in a folder of its own."""

    def __init__(self, tsslab, folder, keys, **settings):
        self.tsslab, self.folder, self.output = tsslab, folder, folder / "r.h5"
        (folder / "gate").write_text(GATE_SCRIPT)
        (folder / "gate").chmod(0o755)
        experiment = write_experiment(folder / "e.yaml", **keys)
        options = [*OPTIONS, "--launch-log", folder / "events"]
        super().__init__(tsslab, experiment, self.output, *options, **{"ranks": 3} | settings)

    @property
    def events(self):
        return (self.folder / "events").read_text().splitlines()

    def open_gate(self):
        (self.folder / "open").touch()

    def wait_for(self, text):
        wait_until(lambda: text in self.log or self.process.poll() is not None)
        assert text in self.log

    def wait_for_checkpoints(self, count):
        wait_until(lambda: len(list(self.folder.glob("r.h5.checkpoints/*.checkpoint"))) >= count)

    def signal(self, rank, number):
        os.kill(self.pid(rank), number)

    def set_link(self, host, state):
        """The switch is in the network namespace of the test hosts' first process."""
        [first] = children(self.process.pid)
        ip = shutil.which("ip", path=os.environ["PATH"] + ":/usr/sbin:/sbin")
        subprocess.run(["nsenter", f"--target={first}", "--net", ip, "link", "set", host, state], check=True)

    def check_results(self, expected):
        assert outcomes(self.output) == expected, self.log
        assert list(self.folder.glob("r.h5*")) == [self.output]


@pytest.fixture(scope="module")
def alone(tsslab, tmp_path_factory):
    """Gives the outcomes of an experiment on one rank."""
    known = {}

    def outcomes_of(keys):
        if repr(keys) not in known:
            with Sweep(tsslab, tmp_path_factory.mktemp("alone"), keys, ranks=1) as sweep:
                sweep.open_gate()
                assert sweep.wait() == 0, sweep.log
            known[repr(keys)] = outcomes(sweep.output)
        return known[repr(keys)]

    return outcomes_of


@pytest.fixture(scope="module")
def fault(tsslab, root, tmp_path_factory):
    """Gives the settings of a launch with a fault of tests/hosts/faults.cpp."""
    if "Open MPI" not in tsslab("--version").stdout:
        pytest.skip("the faults and the test hosts are made for Open MPI")
    library = tmp_path_factory.mktemp("faults") / "faults.so"
    source = root / "tests" / "hosts" / "faults.cpp"
    subprocess.run([os.environ.get("CXX", "c++"), "-std=c++17", "-shared", "-fPIC", source, "-o", library], check=True)
    return lambda call, where: {"before": ["env", f"LD_PRELOAD={library}", f"FAULT_{call}={where}"]}


@pytest.fixture(scope="module")
def hosts(root):
    """The settings of a launch on the test hosts."""
    script = root / "tests" / "hosts" / "with-test-hosts"
    trial = subprocess.run([script, "true"], capture_output=True, text=True, check=False)
    if trial.returncode == 77:
        pytest.skip(trial.stderr.strip())
    assert trial.returncode == 0, trial.stderr
    return {"around": [script]}


@pytest.fixture(scope="module", autouse=True)
def long_waits(tsslab, tmp_path_factory, fault):
    faults = {
        "never starts": fault("before_init", "1 0"),
        "never ends": fault("finalize", "1 0"),
        "lost coordinator": fault("pwrite", "0 0 .journal"),
        "hung disk": fault("pwrite", f"0 {SILENCE + GRACE + 3} .journal"),
    }
    with contextlib.ExitStack() as stack:
        yield {
            name: stack.enter_context(Sweep(tsslab, tmp_path_factory.mktemp("long"), {}, ranks=2, **settings))
            for name, settings in faults.items()
        }


def test_three_hosts_give_the_sets_of_one_rank(tsslab, tmp_path, hosts, alone):
    with Sweep(tsslab, tmp_path, THREE_NETWORKS, **hosts) as sweep:
        assert sweep.wait() == 0, sweep.log
    sweep.check_results(alone(THREE_NETWORKS))
    assert read_table(sweep.output, "provenance")[0]["hosts"] == "h0,h1,h2"
    assert sweep.events == ["started", "ended 0"]


@slow
def test_a_delay_of_50_ms_is_not_silence(tsslab, tmp_path, hosts, alone):
    keys = THREE_NETWORKS | {"algorithms": SEARCHES, "seeds": [1, 2]}
    with Sweep(tsslab, tmp_path, keys, env={"DELAY_MS": "50"}, **hosts) as sweep:
        assert sweep.wait() == 0, sweep.log
    sweep.check_results(alone(keys))
    assert {row["rank"] for row in read_table(sweep.output, "runs")} == {0, 1, 2}
    assert sweep.events == ["started", "ended 0"]


def test_a_host_that_is_cut_off_loses_its_job(tsslab, tmp_path, hosts, alone):
    """The lost rank goes on computing, and still reaches the disk."""
    with Sweep(tsslab, tmp_path, GATED, **hosts) as sweep:
        sweep.wait_for_checkpoints(2)
        sweep.set_link("h2", "down")
        processes = descendants(sweep.process.pid)
        sweep.open_gate()
        # mpirun would wait for the lost host for ever.
        assert sweep.wait() in (0, 128 + signal.SIGKILL), sweep.log
    assert "rank 2 on h2 has been silent for 1.0 s" in sweep.log
    assert sweep.events[-2:] == ["silent rank 2 on h2", "aborted 0"]
    sweep.check_results(alone(GATED))
    runs = read_table(sweep.output, "runs")
    assert sum(row["resumed"] for row in runs) == 1
    assert all(row["rank"] != 2 for row in runs)
    assert not any(Path(f"/proc/{pid}").exists() for pid in processes)


def test_a_rank_that_is_stopped_and_continued_doubles_nothing(tsslab, tmp_path, hosts, alone):
    with Sweep(tsslab, tmp_path, GATED, **hosts) as sweep:
        sweep.wait_for_checkpoints(2)
        sweep.signal(2, signal.SIGSTOP)
        sweep.wait_for("rank 2 on h2 has been silent")
        sweep.signal(2, signal.SIGCONT)
        sweep.wait_for("rank 2 on h2 is back")
        sweep.open_gate()
        assert sweep.wait() == 0, sweep.log
    sweep.check_results(alone(GATED))
    assert sum(row["resumed"] for row in read_table(sweep.output, "runs")) == 1
    assert sweep.events[-1] == "ended 0"


def test_a_late_result_is_dropped_and_its_rank_works_again(tsslab, tmp_path, hosts, alone):
    """The job ends behind the cut link. No other rank is free, so its own rank runs it again."""
    keys = {"algorithms": [GATE, {**GATE, "name": "second", "budget": {"seconds": 999}}, SEARCHES[0]], "seeds": [1]}
    with Sweep(tsslab, tmp_path, keys, **hosts) as sweep:
        sweep.wait_for_checkpoints(1)
        sweep.set_link("h2", "down")
        sweep.wait_for("rank 2 on h2 has been silent")
        sweep.set_link("h2", "up")
        wait_until(lambda: counts(tsslab, sweep.output)["done"] == 1, pause=0.1)
        sweep.open_gate()
        assert sweep.wait() == 0, sweep.log
    sweep.check_results(alone(keys))
    assert [(row["rank"], row["resumed"]) for row in read_table(sweep.output, "runs")][2] == (2, 1)


@slow
def test_workers_that_are_cut_off_do_not_end_a_launch_that_goes_on(tsslab, tmp_path, hosts, alone):
    with Sweep(tsslab, tmp_path, GATED, **hosts) as sweep:
        sweep.wait_for_checkpoints(2)
        sweep.set_link("h0", "down")
        time.sleep(SILENCE + GRACE + 5)
        sweep.set_link("h0", "up")
        for rank in (1, 2):
            sweep.wait_for(f"rank {rank} on h{rank} is cut off from rank 0 on h0")
        wait_until(lambda: counts(tsslab, sweep.output)["done"] == 2, pause=0.5)
        sweep.open_gate()
        assert sweep.wait() in (0, 128 + signal.SIGKILL), sweep.log
    assert "aborted 3" not in sweep.events
    sweep.check_results(alone(GATED))


def test_a_rank_that_wakes_does_not_set_a_checkpoint_back(tsslab, tmp_path):
    """Rank 2 has taken over from rank 1. That wakes while the others are stopped, so no message tells it."""
    search = {**EA, "budget": {"seconds": 500}}
    with Sweep(tsslab, tmp_path, {"algorithms": [GATE, search], "seeds": [1]}) as sweep:
        sweep.wait_for_checkpoints(1)
        [file] = tmp_path.glob("r.h5.checkpoints/*.checkpoint")
        sweep.signal(1, signal.SIGSTOP)
        sweep.wait_for("has been silent")
        left_by_rank_1 = file.read_bytes()
        wait_until(lambda: file.read_bytes() != left_by_rank_1)
        others = [sweep.pid(0), sweep.pid(2), *descendants(sweep.pid(2))]
        send(others, signal.SIGSTOP)
        time.sleep(0.2)
        saved_by_rank_2 = file.read_bytes()
        sweep.signal(1, signal.SIGCONT)
        time.sleep(0.5)
        assert file.read_bytes() == saved_by_rank_2
        send(others, signal.SIGCONT)
        sweep.wait_for("is back")
        sweep.signal(0, signal.SIGUSR1)
        assert sweep.wait() == 3, sweep.log


@pytest.mark.parametrize(
    ("call", "where", "name"),
    [("pwrite", "1 0 .scratch", f"rank 1 on {HOST}"), ("after_init", "1 0", "rank 1 on a host that has never")],
    ids=["while loading", "before its first word"],
)
def test_the_launch_ends_without_a_rank_that_stops(tsslab, tmp_path, fault, alone, call, where, name):
    with Sweep(tsslab, tmp_path, THREE_NETWORKS, **fault(call, where)) as sweep:
        assert sweep.wait() == 0, sweep.log
    assert re.search(f"{name}.* has been silent.*{name}.* does not answer", sweep.log, re.DOTALL)
    assert outcomes(sweep.output) == alone(THREE_NETWORKS)
    assert read_table(sweep.output, "provenance")[0]["hosts"] == HOST


def test_half_a_message_does_not_hold_up_rank_0(tsslab, tmp_path, hosts, fault):
    """Over TCP, the rest of a long message is sent only when the receiver asks for it."""
    large = {**NETWORK, "generator": {**NETWORK["generator"], "n": 200_000}}
    keys = {"networks": [large], "algorithms": [{**EA, "start": "all"}], "budget": {"iterations": 1}, "seeds": [1, 2]}
    with Sweep(tsslab, tmp_path, keys, ranks=2, **hosts, **fault("long_send", "1 0")) as sweep:
        assert sweep.wait() == 0, sweep.log
    assert "rank 1 on h1 has been silent" in sweep.log
    assert [(row["status"], row["rank"]) for row in read_table(sweep.output, "runs")] == [("done", 0)] * 2


def test_a_rank_that_was_silent_at_the_start_joins_later(tsslab, tmp_path, fault):
    keys = {"algorithms": [GATE, {"type": "static-greedy"}], "seeds": [1]}
    with Sweep(tsslab, tmp_path, keys, ranks=2, **fault("after_init", "1 0")) as sweep:
        sweep.wait_for("has been silent")
        sweep.signal(1, signal.SIGCONT)
        wait_until(lambda: counts(tsslab, sweep.output)["done"] == 1, pause=0.1)
        sweep.open_gate()
        assert sweep.wait() == 0, sweep.log
    assert [row["rank"] for row in read_table(sweep.output, "runs")] == [0, 1]


def test_idle_ranks_that_stop_do_not_keep_the_launch(tsslab, tmp_path):
    """One is known to be silent by the end, and the other stops just before it."""
    with Sweep(tsslab, tmp_path, {"algorithms": [GATE], "seeds": [1]}) as sweep:
        sweep.wait_for("done before")
        sweep.signal(1, signal.SIGSTOP)
        sweep.wait_for(f"rank 1 on {HOST} has been silent")
        sweep.signal(2, signal.SIGSTOP)
        sweep.open_gate()
        assert sweep.wait() == 0, sweep.log
    assert f"ranks 1, 2 on {HOST} do not answer" in sweep.log


def test_a_team_goes_on_without_a_silent_member(tsslab, tmp_path):
    team = {"type": "auto", "cooperate": True, "budget": {"seconds": 1}}
    with Sweep(tsslab, tmp_path, {"algorithms": [team], "seeds": [1, 2]}, ranks=2) as sweep:
        sweep.wait_for_checkpoints(2)
        sweep.signal(1, signal.SIGSTOP)
        assert sweep.wait() == 0, sweep.log
    tsslab("verify", sweep.output)
    taken_over = read_table(sweep.output, "runs")[1]
    assert (taken_over["rank"], taken_over["resumed"]) == (0, 1)
    assert taken_over["messages_sent"] > 0
    assert taken_over["size"] <= read_table(sweep.output, "runs")[0]["size"]


def test_a_slow_load_a_long_job_and_a_stopped_coordinator_are_not_silence(tsslab, tmp_path, fault):
    keys = THREE_NETWORKS | {"algorithms": [GATE], "seeds": [1]}
    with Sweep(tsslab, tmp_path, keys, **fault("pwrite", f"1 {2 * SILENCE} .scratch")) as sweep:
        sweep.wait_for("done before")
        # As when a scheduler suspends the job, and wakes rank 0 first.
        ranks = [sweep.pid(rank) for rank in range(3)]
        send(ranks, signal.SIGSTOP)
        time.sleep(2 * SILENCE)
        for pid in ranks:
            send([pid], signal.SIGCONT)
            time.sleep(0.1 * SILENCE)
        sweep.open_gate()
        assert sweep.wait() == 0, sweep.log
    assert "held up at pwrite" in sweep.log
    assert sweep.events == ["started", "ended 0"]


@pytest.mark.parametrize("text", ["0", "0.01", "-5", "", "soon", "5s", "nan", "inf"])
def test_a_bad_number_of_seconds_is_refused(tsslab, tmp_path, text):
    log = run(tsslab, write_experiment(tmp_path / "e.yaml"), tmp_path / "r.h5", "--silence-seconds", text, status=2)
    assert "--silence-seconds" in log
    assert not list(tmp_path.glob("r.h5*"))


def test_a_rank_that_never_starts_ends_the_launch(long_waits):
    sweep = long_waits["never starts"]
    assert sweep.wait() in (1, -signal.SIGKILL), sweep.log  # Open MPI 5's mpirun hangs, and is killed
    assert sweep.log.count("some rank has still not started") == 1
    assert sweep.events == ["aborted 1"]


def test_a_rank_that_stops_after_its_last_word_does_not_keep_the_launch(long_waits, alone):
    sweep = long_waits["never ends"]
    sweep.wait()
    assert sweep.events == ["started", "ended 0", "aborted 0"]
    sweep.check_results(alone({}))


def test_the_workers_end_a_launch_that_has_lost_rank_0(tsslab, long_waits, alone):
    sweep = long_waits["lost coordinator"]
    assert sweep.wait() == 3, sweep.log
    assert f"rank 0 on {HOST} has been silent" in sweep.log
    assert sweep.events[:3] == ["started", f"silent rank 0 on {HOST}", "aborted 3"]
    run(tsslab, sweep.folder / "e.yaml", sweep.output)
    sweep.check_results(alone({}))


def test_a_hung_disk_on_rank_0_is_not_silence(long_waits, alone):
    sweep = long_waits["hung disk"]
    assert sweep.wait() == 0, sweep.log
    assert "held up at pwrite" in sweep.log
    assert "cut off" not in sweep.log
    assert sweep.events == ["started", "ended 0"]
    sweep.check_results(alone({}))
