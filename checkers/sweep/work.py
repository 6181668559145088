"""How much of a sweep to do, and where."""

from attrs import field, frozen

from grouptest.candidates import MAX_CANDIDATES
from grouptest.errors import InputError
from spec.evidence import Scope


class WorkerLost(OSError):
    """A worker or the scheduler went away, so the sweep has no result."""


@frozen
class Limits:
    """Work past any of these is refused with `TooLarge`."""

    sets: int = 10**11  # In an exhaustive sweep.
    shared_sets: int = 10**9  # Those that must share an outcome: each costs a thousand times more.
    sample: int = 10**7
    candidates: int = MAX_CANDIDATES  # Of one outcome.


@frozen
class Work:
    """No field but `sample` and `seed` can change a result."""

    jobs: int | None = None  # Local processes. None: one per core.
    scheduler: str | None = None  # The address of a Dask scheduler, to use instead.
    limits: Limits | None = field(factory=Limits)  # None lifts them.
    sample: int | None = None  # Visit only the outcomes of this many random sets.
    seed: int = 0

    def __attrs_post_init__(self) -> None:
        for name, value, least in (
            ("jobs", self.jobs, 1),
            ("sample", self.sample, 1),
            ("seed", self.seed, 0),
        ):
            if value is not None and value < least:
                raise InputError(f"{name} must be at least {least}, not {value}")
        if self.scheduler is not None and not self.scheduler.strip():
            raise InputError("the scheduler's address is empty")

    @property
    def scope(self) -> Scope:
        return Scope.EXHAUSTIVE if self.sample is None else Scope.SAMPLED

    @property
    def candidate_limit(self) -> int | None:
        """The `limit` to give `grouptest.start`."""
        return None if self.limits is None else self.limits.candidates


DEFAULT_WORK = Work()
