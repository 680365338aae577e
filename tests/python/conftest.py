"""The tests of the Python interface. They import the package from the build folder of the program that TSSLAB names."""

import os
import sys
from pathlib import Path

import pytest

PROGRAM = Path(os.environ.get("TSSLAB", Path(__file__).resolve().parents[2] / "build" / "tsslab")).resolve()
sys.path.insert(0, str(PROGRAM.parent / "python"))
os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(scope="session")
def program():
    return PROGRAM


@pytest.fixture(scope="session")
def grid():
    import networkx as nx

    return nx.grid_2d_graph(8, 8)
