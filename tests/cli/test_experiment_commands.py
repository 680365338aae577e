"""instances, algorithms, schema and init, and the experiment files that are shipped."""

import csv
import json
import os
import resource
import subprocess
from pathlib import Path

import jsonschema
import pytest
import yaml

CONFIGS = Path(__file__).resolve().parents[2] / "configs"
SMALL = """
networks:
  - name: ../a b
    generator: {type: barabasi-albert, n: 50, m: 2}
    weights: {type: uniform, min: 0.1, max: 2}
    thresholds: {type: fraction, value: [0.5, 0.75]}
coverage: 0.75
algorithms: [greedy]
"""


def write(path, text):
    path.write_text(text)
    return path


def table(done):
    return list(csv.DictReader(done.stdout.splitlines(), delimiter="\t"))


@pytest.fixture(scope="module")
def validator(tsslab):
    schema = json.loads(tsslab("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def test_instances_writes_a_file_for_each_network_inside_the_folder(tsslab, tmp_path):
    rows = table(tsslab("instances", write(tmp_path / "e.yaml", SMALL), "-o", tmp_path / "out"))
    names = ["a_b_thresholds.value=0.5.dltm", "a_b_thresholds.value=0.75.dltm"]
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == names
    assert [(Path(row["file"]).name, row["vertices"], row["arcs"], row["required"]) for row in rows] == [
        (name, "50", "192", "38") for name in names
    ]


def test_a_written_instance_reads_back_as_itself_and_is_never_overwritten(tsslab, tmp_path):
    first = Path(table(tsslab("instances", write(tmp_path / "e.yaml", SMALL), "-o", tmp_path))[0]["file"])
    again = write(tmp_path / "again.yaml", f"networks: [{first.name}]\nalgorithms: [greedy]")
    tsslab("instances", again, "-o", tmp_path / "out")
    assert (tmp_path / "out" / first.name).read_text() == first.read_text()
    assert "would be overwritten" in tsslab("instances", again, "-o", tmp_path, status=2).stderr


def test_instances_fails_when_it_cannot_write(tsslab, tmp_path):
    experiment = write(tmp_path / "e.yaml", SMALL)
    assert "cannot write" in tsslab("instances", experiment, "-o", experiment / "out", status=1).stderr


@pytest.mark.parametrize(
    "text",
    [
        "[" * 2_000_000,
        "seeds: [" + "1," * 1_040_000 + "1]",
        SMALL + "seeds: {from: 1, to: 1e15}",
        SMALL.replace("n: 50", "n: 5e9"),
        SMALL.replace("n: 50, m: 2", "n: {from: 1, to: 1e5}, m: {from: 1, to: 1e5}"),
    ],
    ids=["nesting", "values", "seeds", "vertices", "sweeps"],
)
def test_a_file_past_a_limit_is_refused_within_a_gigabyte(tsslab, tmp_path, text):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    done = tsslab("instances", write(tmp_path / "e.yaml", text), "-o", tmp_path / "out", status=2, preexec_fn=cap)
    assert "e.yaml:" in done.stderr
    assert not (tmp_path / "out").exists()


def test_algorithms_lists_parameters_with_their_ranges(tsslab):
    sections = {text.split(":")[0]: text for text in tsslab("algorithms").stdout.split("\n\n")}
    assert {"greedy", "static-greedy", "ea", "fea", "sea"} <= set(sections)
    assert "a number in (0, 1); default" in sections["sea"]
    assert "Deterministic" in sections["greedy"]


def test_the_shipped_schema_is_current(tsslab):
    assert (CONFIGS / "experiment.schema.json").read_text() == tsslab("schema").stdout, "run scripts/regenerate"


@pytest.mark.parametrize(
    "change",
    [
        {"coverge": 0.5},
        {"coverage": 1.5},
        {"seeds": {"from": 1}},
        {"budget": {"iterations": "many"}},
        {"algorithms": ["gredy"]},
        {"algorithms": [{"type": "fea", "beta": [2, 1]}]},
        {"algorithms": [{"type": "ea", "beta": 2}]},
        {"networks": [{"name": "sourceless"}]},
        {"networks": [{"generator": {"type": "barabasi-albert", "n": 9}}]},
    ],
    ids=str,
)
def test_the_schema_refuses_what_the_program_refuses(tsslab, validator, tmp_path, change):
    experiment = yaml.safe_load(SMALL)
    validator.validate(experiment)
    experiment.update(change)
    assert not validator.is_valid(experiment)
    tsslab("instances", write(tmp_path / "e.yaml", json.dumps(experiment)), "-o", tmp_path, status=2)


@pytest.mark.parametrize("config", sorted(CONFIGS.glob("*.yaml")), ids=lambda path: path.name)
def test_a_config_is_valid_and_says_how_to_get_its_files(tsslab, validator, tmp_path, config):
    validator.validate(yaml.safe_load(config.read_text()))
    (tmp_path / "configs").mkdir()
    for script in CONFIGS.glob("*.py"):
        write(tmp_path / "configs" / script.name, script.read_text())
    copy = write(tmp_path / "configs" / config.name, config.read_text())
    done = tsslab("instances", copy, "-o", tmp_path / "out", env={"TSSLAB_DATA": str(tmp_path / "none")}, status=None)
    if done.returncode != 0:
        assert done.returncode == 2
        for fault in done.stderr.splitlines():
            assert "does not exist" in fault
            assert "fetch-networks" in fault or "TSSLAB_DATA" in fault


def test_init_writes_an_experiment_that_works_and_overwrites_nothing(tsslab, tmp_path):
    folder = tmp_path / "new" / "study"
    tsslab("init", folder)
    assert (folder / "experiment.schema.json").read_text() == tsslab("schema").stdout
    assert sorted(os.listdir(folder / "jobs")) == sorted(os.listdir(CONFIGS.parent / "jobs"))
    assert os.access(folder / "jobs" / "submit", os.X_OK)
    settings = folder / "jobs" / "site.sh"
    program = subprocess.check_output(["/bin/sh", "-c", '. "$0"; printf %s "$TSSLAB"', settings], env={}, text=True)
    assert program == str(tsslab.path)
    assert len(table(tsslab("instances", folder / "experiment.yaml", "-o", tmp_path / "out"))) == 2

    write(settings, "mine")
    (folder / "experiment.yaml").unlink()
    assert "nothing was written" in tsslab("init", folder, status=2).stderr
    assert settings.read_text() == "mine"
    assert not (folder / "experiment.yaml").exists()
