"""Checks on what callers pass in."""

from numbers import Integral

from grouptest.errors import InputError
from spec.parameters import Parameters


def whole(name: str, value: object) -> int:
    """The value as a Python integer. numpy's integers pass, and 2.5 does not."""
    if not isinstance(value, Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    return int(value)


def parameters(t: int, s: int, l1: float | None = None, l2: float | None = None) -> Parameters:
    """`Parameters.of`, with bad values as `InputError`."""
    try:
        return Parameters.of(whole("t", t), whole("s", s), l1, l2)
    except ValueError as error:
        raise InputError(str(error)) from None
    except TypeError:
        raise InputError(f"L1 and L2 must be numbers or None, not {l1!r} and {l2!r}") from None
