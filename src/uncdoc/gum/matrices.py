"""Small matrices whose entries are arrays: one matrix at every operating point or trial."""

import math

import numpy as np

from uncdoc.expression.tree import Array


def stacked(rows: list[list[Array]]) -> Array:
    """A matrix whose entries may be arrays, as one matrix at every point."""
    entries = np.broadcast_arrays(*(entry for row in rows for entry in row))
    return np.stack(entries, axis=-1).reshape(*entries[0].shape, len(rows), -1)


def solve_stacked(matrix: list[list[Array]], right: list[Array], least: float = 0.0) -> list[Array]:
    """The solution of one small linear system at every point; NaN where its determinant is at most `least`."""
    if len(right) == 1:
        return [np.where(np.abs(matrix[0][0]) > least, right[0] / matrix[0][0], math.nan)]
    system = stacked([[*row, entry] for row, entry in zip(matrix, right, strict=True)])
    usable = np.abs(np.linalg.det(system[..., :-1])) > least
    # One singular matrix would make NumPy refuse them all.
    square = np.where(usable[..., None, None], system[..., :-1], np.eye(len(right)))
    solution = np.linalg.solve(square, system[..., -1:])
    return [np.where(usable, solution[..., row, 0], math.nan) for row in range(len(right))]
