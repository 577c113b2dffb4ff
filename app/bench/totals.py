"""Results by class, as a table of text."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from instance_library.folders import natural_order
from instance_library.published import FILL, Published
from packing.model.numbers import as_text

from .running import Result

_VALUE_HEADINGS = {"bins": "Bins", "cost": "Cost", "strip": "Length", "knapsack": "Value"}


class Totals(NamedTuple):
    headings: list[str]
    rows: list[list[str]]
    notes: list[str]


def total_by_class(results: Iterable[Result]) -> Totals:
    """A row for each class, then one for all, and one for the classes that a publication covers."""
    classes: defaultdict[str, list[Result]] = defaultdict(list)
    for result in sorted(results, key=lambda result: natural_order(result.class_)):
        if not result.fault:
            classes[result.class_].append(result)
    everything = [result for members in classes.values() for result in members]
    publications = {each.label: each for result in everything for each in result.published}
    figures = {
        label: {name: figure for name, members in classes.items() if (figure := _figure(label, members))}
        for label in publications
    }
    shown = [publications[label] for label in publications if figures[label]]

    def row(title: str, names: list[str]) -> list[str]:
        members = [result for name in names for result in classes[name]]
        published = [_combined(each, [figures[each.label].get(name) for name in names]) for each in shown]
        return [title, *_own_figures(members), *published]

    rows = [row(name, [name]) for name in classes]
    objectives = {result.objective for result in everything}
    if len(classes) > 1 and len(objectives) == 1:
        rows.append(row("All", list(classes)))
        covered = dict.fromkeys(tuple(figures[each.label]) for each in shown)
        rows += [row(_span(names), list(names)) for names in covered if 1 < len(names) < len(classes)]

    notes = [f"{each.label}: {each.source}." for each in shown]
    if any(len(classes[name]) < each.instances for each in shown for name in figures[each.label]):
        notes.append("The published means are over whole classes, of which this run is a sample.")
    if len(shown) < len(publications):
        notes.append("Published totals are shown only beside whole classes.")
    value = _VALUE_HEADINGS[objectives.pop()] if len(objectives) == 1 else "Value"
    headings = ["Class", "Runs", value, "Bound", "Optimal", "Fill %", "Mean s"]
    return Totals(headings + [each.label for each in shown], rows, notes)


def _span(names: tuple[str, ...]) -> str:
    """Class names with runs of numbers joined, as in "1, 4-8"."""
    if not all(name.isdecimal() for name in names):
        return ", ".join(names)
    runs = ([name for _, name in run] for _, run in groupby(enumerate(names), lambda at: int(at[1]) - at[0]))
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def _own_figures(results: list[Result]) -> list[str]:
    alike = len({result.objective for result in results}) == 1  # bins and lengths have no sum
    return [
        str(len(results)),
        as_text(sum(result.value for result in results)) if alike else "",
        as_text(sum(result.bound for result in results)) if alike else "",
        str(sum(result.optimal for result in results)),
        f"{fmean(result.fill for result in results):.2f}",
        f"{fmean(result.seconds for result in results):.2f}",
    ]


def _figure(label: str, members: list[Result]) -> float | None:
    """The published figure for this class, if the run can be compared with it."""
    for each in members[0].published:
        comparable = each.measure == FILL or len(members) == each.instances
        if each.label == label and members[0].class_ in each.by_class and comparable:
            return each.by_class[members[0].class_]
    return None


def _combined(published: Published, figures: list[float | None]) -> str:
    known = [figure for figure in figures if figure is not None]
    if len(known) < len(figures):
        return ""
    return f"{fmean(known):.2f}" if published.measure == FILL else f"{sum(known):.0f}"
