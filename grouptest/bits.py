"""Python integers as sets: bit i stands for pool i, or for item i of a list."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray


def ones(mask: int) -> Iterator[int]:
    """The positions of the set bits, lowest first.

    >>> list(ones(0b10110))
    [1, 2, 4]
    """
    while mask:
        bit = mask & -mask
        yield bit.bit_length() - 1
        mask ^= bit


def lowest(mask: int) -> int:
    """The position of the lowest set bit.

    >>> lowest(0b10100)
    2
    """
    return (mask & -mask).bit_length() - 1


def pack(flags: Iterable[bool] | NDArray[np.bool_]) -> int:
    """The mask whose bit i is flag i.

    >>> pack([False, True, True])
    6
    """
    array = flags if isinstance(flags, np.ndarray) else np.fromiter(flags, dtype=bool)
    return int.from_bytes(np.packbits(array, bitorder="little").tobytes(), "little")


def unpack(mask: int, length: int) -> NDArray[np.bool_]:
    """The first `length` bits of a mask, as flags."""
    data = np.frombuffer(mask.to_bytes(-(-length // 8), "little"), dtype=np.uint8)
    return np.unpackbits(data, count=length, bitorder="little").view(bool)


class Counters:
    """A number per item, kept as one mask per binary digit, so that one step serves a whole set of items.

    >>> counters = Counters([2, 3, 2], most=4)
    >>> counters.largest(0b111), counters.largest(0b101)
    (1, 0)
    >>> counters.add_one(0b100)
    >>> counters.largest(0b101)
    2
    """

    def __init__(self, values: Sequence[int], most: int) -> None:
        array = np.array(values, dtype=np.int64)
        self._digits = [pack(array >> place & 1 == 1) for place in range(most.bit_length())]

    def largest(self, items: int) -> int:
        """Of these items, the one with the largest number; the lowest on a tie."""
        for digit in reversed(self._digits):
            items = items & digit or items
        return lowest(items)

    def add_one(self, items: int) -> None:
        """Add one to the number of each of these items. None may pass `most`."""
        digits, place, carry = self._digits, 0, items
        while carry:
            digits[place], carry = digits[place] ^ carry, digits[place] & carry
            place += 1
