"""Runs the commands and plans the YAML that the manual shows. docs/contributing.md gives the rules."""

import csv
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
STUDIES = ROOT / "docs" / "studies.md"
SHELL = ["bash", "-exo", "pipefail", "-c"]
NETWORK = "".join(f"{v} {(v + step) % 30}\n" for v in range(30) for step in (1, 7))
SHORT_EXPERIMENT = """
networks: [{name: wiki, generator: {type: barabasi-albert, n: 60, m: 2}}]
coverage: 0.75
budget: {iterations: 100}
seeds: {from: 1, to: 5}
algorithms: [static-greedy, ea, {type: fea, beta: [2.5, 3]}]
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def commands(page):
    return "".join(blocks(page, "sh"))


def shown_name(block):
    """A block whose first line is a comment with a file's name stands for that file."""
    named = re.match(r"# (\w+\.(py|yaml))\n", block)
    return named and named[1]


def python_session(page):
    return "".join(block for block in blocks(page, "python") if not shown_name(block))


def write_shown_files(page, folder):
    for text in blocks(page, "python") + blocks(page, "yaml"):
        if name := shown_name(text):
            (folder / name).write_text(text)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def by_name(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(scope="module")
def template(tsslab, tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    for name in ("build", "configs"):
        (folder / name).mkdir()
    for name in ("tsslab", "tsslab-report", "tsslab-tune"):
        (folder / "build" / name).symlink_to(tsslab.path.parent / name)
    # The real ones take minutes, or need published data. Another test checks them.
    for config in (ROOT / "configs").glob("*.yaml"):
        (folder / "configs" / config.name).write_text(SHORT_EXPERIMENT)
    (folder / "examples").symlink_to(ROOT / "examples")
    (folder / "experiment.yaml").write_text(SHORT_EXPERIMENT)
    (folder / "network.txt").write_text(NETWORK)
    tsslab("run", "experiment.yaml", "-o", "results.h5", cwd=folder)
    return folder


def output_of(words, page, template, folder):
    """Runs a command in a copy of the template that has the page's files."""
    shutil.copytree(template, folder, symlinks=True, dirs_exist_ok=True)
    write_shown_files(page, folder)
    done = subprocess.run(
        words,
        cwd=folder,
        env={**os.environ, "PATH": f"{folder / 'build'}:{os.environ['PATH']}", "MPLBACKEND": "agg"},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@by_name([page for page in PAGES if commands(page) and page != STUDIES])
def test_the_commands_run(page, template, tmp_path):
    output_of([*SHELL, commands(page)], page, template, tmp_path)


@by_name([page for page in PAGES if python_session(page)])
def test_the_python_examples_run(page, tsslab, template, tmp_path):
    assert output_of([tsslab.path.with_name("tsslab-python"), "-c", python_session(page)], page, template, tmp_path)


def test_the_studies_reach_their_tables_and_figure(template, tmp_path):
    output = output_of([*SHELL, commands(STUDIES)], STUDIES, template, tmp_path)
    for shown in blocks(STUDIES, "text"):
        assert shown in output
    assert r"network & Repair & MTS" in (tmp_path / "paper" / "comparison.tex").read_text()
    assert (tmp_path / "rewiring" / "figures" / "share-rewiring.pdf").read_bytes().startswith(b"%PDF")
    with (tmp_path / "chosen.csv").open(newline="") as file:
        chosen = list(csv.DictReader(file))
    assert list(chosen[0]) == ["vertex", "cost", "loss", "mean_loss", "name", "district"]
    assert all(row["name"] == f"Person {row['vertex'][1:]}" for row in chosen)
    assert sum(int(row["cost"]) for row in chosen) <= 3000


@by_name([page for page in PAGES if blocks(page, "yaml")])
def test_the_experiments_can_be_planned(page, tsslab, tmp_path):
    write_shown_files(page, tmp_path)
    for text in blocks(page, "yaml"):
        (tmp_path / "shown.yaml").write_text(text)
        # The reader's own files are not here, so they may be the only faults.
        done = tsslab("plan", tmp_path / "shown.yaml", status=None)
        only_missing = done.returncode == 2 and all("does not exist" in fault for fault in done.stderr.splitlines())
        assert done.returncode == 0 or only_missing, done.stderr


@by_name(PAGES)
def test_the_links_work_in_the_installed_copy(page):
    installed = {ROOT / name for name in ("README.md", "LICENSE", "CITATION.cff", "docs")} | {*ROOT.glob("docs/**/*")}
    broken = []
    for link in re.findall(r"\]\(([^)]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        target = (page.parent / path).resolve() if path else page
        if "://" not in link and (target not in installed or (anchor and anchor not in anchors(target))):
            broken.append(link)
    assert broken == []


def test_the_algorithm_reference_is_current(tsslab):
    shown = (ROOT / "docs" / "algorithms.md").read_text().split("<!-- reference -->")[1].split("<!-- end -->")[0]
    assert shown.strip() == tsslab("algorithms", "--markdown").stdout.strip(), "run scripts/regenerate"


def test_the_pinned_libraries_are_those_that_cmake_fetches():
    lists = [ROOT / "cmake" / "Dependencies.cmake", *ROOT.glob("src/*/CMakeLists.txt")]
    pinned = re.findall(r" GIT (\S+) (\S+)", "".join(path.read_text() for path in lists))
    shown = re.findall(r"\| `(\S+/\S+)` \| `(\S+)` \|$", (ROOT / "docs" / "installing.md").read_text(), re.MULTILINE)
    assert pinned
    assert sorted(shown) == sorted(pinned)
