"""Small Hermitian matrices, each kept as one flat row of real numbers.

The real part of such a matrix is symmetric and the imaginary part antisymmetric, so their sum holds
both. The dot product of two such rows is the trace of the matrices' product, and so u* N u is the dot
product of the rows of N and of u u*.
"""

import numpy as np

from tpd_core.model.arrays import Complexes, Floats
from tpd_core.solvers.kernels.jit import step, summing_step


def flattened(matrix: Complexes) -> Floats:
    return (matrix.real + matrix.imag).ravel()


def outer_rows(vectors: Complexes) -> Floats:
    """u u*, flat, for each row u."""
    products = np.einsum("vi,vj->vij", vectors, vectors.conj())
    return (products.real + products.imag).reshape(len(vectors), -1)


@step
def set_identity(matrix: Floats, size: int) -> None:
    for entry in range(len(matrix)):
        matrix[entry] = 0
    for row in range(size):
        matrix[row * size + row] = 1


@summing_step
def trace_of_product(left: Floats, right: Floats) -> float:
    total = 0.0
    for entry in range(len(left)):
        total += left[entry] * right[entry]
    return total


@step
def add_multiple(matrix: Floats, addend: Floats, factor: float) -> None:
    for entry in range(len(addend)):
        matrix[entry] += factor * addend[entry]


@step
def add_outer(matrix: Floats, left: Complexes, right: Complexes, factor: float) -> None:
    """Add factor × left right*. Unless the two are one, the same with them swapped must be added too."""
    size = np.uint64(len(left))
    for row in range(size):
        real, imag = factor * (left[row].real + left[row].imag), factor * (left[row].imag - left[row].real)
        for column in range(size):
            matrix[row * size + column] += real * right[column].real + imag * right[column].imag


@step
def multiply(matrix: Floats, vector: Complexes, product: Complexes) -> None:
    size = np.uint64(len(vector))
    for row in range(size):
        real = imag = 0.0
        for column in range(size):
            across, down = matrix[row * size + column], matrix[column * size + row]
            real += (across + down) * vector[column].real - (across - down) * vector[column].imag
            imag += (across + down) * vector[column].imag + (across - down) * vector[column].real
        product[row] = complex(real / 2, imag / 2)


@step
def invert(matrix: Floats, column: Complexes, least_pivot: float) -> float:
    """Invert a positive definite matrix in place, by the sweep operator, and return its log determinant.

    At a pivot of `least_pivot` or less it gives up, and returns −∞. `column` is workspace.
    """
    size, logs = len(column), 0.0
    for swept in range(size):
        pivot = matrix[swept * size + swept]
        if not pivot > least_pivot:
            return -np.inf
        logs += np.log(pivot)
        for row in range(size):
            across, down = matrix[row * size + swept], matrix[swept * size + row]
            column[row] = complex((across + down) / 2, (across - down) / 2)
        add_outer(matrix, column, column, -1 / pivot)
        for row in range(size):
            matrix[row * size + swept] = (column[row].real + column[row].imag) / pivot
            matrix[swept * size + row] = (column[row].real - column[row].imag) / pivot
        matrix[swept * size + swept] = -1 / pivot
    for entry in range(size * size):
        matrix[entry] = -matrix[entry]
    return logs
