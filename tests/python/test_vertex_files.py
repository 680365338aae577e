"""A table of people with headings and columns of its own, as a file or a frame, beside a file or a graph."""

import subprocess

import networkx as nx
import pandas as pd
import pytest
import tsslab

LINKS = pd.DataFrame({"source": [1, 1, 1, 4], "target": [2, 3, 4, 5]})
PEOPLE = pd.DataFrame(
    {
        "id": [5, 4, 3, 2, 1, 6],
        "name": ["E", "D", "C", "B", "A, the first", "=F"],
        "postcode": ["05", "04", "03", "02", "01", "06"],
        "age": [50, 40, 30, 20, -10, 60],
        "fee": [9, 9, 9, 9, 2, 1],
        "cost": [1, 1, 1, 1, 50, 50],
        "threshold": [1, 0.5, 1, 1, 1, 1],
        "remark": ["", "", "", "", "", ""],
    }
)
GOAL = {"thresholds": "fraction:file", "cost_column": "fee", "max_cost": 3}
FLAGS = "links.csv --vertex-file people.csv --thresholds fraction:file --cost-column fee --max-cost 3"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    LINKS.to_csv(tmp_path / "links.csv", index=False)
    PEOPLE.to_csv(tmp_path / "people.csv", index=False)
    monkeypatch.chdir(tmp_path)


def command(program, words):
    return subprocess.run([program, *words.split()], capture_output=True, text=True, check=False)


@pytest.mark.parametrize("graph", ["links.csv", LINKS, nx.from_pandas_edgelist(LINKS)], ids=["file", "frame", "graph"])
@pytest.mark.parametrize("table", ["people.csv", PEOPLE, PEOPLE.set_index("id")], ids=["file", "frame", "indexed"])
def test_any_table_goes_with_any_graph(graph, table):
    with pytest.warns(UserWarning, match="adds 1 vertex without links"):
        answer = tsslab.solve(graph, "exact", vertex_file=table, **GOAL)
    assert answer.target_set == (["1", "6"] if isinstance(graph, str) else [1, 6])
    assert (answer.cost, answer.activated) == (3, 6)
    assert answer.per_seed.drop(columns=["vertex", "remark"]).to_dict("list") == {
        "cost": [2, 1],
        "loss": [5, 1],
        "name": ["A, the first", "=F"],
        "postcode": ["01", "06"],
        "age": [-10, 60],
    }
    assert list(answer.per_vertex["age"]) == [-10, 20, 30, 40, 50, 60]


def test_the_table_wins_over_attributes_and_leaves_the_others():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, 2, "threshold")
    nx.set_node_attributes(graph, 7, "cost")
    problem = tsslab.Problem(graph, vertex_file=pd.DataFrame({"cost": [4, 5, 6]}), max_cost=9)
    assert (list(problem.costs), list(problem.thresholds)) == ([4, 5, 6], [2, 2, 2])
    problem = tsslab.Problem(graph, vertex_file=pd.Series([1, 3, 1], name="threshold"), max_cost=9)
    assert (list(problem.costs), list(problem.thresholds)) == ([7, 7, 7], [1, 3, 1])


def test_a_fault_in_a_frame_names_the_option():
    with pytest.raises(tsslab.InputError, match=r"^vertex_file:3: .*free"):
        tsslab.Problem(nx.path_graph(2), vertex_file=pd.DataFrame({"cost": [1, "free"]}), max_cost=1)


def test_the_written_table_has_the_other_columns_and_is_still_a_set(program, tmp_path):
    assert command(program, f"solve {FLAGS} --algorithm exact --per-seed chosen.csv").returncode == 0
    assert (tmp_path / "chosen.csv").read_text().splitlines() == [
        "vertex,cost,loss,name,postcode,age,remark",
        '1,2,5,"A, the first",01,-10,',
        '6,1,1,"\'=F",06,60,',
    ]
    assert '"activated":6' in command(program, f"evaluate {FLAGS} chosen.csv --json").stdout


def test_a_chosen_column_must_exist_and_be_used(program):
    missing = command(program, f"solve {FLAGS.replace('fee', 'price')}")
    assert missing.returncode == 2
    assert "people.csv: no vertex has the attribute 'price'" in missing.stderr
    idle = command(program, "solve links.csv --vertex-file people.csv --value-column age --algorithm greedy")
    assert "has no effect without --values file" in idle.stderr


def test_an_attribute_of_a_network_file_can_be_chosen():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 4, 1: 5, 2: 6}, "income")
    nx.write_graphml(graph, "path.graphml")
    problem = tsslab.Problem("path.graphml", max_seeds=1, values="file", value_column="income")
    assert list(problem.values) == [4, 5, 6]


def test_an_empty_last_column_does_not_shift_the_headings(tmp_path):
    (tmp_path / "notes.csv").write_text("id,name,threshold,note\n1,A,7,\n2,B,8,\n")
    assert list(tsslab.Problem([(1, 2)], vertex_file="notes.csv").thresholds) == [7, 8]
