"""Quality on the literature's sets, beside published results and rivals.

python -m benchmarks.quality ORIGINALS [WORKLOAD ...] [--sample N] [--rivals VENV]
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

import click

from app.cli.output import table_text
from benchmarks.measuring import Record, Session, originals_argument, results_option, rivals_option
from benchmarks.solvers import ORTHOPACK, Solvers
from benchmarks.workloads import WORKLOADS, Workload
from packing.warmup import compile_kernels

_TABLE_3_CLASSES = {"1", "4", "5", "6", "7", "8"}


@click.command()
@originals_argument
@click.argument("names", nargs=-1, type=click.Choice(list(WORKLOADS)))
@click.option("--sample", type=click.IntRange(min=1), metavar="N", help="Only the first N of each group.")
@click.option("--time", "seconds", type=float, help="Instead of each workload's own time.")
@click.option("--seed", default=0)
@click.option("--shuffle", is_flag=True, help="Shuffle each instance's rows.")
@click.option(
    "--until-reference",
    is_flag=True,
    help="Stop at the published value: far quicker, but blind to better plans.",
)
@click.option("--checker", type=click.Path(exists=True, path_type=Path), help="A second validator's script.")
@rivals_option
@results_option
def main(
    originals: Path,
    names: tuple[str, ...],
    sample: int | None,
    seconds: float | None,
    seed: int,
    shuffle: bool,
    until_reference: bool,
    checker: Path | None,
    rivals: Path | None,
    results: Path,
) -> None:
    """Measure the named workloads, or all, on two threads.

    ORIGINALS has a folder for each set, and the tables of results in `published`.
    """
    session = Session(originals, results, Solvers(rivals, checker, seed), sample, shuffle, until_reference)
    compile_kernels()
    invalid = False
    for name in names or WORKLOADS:
        limit = seconds or WORKLOADS[name].seconds
        records = session.measure(name, limit)
        print(f"\n{name}: {limit:g} s each{f', first {sample} of each group' if sample else ''}")
        print(_by_class(WORKLOADS[name], records))
        print(*_findings(name, records, sampled=bool(sample)), sep="\n", flush=True)
        invalid |= any(record.fault for record in records if record.solver == ORTHOPACK)
    sys.exit(invalid)


def _by_class(workload: Workload, records: list[Record]) -> str:
    solvers = list(dict.fromkeys(record.solver for record in records))
    groups: defaultdict[str, list[Record]] = defaultdict(list)
    for record in records:
        groups[record.group].append(record)
    rows = []
    for title, members in [*groups.items(), ("All", records)]:
        own = _of(ORTHOPACK, members)
        row = [title, str(len(own))]
        for solver in solvers:
            runs = _of(solver, members)
            row.append("failed" if any(r.fault for r in runs) else _total(workload, [r.value for r in runs]))
        row += [_total(workload, [r.bound for r in own]), str(sum(r.optimal for r in own))]
        rows.append([*row, _total(workload, [r.reference for r in own]) if workload.reference else ""])
    reference = workload.reference_name if workload.reference else ""
    return table_text(["class", "runs", *solvers, "bound", "proven", reference], rows)


def _findings(name: str, records: list[Record], *, sampled: bool) -> Iterator[str]:
    workload, own = WORKLOADS[name], _of(ORTHOPACK, records)
    total = sum(record.value for record in own)
    if workload.reference:
        yield (
            f"Against {workload.reference_name}: {total / sum(r.reference for r in own) - 1:+.2%} in total, "
            f"{fmean(r.value / r.reference for r in own) - 1:+.2%} as a mean of ratios."
        )
        if workload.exact_reference:
            yield f"Equal to it on {sum(abs(r.value - r.reference) < 1e-9 for r in own)} of {len(own)}."
        elif sampled:
            yield "The published figures are means, so a sample compares only roughly."
    yield f"Against its own bound: {total / sum(record.bound for record in own) - 1:+.2%}."
    if name == "mpv" and not sampled:
        yield f"On Table 3's scale: {sum(r.value for r in own if r.group in _TABLE_3_CLASSES) / 10:.1f}."
    for solver in dict.fromkeys(record.solver for record in records):
        runs = _of(solver, records)
        valid = {record.instance: record.value for record in runs if not record.fault}
        times = [record.seconds for record in runs]
        line = f"{solver}: mean {fmean(times):.2f} s, longest {max(times):.2f} s"
        line += f", {len(valid)} of {len(runs)} plans valid and complete"
        if solver != ORTHOPACK and 0 < len(valid) < len(runs):
            ours = _total(workload, [record.value for record in own if record.instance in valid])
            line += f"; on those {_total(workload, list(valid.values()))} against Orthopack's {ours}"
        yield line + "."
    if workload.target:
        yield f"Target for the whole workload at {workload.seconds:g} s: {workload.target}."


def _of(solver: str, records: list[Record]) -> list[Record]:
    return [record for record in records if record.solver == solver]


def _total(workload: Workload, values: list[float]) -> str:
    return f"{fmean(values):.2f}" if workload.as_fill else f"{sum(values):.1f}".removesuffix(".0")


if __name__ == "__main__":
    main()
