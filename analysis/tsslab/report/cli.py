"""The command tsslab-report."""

import argparse
import gc
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from tsslab.arguments import significance_level
from tsslab.errors import InputError
from tsslab.figures.plot import KINDS, WIDTHS, Appearance
from tsslab.names import one_line
from tsslab.report.contents import contents_of
from tsslab.report.folder import refreshed
from tsslab.report.ioh import export_ioh
from tsslab.report.options import POINTS_PER_INCH, Options
from tsslab.report.page import write_report
from tsslab.results import Results, results_of
from tsslab.results.snapshot import open_with_journal
from tsslab.version import VERSION

_OUTPUT_FAILED, _BAD_INPUT, _INTERRUPTED = 1, 2, 3
_UNITS_PER_INCH = {"in": 1, "cm": 2.54, "mm": 25.4, "pt": POINTS_PER_INCH}
_LEAST_INCHES, _MOST_INCHES = 2, 20


def _kinds(text: str) -> list[str]:
    kinds = [word.strip() for word in text.split(",")]
    efforts = [
        f"{kind}-{effort}" for kind in ("convergence", "ecdf") for effort in ("time", "iterations", "evaluations")
    ]
    for kind in kinds:
        if kind not in (*KINDS, *efforts):
            raise argparse.ArgumentTypeError(f"no figure is of the kind {kind!r}; choose from {', '.join(KINDS)}")
    return kinds


def _inches(text: str) -> float:
    number = re.fullmatch(r"(\d+\.?\d*) ?(in|cm|mm|pt)", text)
    inches = float(number[1]) / _UNITS_PER_INCH[number[2]] if number else WIDTHS.get(text, 0)
    if not _LEAST_INCHES <= inches <= _MOST_INCHES:
        lengths = f"a length from {_LEAST_INCHES}in to {_MOST_INCHES}in, such as 8.5cm or 241pt"
        raise argparse.ArgumentTypeError(f"{text!r} is no width; give {', '.join(WIDTHS)}, or {lengths}")
    return inches


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tsslab-report",
        description="Writes tables, figures and statistical tests for results files. DIR/index.html shows them.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("results", type=Path, nargs="+", metavar="RESULTS.h5", help="what `tsslab run` wrote; several make one study")
    add("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write")
    add("--baseline", metavar="LABEL", help="test each algorithm against this one (default: the first randomised one)")
    add("--mine", metavar="LABEL", help="set this algorithm against all others, and let it stand out in the figures")
    add(
        "--rename",
        nargs=2,
        action="append",
        default=[],
        metavar=("OLD", "NEW"),
        help="show a network, an algorithm or a swept key under another name, which the other options then use",
    )
    add("--alpha", type=significance_level, default=Options.alpha, help="the significance level (default: %(default)s)")
    for kind in ("network", "algorithm"):
        add(
            f"--{kind}",
            action="append",
            default=[],
            metavar="LABEL",
            help=f"keep only this {kind}; a name keeps all its swept values; * and ? are wildcards; may be repeated",
        )
    choose = parser.add_mutually_exclusive_group().add_argument
    choose("--tables-only", action="store_true", help="leave out the figures, for a quick look")
    choose(
        "--figures",
        type=_kinds,
        action="extend",
        default=[],
        metavar="KIND,...",
        help=f"draw only these: {', '.join(KINDS)}",
    )
    add("--width", type=_inches, help=f"of figures and main tables: {', '.join(WIDTHS)}, or a length such as 8.5cm")
    add("--style", metavar="FILE.mplstyle", help="a Matplotlib style for the figures, by file or by name")
    add("--seed", type=int, metavar="N", help="plot the convergence of this seed instead of the median")
    add(
        "--draw", action="store_true", help="draw each network of up to 5,000 vertices with its best set and the rounds"
    )
    add(
        "--export-ioh",
        nargs="?",
        const=True,
        type=Path,
        metavar="FOLDER",
        help="also write the traces for IOHanalyzer (default: DIR/ioh)",
    )
    add("--noise", metavar="F", help="also judge every set when each threshold is off by up to this share")
    add("--draws", metavar="N", help="the draws of the noise (default: 200)")
    add("--noise-seed", metavar="N", help="the seed of those draws (default: 0)")
    add("--include-earlier", action="store_true", help="include the runs kept from an earlier matrix")
    add("--no-limits", action="store_true", help="make every figure and pairwise test, however long it takes")
    add("--version", action="version", version=f"%(prog)s {VERSION}")
    return parser


