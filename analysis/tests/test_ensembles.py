"""Means, intervals and paired tests over the draws of an ensemble, and their figures."""

import numpy as np
import pytest
import tsslab
from matplotlib.figure import Figure
from scipy import stats
from synthetic import Cell, Network, write_results
from tsslab.figures.parameter_axis import axis_name, positions_of
from tsslab.stats.ensembles import ensembles_of

VERTICES = {"er": 400, "ws": 800}


def label(name, **swept):
    return f"{name}({', '.join(f'{key}={value}' for key, value in swept.items())})"


@pytest.fixture
def study(results_file):
    """Draws differ far more than the algorithms do, so only a paired test can tell these apart."""
    random = np.random.default_rng(5)
    cells, swept, networks, means = [], {}, {}, {}
    for name, threshold, seed in np.broadcast(*np.ix_(list(VERTICES), [0.3, 0.5], range(9))):
        network = label(name, t=threshold, seed=seed)
        swept[network], networks[network] = {"t": float(threshold), "seed": int(seed)}, Network(VERTICES[name])
        level = int(300 * threshold) + random.integers(60)
        for algorithm, offset in (("a", 0), ("b", 9), ("c", 1)):
            sizes = (level + offset + random.integers(8, size=3 + seed)).tolist()
            cells.append(Cell(network, algorithm, sizes))
            means.setdefault((label(name, t=threshold), algorithm), []).append(np.mean(sizes))
    return results_file(cells, swept=swept, networks=networks), means


def draws(results_file, sizes, **options):
    """`sizes` has the runs on each draw of "er", by algorithm."""
    cells = [Cell(label("er", seed=i), name, runs) for name, own in sizes.items() for i, runs in enumerate(own)]
    swept = {cell.network: {"seed": int(cell.network[8:-1])} for cell in cells} | options.pop("swept", {})
    return results_file(cells, swept=swept, **options)


def half_width(values):
    return stats.t.interval(0.95, len(values) - 1, scale=stats.sem(values))[1]


def test_means_and_intervals_are_over_the_draws(study, report):
    path, means = study
    rows = report(path, "--tables-only").table("ensembles")
    assert list(rows[0]) == ["ensemble", "algorithm", "draws", "vertices", "mean", "ci95", "share", "t"]
    assert all(row["ensemble"].endswith(f"(t={row['t']})") for row in rows)
    assert [(row["ensemble"], row["algorithm"]) for row in rows] == list(means)
    for row, values in zip(rows, means.values(), strict=True):
        vertices = VERTICES[row["ensemble"][:2]]
        assert (row["draws"], row["vertices"]) == ("9", str(vertices))
        found = [float(row[key]) for key in ("mean", "ci95", "share")]
        assert found == pytest.approx([np.mean(values), half_width(values), np.mean(values) / vertices])


def test_the_ranks_across_networks_say_that_they_count_draws(study, report, results_file):
    assert "Each draw of an ensemble counts as a network" in report(study[0]).text()
    separate = report(results_file([Cell(f"n{i}", name, [3, 4]) for i in range(5) for name in "ab"])).text()
    assert "Friedman" in separate and "Each draw" not in separate


def test_paired_tests_agree_with_scipy(study, report):
    path, means = study
    rows = report(path, "--tables-only").table("ensemble_tests")
    assert len(rows) == 12
    for row in rows:
        differences = np.subtract(*(means[row["ensemble"], row[key]] for key in ("algorithm", "other"))).round(7)
        signed_ranks = (stats.rankdata(abs(differences[differences != 0])) * np.sign(differences[differences != 0]),)
        exact = stats.permutation_test(signed_ranks, np.sum, permutation_type="samples", vectorized=True)
        assert float(row["p"]) == pytest.approx(exact.pvalue)
        if len(set(abs(differences)) - {0}) == len(differences):
            assert float(row["p"]) == pytest.approx(stats.wilcoxon(differences).pvalue)
        assert float(row["mean_difference"]) == pytest.approx(differences.mean(), abs=1e-6)
        assert int(row["better_on"]) == (differences < 0).sum()
    assert [row["verdict"] for row in rows[::3]] == ["significantly smaller"] * 4
    assert [row["verdict"] for row in rows[2::3]] == ["significantly larger"] * 4
    assert float(rows[0]["p_holm"]) == pytest.approx(3 * 2 / 2**9)


