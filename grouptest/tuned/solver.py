"""The search for a tree of moves that fits a budget of tests and stages."""

from collections.abc import Iterator, Mapping
from math import prod

from attrs import field, frozen

from grouptest.tuned.grid import Grid
from grouptest.tuned.moves import Move
from grouptest.tuned.readout import Code, Readout
from grouptest.tuned.shape import Reduced, Shape, bits_for, reduce


@frozen(eq=False)
class Node:
    """How to go on from a shape. `tests` bounds the tests from here to the end, by construction."""

    shape: Shape
    move: Move | Readout
    tests: int
    children: Mapping[Shape, tuple[Reduced, "Node"]] = field(factory=dict)


def solve(shape: Shape, stages: int, max_pool: int) -> Node:
    memo: dict[tuple[Shape, int], Node] = {}

    def best(shape: Shape, stages: int) -> Node:
        if (shape, stages) in memo:
            return memo[shape, stages]
        options = []
        if stages > 1 and shape.count > 1:
            for move in grids(shape, max_pool):
                children = {}
                for child in move.children():
                    reduced = reduce(child, max_pool)
                    children[child] = reduced, best(reduced.core, stages - 1)
                tests = move.tests + max(r.bits + n.tests for r, n in children.values())
                options.append(Node(shape, move, tests, children))
        node = min(options, key=lambda node: node.tests, default=None)
        alone = sum(shape.sizes) if shape.count > 1 else 0
        if node is None or alone <= node.tests:
            if shape.count == 1:
                codes: tuple[Code, ...] = (Code(shape, tuple((0,) * n for n in shape.sizes), 0),)
            elif alone > 200:
                codes = ()
            else:
                codes = tuple(
                    Code(Shape.single(n, range(load + 1)), (tuple(1 << i for i in range(n)),), n)
                    for n, load in zip(shape.sizes, shape.loads, strict=True)
                )
            node = Node(
                shape, Readout(shape, codes, ((),) * len(shape.sizes), alone), alone if codes else 10**9
            )
        memo[shape, stages] = node
        return node

    return best(shape, stages)


def grids(shape: Shape, max_pool: int) -> Iterator[Grid]:
    size = max(shape.sizes)
    least = max(2, -(-size // max_pool))
    for axes in range(1, 7):
        for side in (least, least + 1, least + 2, least + 4, least + 8, least + 14):
            if prod([side] * axes) < 3 * size and (axes == 1 or side > 3):
                yield Grid(shape, ((side,) * axes,) * len(shape.sizes))
    if bits_for(size) and size > least:
        yield Grid(shape, ((size,),) * len(shape.sizes))
