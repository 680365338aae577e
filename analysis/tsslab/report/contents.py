"""Chooses the report's sections and figures."""

from dataclasses import dataclass, field

from tsslab.figures.plot import Appearance
from tsslab.report.comparisons import (
    baseline_section,
    caveat_notices,
    cooperation_notices,
    default_baseline,
    pairs_section,
)
from tsslab.report.ensembles import ensembles_section
from tsslab.report.findings import Findings, findings_of
from tsslab.report.mine import comparison_section, comparisons_of
from tsslab.report.options import Options
from tsslab.report.provenance import provenance_section, run_notices, unfinished_section
from tsslab.report.ranking import ranking_section
from tsslab.report.robustness import robustness_section
from tsslab.report.section import Section, counted, listed
from tsslab.report.settings import settings_section
from tsslab.report.study import Study
from tsslab.report.summary import summary_section
from tsslab.report.time_to_target import time_to_target_section
from tsslab.results import Results

# How many boxes and curves a report may draw in all. With many runs the tests take time too, and leave less of it.
_FIGURE_WORK = 3000
_FIGURE_WORK_WITH_MANY_RUNS = 1100
_MANY_RUNS = 20_000


@dataclass(frozen=True)
class Contents:
    """Everything on the page. The figures are planned, and not yet drawn.

    `doubts` are those of the notices that bear on the findings.
    """

    title: str
    subtitle: str
    notices: list[str]
    sections: list[Section]
    findings: Findings = field(default_factory=Findings)
    doubts: list[str] = field(default_factory=list)
    appearance: Appearance = field(default_factory=Appearance)


def contents_of(results: Results, options: Options) -> Contents:
    """Computes the tables and plans the figures."""
    study = Study.of(results)
    samples, notices = study.samples, [*results.notes, *run_notices(results)]
    doubts = list(notices)
    # Beating random sets would say nothing.
    avoided = [label for label, kind in study.types.items() if kind == "random" or label == options.mine]
    baseline = options.baseline if options.baseline is not None else default_baseline(samples, avoided)
    if not samples:
        notices.append("No run has finished, so there is nothing to compare.")
    elif options.baseline is None and len(results.algorithms) > 1:
        notices.append(f"The tests use {baseline} as the baseline. Choose another with --baseline.")
    tests = [baseline_section(study, baseline, options.alpha), pairs_section(study, options, notices)]
    caveats = caveat_notices(tests)
    cooperation = cooperation_notices(samples)
    notices += caveats + cooperation
    # The findings carry the caveats of their own tests.
    doubts += cooperation
    mine = options.mine
    comparisons = [] if mine is None else comparisons_of(study, mine, options.alpha)
    duels = comparisons[0].duels if comparisons else {}
    ensembles = ensembles_section(study, options, notices)
    findings = findings_of(study, [*tests[1].tables, *ensembles.tables[1:]], mine, duels)
    robustness, standings = robustness_section(results, options)
    sections = [
        ensembles,
        summary_section(study, options.table_width),
        robustness,
        *tests,
        settings_section(study, options, notices),
        time_to_target_section(study),
        ranking_section(study, baseline, options, bool(caveats)),
        unfinished_section(results),
        provenance_section(results),
    ]
    if options.figures:
        from tsslab.report.plots import (
            choose_figures,
            figure_sections,
            limit_figures,
            overview_section,
            robustness_plots,
        )

        robustness.plots = robustness_plots(study, standings, options)
        sections[3:3] = figure_sections(study, options, notices)
        choose_figures(study, sections, options, notices)
        if options.limited:
            many = len(results.runs) > _MANY_RUNS
            limit_figures(sections, _FIGURE_WORK_WITH_MANY_RUNS if many else _FIGURE_WORK, notices)
        sections.insert(0, overview_section(study, sections))
    if mine is not None:
        sections.insert(0, comparison_section(study, mine, comparisons, options))
    finished = counted(int((results.runs["status"] == "done").sum()), "finished run")
    subtitle = (
        f"{finished} of {counted(len(results.algorithms), 'algorithm')} on "
        f"{counted(len(results.networks), 'network')}, from {listed([path.name for path in results.paths])}"
    )
    filled = [section for section in sections if section.paragraphs or section.tables or section.plots]
    return Contents(results.name, subtitle, notices, filled, findings, doubts, options.appearance)
