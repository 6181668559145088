"""Python integers as sets: bit i stands for pool i, or for item i of a list."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray


def ones(mask: int) -> Iterator[int]:
    """The positions of the set bits, lowest first.

    >>> list(ones(0b10110))
    [1, 2, 4]
    """
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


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
