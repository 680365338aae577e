"""The command tsslab-report."""

import argparse
import math
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tsslab.errors import InputError
from tsslab.ioh import export_ioh
from tsslab.names import one_line
from tsslab.report.contents import contents_of
from tsslab.report.folder import refreshed
from tsslab.report.options import Options
from tsslab.report.page import write_report
from tsslab.results import Results, results_of
from tsslab.snapshot import open_with_journal
from tsslab.version import VERSION

_OUTPUT_FAILED, _BAD_INPUT, _INTERRUPTED = 1, 2, 3


def _level(text: str) -> float:
    try:
        level = float(text)
    except ValueError:
        level = math.nan
    if not 0 < level < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number between 0 and 1, such as 0.05")
    return level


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
    add("--alpha", type=_level, default=Options.alpha, help="the significance level (default: %(default)s)")
    for kind in ("network", "algorithm"):
        add(
            f"--{kind}",
            action="append",
            default=[],
            metavar="LABEL",
            help=f"keep only this {kind}; a name keeps all its swept values; may be repeated",
        )
    add("--tables-only", action="store_true", help="leave out the figures, for a quick look")
    add("--seed", type=int, metavar="N", help="plot the convergence of this seed instead of the median")
    add("--draw", action="store_true", help="draw each small network with its best set and the activation rounds")
    add(
        "--export-ioh",
        nargs="?",
        const=True,
        type=Path,
        metavar="FOLDER",
        help="also write the traces for IOHanalyzer (default: DIR/ioh)",
    )
    add("--include-earlier", action="store_true", help="include the runs kept from an earlier matrix")
    add("--no-limits", action="store_true", help="make every figure and pairwise test, however long it takes")
    add("--version", action="version", version=f"%(prog)s {VERSION}")
    return parser


def _selection(arguments: argparse.Namespace) -> Results:
    notices: list[str] = []
    results = results_of([open_with_journal(path, notices) for path in arguments.results], arguments.include_earlier)
    results = replace(results, notes=[*notices, *results.notes])
    algorithms, baseline = arguments.algorithm, arguments.baseline
    if baseline is not None:
        matches = list(results.select(algorithms=[baseline]).algorithms.index)
        if matches != [baseline]:
            raise InputError(f"--baseline {baseline!r} names a sweep; give one label, such as {matches[0]!r}")
        algorithms = algorithms and [*algorithms, baseline]
    results = results.select(arguments.network, algorithms)
    if arguments.seed is not None and arguments.seed not in set(results.runs["seed"]):
        files = ", ".join(map(str, results.paths))
        raise InputError(f"{files}: no run has seed {arguments.seed}; give one of the experiment's seeds")
    return results


def _report(arguments: argparse.Namespace) -> None:
    results = _selection(arguments)
    folder, limited, figures = arguments.output, not arguments.no_limits, not arguments.tables_only
    options = Options(arguments.baseline, arguments.alpha, arguments.seed, arguments.draw, limited, figures)
    notices: list[str] = []
    try:
        with refreshed(folder, "report", notices) as staging:
            contents = contents_of(results, options)
            for notice in contents.notices:
                _tell(f"note: {notice}")
            page = folder / write_report(contents, staging).name
        if arguments.export_ioh:
            root, inner = (folder, "ioh") if arguments.export_ioh is True else (arguments.export_ioh, "")
            with refreshed(root, "ioh", notices) as staging:
                counted = export_ioh(results, staging / inner)
            notices.append(f"the files for IOHanalyzer are in {root / inner}, and count {counted}")
    finally:
        for notice in notices:
            _tell(f"note: {notice}")
    print(page)


def _tell(message: str) -> None:
    print(f"tsslab-report: {one_line(message)}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command and returns its exit status."""
    arguments = _parser().parse_intermixed_args(argv)
    try:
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