def _selection(arguments: argparse.Namespace) -> Results:
    notices: list[str] = []
    results = results_of([open_with_journal(path, notices) for path in arguments.results], arguments.include_earlier)
    results = replace(results, notes=[*notices, *results.notes])
    if arguments.rename:
        results = results.renamed(dict(arguments.rename))
    algorithms = arguments.algorithm
    for flag, label in (("--baseline", arguments.baseline), ("--mine", arguments.mine)):
        if label is not None:
            matches = list(results.select(algorithms=[label]).algorithms.index)
            if matches != [label]:
                what = "is a pattern" if re.search("[*?]", label) else "names a sweep"
                raise InputError(f"{flag} {label!r} {what}; give one label, such as {matches[0]!r}")
            algorithms = algorithms and [*algorithms, label]
    results = results.select(arguments.network, algorithms)
    if arguments.seed is not None and arguments.seed not in set(results.runs["seed"]):
        files = ", ".join(map(str, results.paths))
        raise InputError(f"{files}: no run has seed {arguments.seed}; give one of the experiment's seeds")
    return results


def _options(arguments: argparse.Namespace, notices: list[str]) -> Options:
    style = {}
    if arguments.style is not None:
        from tsslab.figures.users_style import read_style  # Matplotlib is slow to import

        style = read_style(arguments.style, notices)
    noise, given = None, (arguments.noise, arguments.draws, arguments.noise_seed)
    if any(each is not None for each in given):
        from tsslab.report.stored_noise import noise_settings  # it loads the extension

        noise = noise_settings(*given)
    return Options(
        baseline=arguments.baseline,
        alpha=arguments.alpha,
        seed=arguments.seed,
        draw=arguments.draw,
        limited=not arguments.no_limits,
        figures=not arguments.tables_only,
        mine=arguments.mine,
        kinds=tuple(arguments.figures),
        appearance=Appearance(arguments.width, style),
        noise=noise,
    )


def _report(arguments: argparse.Namespace) -> None:
    notices: list[str] = []
    folder, options, results = arguments.output, _options(arguments, notices), _selection(arguments)
    try:
        with refreshed(folder, "report", notices) as staging:
            contents = contents_of(results, options)
            for notice in contents.notices:
                _tell_notice(notice)
            page = folder / write_report(contents, staging).name
        if arguments.export_ioh:
            root, inner = (folder, "ioh") if arguments.export_ioh is True else (arguments.export_ioh, "")
            with refreshed(root, "ioh", notices) as staging:
                counted = export_ioh(results, staging / inner)
            notices.append(f"the files for IOHanalyzer are in {root / inner}, and count {counted}")
            if (results.runs["status"] != "done").any():
                notices.append("warning: they leave out the failed runs, so IOHanalyzer's success rates are too high")
    finally:
        for notice in notices:
            _tell_notice(notice)
    print(page)


def _tell(message: str) -> None:
    print(f"tsslab-report: {one_line(message)}", file=sys.stderr)


def _tell_notice(notice: str) -> None:
    _tell(notice if notice.startswith("warning: ") else f"note: {notice}")


@contextmanager
def _rare_collections() -> Iterator[None]:
    """The tables of 2,000 networks are a million small objects. Searching them for cycles took a sixth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command and returns its exit status."""
    arguments = _parser().parse_intermixed_args(argv)
    try:
        with _rare_collections():
            _report(arguments)
    except InputError as error:
        _tell(f"error: {error}")
        return _BAD_INPUT
    except OSError as error:
        _tell(f"error: cannot write {error.filename or arguments.output}: {error.strerror}; choose another folder")
        return _OUTPUT_FAILED
    except KeyboardInterrupt:
        _tell("interrupted; the report is not finished")
        return _INTERRUPTED
    return 0