def test_no_figure_is_against_the_seed_by_default(study, report):
    figures = [name for name in report(study[0]).figures() if name.startswith(("sweep", "heat", "sha"))]
    assert figures == ["share-t", "sweep-er-t", "sweep-ws-t"]


def test_the_shares_of_several_models_are_drawn_on_given_axes(study):
    path, means = study
    results, axes = tsslab.load(path).select(algorithms=["b"]), Figure().subplots()
    assert tsslab.plot.share(results, ax=axes) is axes
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["er", "ws"]
    for (name, vertices), line, bars in zip(VERTICES.items(), axes.lines, axes.collections, strict=True):
        shares = np.array([means[label(name, t=t), "b"] for t in (0.3, 0.5)]) / vertices
        assert line.get_xydata() == pytest.approx(np.c_[[0.3, 0.5], shares.mean(axis=1)])
        assert [np.ptp(bar[:, 1]) / 2 for bar in bars.get_segments()] == pytest.approx(list(map(half_width, shares)))
    with pytest.raises(tsslab.InputError, match="one share figure: .'t'"):
        tsslab.plot.share(results, "seed", ax=axes)


def test_a_draw_without_finished_runs_is_left_out_and_counted(results_file, report):
    made = report(draws(results_file, {"a": [[3], [None], [5, None]], "b": [[4], [8], [6]]}), "--tables-only")
    found = [(row["draws"], row["mean"], row["failed"]) for row in made.table("ensembles")]
    assert found == [("2", "4.0", "2"), ("3", "6.0", "0")]
    (test,) = made.table("ensemble_tests")
    assert (test["draws"], test["mean_difference"], test["caveat"]) == ("2", "-1.0", "a: 2 of 4 failed")
    assert "2 draws cannot show" in test["verdict"]


def test_copies_of_one_instance_are_one_draw_in_a_test(results_file, report):
    same = {label("er", seed=seed): Network(instance="f" * 16) for seed in range(10)}
    made = report(draws(results_file, {"a": [[3]] * 10, "b": [[4]] * 10}, networks=same), "--tables-only")
    assert [(row["draws"], row["p"]) for row in made.table("ensemble_tests")] == [("1", "1.0")]
    assert "the very same instance" in made.text()


def test_the_best_setting_is_chosen_over_the_draws(results_file, report):
    sizes = {"ea(x=1)": [[10 * i + 1] for i in range(8)], "ea(x=2)": [[10 * i + 2] for i in range(8)]}
    path = draws(results_file, sizes, swept={"ea(x=1)": {"x": 1}, "ea(x=2)": {"x": 2}})
    made = report(path)
    assert "best mean rank is ea(x=1). Not significantly worse, paired by draw: none." in made.text()
    assert [name for name in made.figures() if name.startswith("sweep")] == ["sweep-er-ea-x"]
    assert sum(name.startswith("sweep") for name in report(path, "--no-limits").figures()) == 10  # one by the seed


def test_draws_agree_in_every_setting_and_may_come_from_several_files(tmp_path):
    def written(file, settings):
        networks = {
            label("x", seed=seed): Network(instance=f"{seed:016x}", parameters=own) for seed, own in settings.items()
        }
        swept = {label("x", seed=seed): {"seed": seed} for seed in settings}
        return write_results(
            tmp_path / file, [Cell(each, "a", [1]) for each in networks], swept=swept, networks=networks
        )

    sizes = written("sizes.h5", {seed: {"generator": {"n": 10 if seed < 2 else 20}} for seed in range(4)})
    assert [len(each.networks) for each in ensembles_of(tsslab.load(sizes))] == [2, 2]
    assert len({each.label for each in ensembles_of(tsslab.load(sizes))}) == 2
    parts = [written(f"{seed}.h5", {seed: {"file": f"x-{seed}", "wildcard": "x-{seed}"}}) for seed in range(2)]
    assert [(each.label, len(each.networks)) for each in ensembles_of(tsslab.load(parts))] == [("x", 2)]


@pytest.mark.parametrize(
    ("values", "positions", "name"),
    [
        ("0 0.01 0.1 1", [-3, -2, -1, 0], "p (logarithmic above 0)"),
        ("0 1 20 30 40", [0, 1, 20, 30, 40], "p"),
        ("0 0.03 0.1 0.3", [0, 0.03, 0.1, 0.3], "p"),
        ("0 1", [0, 1], "p"),
    ],
)
def test_a_geometric_sweep_may_begin_with_zero(values, positions, name):
    assert positions_of(values.split())[0] == pytest.approx(positions)
    assert axis_name("p", values.split()) == name


