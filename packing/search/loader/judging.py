"""What is wrong with a load, counted block by block as `packing.plans.loads.handling` does piece by piece."""

from math import ceil, floor

from packing.kernels.compiling import inlined
from packing.kernels.random import uniform
from packing.kernels.vectors import fetch, lanewise_min, store, with_lane
from packing.rules.axles import allowed_shifts
from packing.rules.contents import Stack, kind_of
from packing.rules.support import footing_on_obstacles
from packing.search.loader.blocks import first_contact, outline, pieces_in, shift, unite, way_clear
from packing.search.loader.state import Job, Yard
from packing.space.boxes import (
    HEIGHT,
    LENGTH,
    NONE,
    WIDTH,
    Box,
    Floats,
    Size,
    axes,
    high,
    intersection,
    low,
    overlaps,
    sides,
    touches,
)
from packing.space.catalogue import Row

# What one piece with each fault costs, and one more heap of an article.
CRUSHING, HIGH, LOOSE, FAR, OVER_DOOR, TIPPING, HEAP = 8.0, 2.5, 3.5, 3.0, 12.0, 1.5, 3.0
BLOCK = 2.0  # few large blocks are easy to build, and leave room in one piece
# The cost of a load whose centre lies a whole side too high, too far back, or off the middle.
TALL, REARWARD, LOPSIDED, STANDING_OFF = 30.0, 8.0, 10.0, 10.0
PEAK = 15.0  # the cost of a load that reaches the roof, so that its top is flat
BLOCKING = 3.0  # the cost of any gap at the front wall, which the crew must fill
EASY_SHARE, NEAR_LIMIT = 0.95, 60.0  # of an axle's load, and the cost of being a whole side from that
LISTING = 200.0  # the cost of a whole payload, a whole width off the middle, on the way between two stops
SLENDER = 2  # a block may stand free by so many times its thickness
TOPPLING = 0.7  # the cost of each row beyond
LEAST_EXCESS = 0.003  # any excess counts this much more, so that a near miss is worth mending


@inlined
def stretched(box: Box, axis: int, start: int, end: int) -> Box:
    return with_lane(with_lane(box, axis, start), axes(box) + axis, -end)


@inlined
def grown(box: Box, margin: int) -> Box:
    for axis in range(3):
        box = stretched(box, axis, low(box, axis) - margin, high(box, axis) + margin)
    return box


@inlined
def _rows_met(box: Box, size: Size, axis: int, other: Box) -> int:
    """How many of a block's rows along `axis` share some of that axis with `other`."""
    start = max(low(other, axis), low(box, axis)) - low(box, axis)
    end = min(high(other, axis), high(box, axis)) - low(box, axis)
    return (end - 1) // size[axis] - start // size[axis] + 1 if end > start else 0


