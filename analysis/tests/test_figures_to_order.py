"""Kinds, widths, styles and wildcards, and the figures as calls that take `ax`."""

import re

import gallery
import numpy as np
import pytest
import tsslab
from matplotlib.figure import Figure
from scipy.spatial import distance
from synthetic import Cell, Network, write_results
from tsslab.figures.large_layout import disc_layout
from tsslab.report.contents import contents_of
from tsslab.report.options import Options

CELLS = [Cell(network, name, [3, 4]) for network in ("ws-1", "ws-2", "[ba]") for name in ("ea", "fea")]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    swept = {f"ea(j={j},k={k})": {"j": j, "k": k} for j in (1, 2) for k in (1, 2)}
    networks = {f"ws(p={p})": {"p": p} for p in range(5)}
    cells = [Cell(n, label, [2 + i, 3 + i]) for n in networks for i, label in enumerate(swept)]
    return tsslab.load(write_results(tmp_path_factory.mktemp("study") / "results.h5", cells, swept=swept | networks))


def test_kinds_and_wildcards_choose_the_figures(report, results_file):
    path = results_file(CELLS)
    outcome = report(path, "--figures", "box,ecdf-time,sweep", "--network", "ws-*", "--algorithm", "?ea")
    assert outcome.figures() == ["box-ws-1", "box-ws-2", "ecdf-time", "ecdf-time-ws-1", "ecdf-time-ws-2"]
    assert {row["algorithm"] for row in outcome.table("statistics")} == {"fea"}
    assert "no figure of the kind sweep" in outcome.err
    assert report(path, "--figures", "network", "--network", "[b*").figures() == ["network-ba"]
    assert "no network is called 'x*'" in report(path, "--network", "x*").err


@pytest.mark.parametrize("flags", [("--figures", "boxes"), ("--width", "wide"), ("--width", "3"), ("--width", "1mm")])
def test_a_bad_kind_or_width_is_refused(report, results_file, flags, capsys):
    with pytest.raises(SystemExit, match="2"):
        report(results_file(CELLS), *flags)
    assert repr(flags[1]) in capsys.readouterr().err


def test_many_networks_leave_the_overview_and_say_so(report, results_file):
    path = results_file([Cell(f"n{i}", "ea", [3, 4]) for i in range(31)])
    outcome = report(path)
    assert outcome.figures() == ["ecdf-iterations", "ecdf-time"]
    assert "figures of single networks are left out" in outcome.text()
    for options, figures in ((Options(kinds=("box",)), 31), (Options(limited=False), 2 + 31 * 6)):
        assert sum(len(section.plots) for section in contents_of(tsslab.load(path), options).sections) == figures


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_a_column_is_as_wide_as_the_figure_and_the_style_is_followed(report, tmp_path, encoding):
    style = tmp_path / "mine.mplstyle"
    style.write_text("axes.prop_cycle: cycler(color=['123456', 'abcdef'])\ntext.usetex: True\n", encoding=encoding)
    flags = ["--figures", "box", "--width", "column", "--style", str(style), "--network", "net0"]
    outcome = report(gallery.two_algorithms(tmp_path / "results.h5"), *flags, render=True)
    for stem in outcome.figures():
        assert float(re.search(r'width="([\d.]+)pt"', outcome.text(f"figures/{stem}.svg"))[1]) == pytest.approx(239.76)
    assert "#abcdef" in outcome.text("figures/box-net0.svg")
    assert "text.usetex is not followed" in outcome.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "No such file"), (b"\nfont.sise: 8\n", "line 2"), (b"font.size: big\n", "line 1"), (b"\xff\xfe", "UTF-8")],
)
def test_a_bad_style_is_refused(report, results_file, tmp_path, content, cause):
    if content:
        (tmp_path / "bad.mplstyle").write_bytes(content)
    outcome = report(results_file(CELLS), "--style", str(tmp_path / "bad.mplstyle"))
    assert outcome.status == 2 and "bad.mplstyle" in outcome.err and cause in outcome.err
    assert not outcome.folder.exists()


@pytest.mark.parametrize(
    ("call", "names"),
    [
        *((call, ["ws(p=1)"]) for call in ("box", "convergence", "cascade", "network")),
        *((call, []) for call in ("ecdf", "critical_difference", "share")),
        ("sweep", ["p"]),
        ("heat_map", ["j", "k"]),
    ],
)
def test_each_figure_draws_into_the_given_axes_alone(study, call, names):
    figure = Figure(figsize=(7, 3))
    ax, other = figure.subplots(1, 2)
    assert getattr(tsslab.plot, call)(study, *names, ax=ax) is ax
    assert ax.has_data() and not other.has_data()
    assert figure.axes == [ax, other] and figure.get_size_inches().tolist() == [7, 3] and not figure.legends


def test_a_call_that_fits_several_figures_names_them(study):
    with pytest.raises(tsslab.InputError, match=r"name one of 'ws\(p=0\)'"):
        tsslab.plot.box(study)
    with pytest.raises(tsslab.InputError, match=r"\('ws', 'p'\)"):
        tsslab.plot.sweep(study)


def test_mine_is_the_thickest_curve_and_lies_on_top(study):
    ax = tsslab.plot.convergence(study, "ws(p=0)", mine="ea(j=2,k=1)", ax=Figure().subplots())
    *others, top = sorted((line for line in ax.lines if line.get_linestyle() != "None"), key=lambda line: line.zorder)
    assert top.get_ydata()[-1] == 4.5
    assert all(line.zorder < top.zorder and line.get_linewidth() < top.get_linewidth() for line in others)


def test_no_marker_covers_a_box(study):
    ax = tsslab.plot.box(study, "ws(p=0)", ax=Figure().subplots())
    boxes = [path.vertices[:, 1] for path in ax.collections[0].get_paths()]
    assert not any(box.min() <= y <= box.max() for box in boxes for line in ax.lines for y in line.get_ydata())


def test_the_cascade_counts_the_active_vertices_of_each_round(results_file):
    results = tsslab.load(results_file([Cell("path", "ea", [5, 3])], networks={"path": Network(6)}))
    curve = tsslab.plot.cascade(results, ax=Figure().subplots()).lines[0]
    assert curve.get_xydata().tolist() == [[0, 3], [1, 4], [2, 5], [3, 6]]


def test_a_large_layout_keeps_vertices_apart_and_neighbours_close():
    ids = np.random.default_rng(1).permutation(1600).reshape(40, 40)
    sources, targets = np.append(ids[1:], ids[:, 1:]), np.append(ids[:-1], ids[:, :-1])
    places = disc_layout(1610, sources, targets)  # ten have no edge
    assert distance.pdist(places).min() > 0.999
    assert np.hypot(*(places[sources] - places[targets]).T).mean() < 2.5  # at random, 19