def test_mine_has_a_row_for_each_ensemble(study, report):
    path, means = study
    made = report(path, "--tables-only", "--mine", "c")
    rows = {(row["ensemble"], row["algorithm"]): row for row in made.table("ensemble_comparison")}
    assert rows.keys() == means.keys()
    for key, values in means.items():
        assert [float(rows[key][name]) for name in ("mean", "std")] == pytest.approx(
            [np.mean(values), stats.tstd(values)]
        )
    all_pairs = {(row["ensemble"], row["algorithm"], row["other"]): row for row in made.table("ensemble_tests")}
    for ensemble in {ensemble for ensemble, _ in means}:
        p = {rival: float(all_pairs[ensemble, rival, "c"]["p"]) for rival in "ab"}
        for rival in "ab":
            row = rows[ensemble, rival]
            adjusted = min(1, max(2 * min(p.values()), p[rival]))
            assert [float(row["p"]), float(row["p_holm"])] == pytest.approx([p[rival], adjusted])
            leads = np.mean(means[ensemble, "c"]) < np.mean(means[ensemble, rival])
            assert row["mark"] == ("tie" if adjusted > 0.05 else "win" if leads else "loss")
    assert made.text("ensemble_comparison.md").count("| 4/0/0 |") == 1
    assert "Of its 8 comparisons, c wins 4" in made.text()
    assert len(made.table("comparison")) == 36 * 3


def test_mine_loses_by_draws_and_a_single_network_keeps_its_row(results_file, report):
    cells = [Cell(label("er", seed=i), name, [10 * i + size]) for i in range(6) for name, size in (("a", 5), ("b", 4))]
    swept = {cell.network: {"seed": number // 2} for number, cell in enumerate(cells)}
    cells += [Cell("real", "a", [1, 2, 3, 4, 5]), Cell("real", "b", [6, 7, 8, 9, 10])]
    made = report(results_file(cells, swept=swept), "--tables-only", "--mine", "a")
    rows = made.table("ensemble_comparison")
    assert [(row["ensemble"], row["mark"]) for row in rows[1::2]] == [("er", "loss"), ("real", "win")]
    assert [float(row["p"]) for row in rows[1::2]] == pytest.approx([2 / 2**6, 2 / 252])


def test_a_mean_that_lacks_draws_says_so_and_is_not_bold(results_file, report):
    path = draws(results_file, {"a": [[20], [30], [70]], "b": [[21], [31]]})
    made = report(path, "--tables-only", "--mine", "a")
    assert "| er | **40.0 ± 26.5** | 26.0 ± 7.1 (2 of 3 draws) ≈ |" in made.text("ensemble_comparison.md")
    assert "2 draws cannot show a difference" in made.table("ensemble_comparison")[1]["caveat"]


def test_a_name_that_all_curves_share_is_in_the_title(results_file):
    swept = {label("er", p=p, t=t): {"p": p, "t": t} for p in (1, 2) for t in (3, 4)}
    results = tsslab.load(results_file([Cell(network, "a", [5, 6]) for network in swept], swept=swept))
    axes = tsslab.plot.share(results, "p", ax=Figure().subplots())
    assert axes.get_title("left") == "er: a"
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["t=3", "t=4"]


def test_renaming_changes_the_words_and_no_number(study, report):
    before = report(study[0], "--tables-only").table("ensembles")
    flags = ["--rename", "t", "threshold", "--rename", "er", "G(n, p)", "--rename", "a", "Ours", "--mine", "Ours"]
    made = report(study[0], *flags)
    after = made.table("ensembles")
    assert (after[0]["ensemble"], after[0]["algorithm"]) == ("G(n, p)(threshold=0.3)", "Ours")
    assert [(row["mean"], row["threshold"]) for row in after] == [(row["mean"], row["t"]) for row in before]
    assert made.table("comparison")[0]["network"] == "G(n, p)(threshold=0.3, seed=0)"
    assert "share-threshold" in made.figures()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("x", "y", "one of 't', 'er'"), ("seed", "draw", "cannot be renamed"), ("a", "b", "both be called 'b'")],
)
def test_a_renaming_that_is_unknown_or_merges_is_refused(study, report, old, new, cause):
    made = report(study[0], "--rename", old, new)
    assert made.status == 2
    assert cause in made.err
