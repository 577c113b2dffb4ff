"""`orthopack spaces`."""

from collections.abc import Iterable

import click

import packing
from packing import InputError
from packing.model.numbers import Number, as_text


@click.command()
@click.argument("file")
@click.option(
    "--container", "number", type=int, default=1, metavar="N", help="Which one, from 1.  [default: 1]"
)
def spaces(file: str, number: int) -> None:
    """List a packed container's potential containers as JSON.

    They are its largest free boxes, in load order.
    """
    from packing.space.listing import potential_containers
    from packing.validation import container_faults

    solution = packing.read_solution(file)
    if not 1 <= number <= len(solution.containers):
        raise InputError(f"There is no container {number}: the plan uses {len(solution.containers)}.")
    packed = solution.containers[number - 1]
    if faults := container_faults(solution.problem, packed, solution.pallets):
        raise InputError(f"Container {number} is not validly packed: {faults[0]}")
    rows = [
        f'\n  {{"position": {_numbers(space.position)}, "size": {_numbers(space.size)}}}'
        for space in potential_containers(solution.problem, packed)
    ]
    click.echo(f"[{','.join(rows)}\n]" if rows else "[]")


def _numbers(values: Iterable[Number]) -> str:
    return f"[{', '.join(map(as_text, values))}]"
