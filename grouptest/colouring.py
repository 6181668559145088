"""Greedy colouring in degeneracy order, on graphs given as one mask of neighbours per vertex."""

from collections.abc import Sequence

import numpy as np

from grouptest.bits import unpack


def degeneracy_order(neighbours: Sequence[int]) -> list[int]:
    """Remove a vertex of least degree, the lowest on a tie, until none is left; then reverse."""
    count = len(neighbours)
    degrees = np.array([mask.bit_count() for mask in neighbours])
    order = []
    for _ in range(count):
        vertex = int(degrees.argmin())
        order.append(vertex)
        degrees -= unpack(neighbours[vertex], count)
        degrees[vertex] = 2 * count
    return order[::-1]


def colour_classes(neighbours: Sequence[int]) -> list[list[int]]:
    """Classes with no edge inside, largest first.

    If the edges can be directed with out-degrees up to D, there are at most 2D + 1: the paper's bound.

    >>> colour_classes([0b010, 0b101, 0b010])
    [[0, 2], [1]]
    """
    classes: list[list[int]] = []
    masks: list[int] = []
    for vertex in degeneracy_order(neighbours):
        near = neighbours[vertex]
        colour = next((colour for colour, mask in enumerate(masks) if not mask & near), len(masks))
        if colour == len(masks):
            classes.append([])
            masks.append(0)
        classes[colour].append(vertex)
        masks[colour] |= 1 << vertex
    return sorted(map(sorted, classes), key=lambda members: (-len(members), members))
