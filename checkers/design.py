"""A matrix with the names that its owner gave to the samples and the pools."""

from collections.abc import Iterable, Sequence

from attrs import frozen

from grouptest.bits import ones
from grouptest.errors import InputError
from grouptest.matrix import Matrix
from grouptest.structure import Structure
from spec.case import Case
from spec.matrices import Code, Hypergraph
from spec.parameters import Parameters


@frozen
class Design:
    """Code numbers samples from 0; files, flags and JSON use `labels`."""

    matrix: Matrix
    labels: Sequence[str]
    pool_labels: Sequence[str]

    @classmethod
    def unlabelled(cls, matrix: Matrix) -> "Design":
        """Samples and pools named 1, 2, 3 and so on."""
        return cls(matrix, numbered(matrix.t), numbered(matrix.rows))

    def name(self, samples: Iterable[int]) -> list[str]:
        """The labels of these samples, in the matrix's order."""
        return [self.labels[sample] for sample in sorted(samples)]

    def find(self, labels: Iterable[str]) -> list[int]:
        """The samples with these labels."""
        index = {label: sample for sample, label in enumerate(self.labels)}
        try:
            return [index[label] for label in labels]
        except KeyError as error:
            known = f"{self.labels[0]!r} to {self.labels[-1]!r}"
            raise InputError(f"there is no sample {error}: the {len(index)} samples are {known}") from None


def numbered(count: int) -> tuple[str, ...]:
    """The labels of things that have none."""
    return tuple(map(str, range(1, count + 1)))


def as_code(matrix: Matrix) -> Code:
    """The same matrix, in the form that the specification judges."""
    return Code.from_rows(matrix.to_rows(), matrix.t)


def as_case(structure: Structure, parameters: Parameters, rows: int = 0, outcome: int = 0) -> Case:
    """A search's hypergraph as the specification judges it, with the very choices that the search made."""
    return Case(
        Hypergraph(parameters.t, structure.edges),
        parameters,
        rows,
        frozenset(ones(outcome)),
        chosen_additional={frozenset(edge): extra for edge, extra in structure.additional.items()},
        chosen_partition=tuple(frozenset(map(frozenset, members)) for members in structure.partition),
        chosen_colouring=tuple(map(frozenset, structure.colouring)),
    )