@inlined
def faults_of(job: Job, yard: Yard, bay: Row, stack: Stack, block: int, blocks: int) -> float:
    """The cost of one block's faults, among the first `blocks`. Those under it must have been judged."""
    box, turn, care = fetch(stack.boxes, block), stack.turns[block], job.care
    size, hold = fetch(job.catalogue.turns, turn), yard.now.holds[bay.hold]
    article = job.articles[job.catalogue.turn_object[turn]]
    along, across = sides(box)[LENGTH] // size[LENGTH], sides(box)[WIDTH] // size[WIDTH]
    layers = sides(box)[HEIGHT] // size[HEIGHT]
    cost = FAR * _far_slices(job, yard, stack, block, blocks, size) * across * layers
    cost += TIPPING * _tipping_columns(job, yard, bay, stack, block, size) * layers
    cost += LOOSE * _loose_pieces(job, stack, block, blocks, size)
    if article.crushes:
        cost += CRUSHING * min(_crushing_pieces(job, stack, block, size), along * across)
    if article.heavy:
        within = (max(care.shoulder - low(box, HEIGHT), 0) + size[HEIGHT] - 1) // size[HEIGHT]
        cost += HIGH * max(layers - within, 0) * along * across
    near_door = high(fetch(job.catalogue.rooms, hold.container), LENGTH) - high(box, LENGTH) < size[LENGTH]
    if near_door and high(box, HEIGHT) > hold.header:
        cost += OVER_DOOR * across * (layers - max(hold.header - low(box, HEIGHT), 0) // size[HEIGHT])
    bay.effort += 100 + 2 * blocks
    return cost


@inlined
def _crushing_pieces(job: Job, stack: Stack, block: int, size: Size) -> int:
    box, found = fetch(stack.boxes, block), 0
    for contact in range(first_contact(stack, block), stack.grids[block].end_contact):
        lower = stack.contacts[contact].lower
        if (
            2 * kind_of(job.catalogue, stack.turns[lower]).mass
            < kind_of(job.catalogue, stack.turns[block]).mass
        ):
            under = fetch(stack.boxes, lower)
            found += _rows_met(box, size, LENGTH, under) * _rows_met(box, size, WIDTH, under)
    return found


@inlined
def _tipping_columns(job: Job, yard: Yard, bay: Row, stack: Stack, block: int, size: Size) -> int:
    """Columns whose centre is not over something firm. Overhang on overhang is not firm."""
    box, firm = fetch(stack.boxes, block), yard.scratch.firm
    held, found = box, footing_on_obstacles(job.catalogue, bay.container, box).touching
    for contact in range(first_contact(stack, block), stack.grids[block].end_contact):
        under = fetch(firm, stack.contacts[contact].lower)
        part = intersection(box, stretched(under, HEIGHT, low(box, HEIGHT), high(box, HEIGHT)))
        if sides(part)[LENGTH] > 0 and sides(part)[WIDTH] > 0:
            held, found = lanewise_min(held, part) if found else part, True
    store(firm, block, held)
    columns, steady = 1, int(found or low(box, HEIGHT) == 0)
    for axis in range(2):
        side, rows = size[axis], sides(box)[axis] // size[axis]
        before = (2 * (low(held, axis) - low(box, axis)) + side) // (2 * side)
        after = (2 * (high(box, axis) - high(held, axis)) + side) // (2 * side)
        columns, steady = columns * rows, steady * max(rows - before - after, 0)
    return columns - steady


@inlined
def _loose_pieces(job: Job, stack: Stack, block: int, blocks: int, size: Size) -> int:
    """Those of the block's front face, off the floor, that nothing close ahead would stop."""
    box, stoppers = fetch(stack.boxes, block), 0
    start, bottom = low(box, LENGTH), low(box, HEIGHT) or size[HEIGHT]
    if start <= job.care.play or bottom == high(box, HEIGHT):
        return 0
    ahead = stretched(
        stretched(box, LENGTH, start - job.care.play - 1, start), HEIGHT, bottom, high(box, HEIGHT)
    )
    face = _rows_met(ahead, size, WIDTH, ahead) * _rows_met(ahead, size, HEIGHT, ahead)
    first = last = 0
    for index in range(blocks):
        other = fetch(stack.boxes, index)
        if overlaps(ahead, other):
            held = _rows_met(ahead, size, WIDTH, other) * _rows_met(ahead, size, HEIGHT, other)
            if held == face:
                return 0
            first, last, stoppers = first if stoppers else index, index, stoppers + 1
    for y in range(low(box, WIDTH), high(box, WIDTH) if stoppers else 0, size[WIDTH]):
        for z in range(bottom, high(box, HEIGHT), size[HEIGHT]):
            patch = stretched(stretched(ahead, WIDTH, y, y + size[WIDTH]), HEIGHT, z, z + size[HEIGHT])
            for index in range(first, last + 1):
                if overlaps(patch, fetch(stack.boxes, index)):
                    face -= 1
                    break
    return face


@inlined
def _far_slices(job: Job, yard: Yard, stack: Stack, block: int, blocks: int, size: Size) -> int:
    """Slices out of reach: what they rest on goes in first, and so does cargo for later stops."""
    box, faces, end_face = fetch(stack.boxes, block), yard.scratch.faces, yard.scratch.end_face
    first, stop, in_the_way = (
        end_face[block - 1] if block else 0,
        kind_of(job.catalogue, stack.turns[block]).stop,
        0,
    )
    slices = sides(box)[LENGTH] // size[LENGTH]
    end_face[block] = first + slices
    for index in range(blocks if stop or job.care.in_layers else 0):
        other = fetch(stack.boxes, index)
        earlier = job.care.in_layers and low(other, HEIGHT) < high(box, HEIGHT) - size[HEIGHT]
        in_lane = low(other, WIDTH) < high(box, WIDTH) and low(box, WIDTH) < high(other, WIDTH)
        if in_lane and (earlier or kind_of(job.catalogue, stack.turns[index]).stop > stop > 0):
            in_the_way = max(in_the_way, high(other, LENGTH))
    far = 0
    for at in range(slices):
        end = low(box, LENGTH) + (at + 1) * size[LENGTH]
        face = end
        for contact in range(first_contact(stack, block), stack.grids[block].end_contact):
            lower = stack.contacts[contact].lower
            under, pitch = fetch(stack.boxes, lower), fetch(job.catalogue.turns, stack.turns[lower])[LENGTH]
            if low(under, LENGTH) < end and end - size[LENGTH] < high(under, LENGTH):
                from_last = max(high(under, LENGTH) - end, 0) // pitch
                face = max(face, faces[end_face[lower] - 1 - from_last])
        faces[first + at] = face
        far += max(face, in_the_way) - end > job.care.reach
    return far


@inlined
def _toppling_rows(job: Job, bay: Row, stack: Stack, block: int, axis: int) -> float:
    """The rows of a block that is tall and thin along `axis`, as far as nothing stands beside them."""
    box, along = fetch(stack.boxes, block), 1 - axis
    level, free = high(box, HEIGHT) - SLENDER * sides(box)[axis], 0
    band, play = stretched(box, HEIGHT, level, level + 1), job.care.play + 1
    for side in range(int(axis == LENGTH), 2 if level > low(box, HEIGHT) else 0):  # ahead, it would be loose
        start = high(box, axis) if side else low(box, axis) - play
        beside, held = stretched(band, axis, start, start + play), 0
        if start >= 0 and start + play <= high(fetch(job.catalogue.rooms, bay.container), axis):
            for index in range(bay.blocks):
                if overlaps(beside, fetch(stack.boxes, index)):
                    held += sides(intersection(beside, fetch(stack.boxes, index)))[along]
            free += max(sides(box)[along] - held, 0)
    return free / fetch(job.catalogue.turns, stack.turns[block])[along]


@inlined
def _heaps(job: Job, yard: Yard, bay: Row, stack: Stack) -> int:
    parents, kinds, heaps = yard.scratch.parents, yard.scratch.members, bay.blocks
    for block in range(bay.blocks):
        parents[block], kinds[block] = block, job.catalogue.turn_object[stack.turns[block]]
        around = grown(fetch(stack.boxes, block), job.care.heap)
        for index in range(block if job.articles[kinds[block]].supply > 1 else 0):
            if kinds[index] == kinds[block] and touches(around, fetch(stack.boxes, index)):
                heaps -= unite(parents, block, index)
    return heaps


@inlined
def judge(job: Job, yard: Yard, bay: Row, stack: Stack) -> None:
    """Stand the load where its axles want it, as far as it can go, and fill in the bay's verdicts."""
    bay.faults, bay.flaws, bay.excess, bay.culprit = 0.0, 0.0, 0.0, NONE
    if not bay.blocks:
        return
    hold, stages = yard.now.holds[bay.hold], yard.scratch.stages
    room = sides(fetch(job.catalogue.rooms, hold.container))
    for stop in range(len(stages)):
        stages[stop, 0] = stages[stop, 1] = stages[stop, 2] = 0.0
    mass = bulk = along = across = upward = rearward = 0.0
    for block in range(bay.blocks):
        box, turn = fetch(stack.boxes, block), stack.turns[block]
        article, pieces = job.articles[job.catalogue.turn_object[turn]], pieces_in(job, box, turn)
        weight = pieces * kind_of(job.catalogue, stack.turns[block]).mass
        x = (low(box, LENGTH) + high(box, LENGTH) - job.catalogue.rules.gap) / 2
        y = (low(box, WIDTH) + high(box, WIDTH) - job.catalogue.rules.gap) / 2
        stages[article.leaves, 0] += weight
        stages[article.leaves, 1] += weight * x
        stages[article.leaves, 2] += weight * y
        mass, along, across = mass + weight, along + weight * x, across + weight * y
        bulk += pieces * article.bulk
        upward += pieces * article.bulk * (1 + article.heft / 2) * (low(box, HEIGHT) + high(box, HEIGHT)) / 2
        rearward += pieces * article.bulk * x
    if hold.end_limit > hold.first_limit:
        _stand(job, yard, bay, stack)
    for block in range(bay.blocks):
        faults = faults_of(job, yard, bay, stack, block, bay.blocks)
        bay.faults += faults
        if faults and uniform(yard.random) * bay.faults < faults:
            bay.culprit = block
        for axis in range(2):
            bay.flaws += TOPPLING * _toppling_rows(job, bay, stack, block, axis)
    bay.flaws += (
        bay.faults + HEAP * _heaps(job, yard, bay, stack) + BLOCK * bay.blocks + hold.reluctance * bulk
    )
    bay.flaws += job.care.posture * (TALL * upward / room[HEIGHT] + REARWARD * rearward / room[LENGTH])
    bay.flaws += PEAK * high(outline(stack, 0, bay.blocks), HEIGHT) / room[HEIGHT]
    if mass:
        off_middle = abs(along / mass / room[LENGTH] - 0.5) + abs(across / mass / room[WIDTH] - 0.5)
        bay.flaws += LOPSIDED * off_middle * mass / hold.most_mass
        bay.flaws += LISTING * _worst_list(stages, room[WIDTH]) / hold.most_mass


@inlined
def _worst_list(stages: Floats, width: int) -> float:
    """The most that the cargo leans to one side after any stop: its mass times its offset, in widths.

    Without this, each stop would get a lane of its own, and the last a single file along one wall.
    """
    worst, moment = 0.0, stages[0, 2] / width - stages[0, 0] / 2
    for stop in range(len(stages) - 1, 1, -1):
        moment += stages[stop, 2] / width - stages[stop, 0] / 2
        worst = max(worst, abs(moment))
    return worst


@inlined
def _stand(job: Job, yard: Yard, bay: Row, stack: Stack) -> None:
    """Against the front wall if that is allowed, and else off it by enough to leave the axles a margin."""
    hold, room = yard.now.holds[bay.hold], fetch(job.catalogue.rooms, bay.container)
    first, end, stages = hold.first_limit, hold.end_limit, yard.scratch.stages
    for axis in range(2):
        least, most = allowed_shifts(job.limits, first, end, stages, axis, 1.0)
        easy_least, easy_most = allowed_shifts(job.limits, first, end, stages, axis, EASY_SHARE)
        side = high(room, axis)
        back, on, front = -side, side, side
        for block in range(bay.blocks):
            box = fetch(stack.boxes, block)
            its_back, its_on = (0, 0) if bay.fixed else way_clear(job, bay, box, axis)
            back, on, front = max(back, its_back), min(on, its_on), min(front, low(box, axis))
        wanted = least if axis == LENGTH else max(least, float(floor(min(most, 0.0))))
        if least > back and axis == LENGTH:
            wanted = max(least, min(easy_least, (least + most) / 2 - 1))
        distance = ceil(min(max(wanted, back), on))
        missed = max(least - distance, 0.0) + max(distance - most, 0.0)
        if missed:
            bay.excess += LEAST_EXCESS + min(missed / side, 10.0)
        tight = max(easy_least - distance, 0.0) + max(distance - easy_most, 0.0)
        bay.flaws += NEAR_LIMIT * min(tight / side, 0.1)
        shift(stack, 0, bay.blocks, axis, distance)
        if axis == LENGTH and front + distance > 0:
            bay.flaws += BLOCKING + STANDING_OFF * (front + distance) / side
