"""A program for release 1.1 that passes by keyword what the others pass by position."""

import instance_library
from packing import Axle, PackedContainer, Solution, write

assert Axle(position=-10, empty=1, max=5, name="Front") == Axle(-10, 1, 5, "Front")

family = instance_library.families()[0]
assert isinstance(family, instance_library.Family)
assert family.prefix and family.title and family.description and family.citation
assert not family.published
problem = instance_library.load(name=instance_library.names(prefix="example/paper")[0])

write(item=problem, path="paper.json")

solution = Solution(
    problem=problem,
    containers=(PackedContainer(0, ()),),
    unplaced=(),
    value=1,
    bound=1,
    optimal=True,
    seconds=0,
    pallets=(),
)
