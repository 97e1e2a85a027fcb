#!/usr/bin/env python3
"""The capacity of discs, ellipses and segments in float64, without proof: shapes.py "disc(0,1) segment(2,3+i)".

A least-squares fit in a rational basis, whose poles are added where the residual is largest.
docs/method.md describes the series for shapes.
"""
import re
import sys
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lstsq

POWERS = 12

Shape = tuple[complex, complex, complex]
Reals = NDArray[np.float64]
Points = NDArray[np.complex128]


def parse(text: str) -> Iterator[Shape]:
    """Each shape is the image of the unit circle under c + A u + B / u."""
    for kind, args in re.findall(r"(\w+)\(([^)]*)\)", text):
        v = [complex(x.replace("i", "j").replace(" ", "")) for x in args.split(",")]
        if kind == "segment":
            yield (v[0] + v[1]) / 2, (v[1] - v[0]) / 4, (v[1] - v[0]) / 4
        else:
            a, b = abs(v[1]), abs(v[-1])
            yield v[0], v[1] / a * (a + b) / 2, v[1] / a * (a - b) / 2


def outer(shape: Shape, z: Points) -> Points:
    c, A, B = shape
    return (z - c) * (1 + np.sqrt(1 - 4 * A * B / (z - c) ** 2)) / (2 * A)


def nodes(poles: Points, count: int) -> Points:
    """Points of the circle at equal steps of the Blaschke product's argument."""
    def phase(t: Reals) -> Reals:
        return len(poles) * t + 2 * np.angle(1 - poles * np.exp(-1j * t[:, None])).sum(1)
    goal = phase(np.zeros(1)) + 2 * np.pi * len(poles) * (np.arange(count) + 0.37) / count
    low, high = np.zeros(count), np.full(count, 2 * np.pi)
    for _ in range(34):
        t = (low + high) / 2
        low, high = np.where(phase(t) < goal, [t, high], [low, t])
    return np.exp(1j * t)


def basis(poles: Points, u: Points) -> Points:
    cauchy = 1 / (u[:, None] - poles)
    products = np.cumprod((1 - poles.conj() * u[:, None]) * cauchy, 1)
    first = np.sqrt(1 - abs(poles) ** 2) * cauchy * np.hstack([np.ones((len(u), 1)), products[:, :-1]])
    return (products[:, -1, None, None] ** np.arange(POWERS)[:, None] * first[:, None, :]).reshape(len(u), -1)


def fit(shapes: list[Shape], tolerance: float) -> tuple[list[Points], Reals, float, Points]:
    """The poles of each shape, the exponents, log cap and the coefficients."""
    ell, poles = len(shapes), [np.zeros(1, complex) for _ in shapes]
    for _ in range(200):
        samples, rows = [nodes(b, int(2.5 * POWERS * len(b)) + 4) for b in poles], []
        for shape, u in zip(shapes, samples):
            us = [u if other is shape else outer(other, shape[0] + shape[1] * u + shape[2] / u) for other in shapes]
            terms = np.hstack([basis(b, v) for b, v in zip(poles, us)])
            logs = np.array([np.log(abs(other[1] * v)) for other, v in zip(shapes, us)]).T
            rows.append(np.hstack([logs[:, :1], logs[:, 1:] - logs[:, :1], -np.ones((len(u), 1)), terms.real, -terms.imag]))
        matrix = np.vstack(rows)
        x = lstsq(matrix[:, 1:], -matrix[:, 0], lapack_driver="gelsy")[0]
        residuals = np.split(abs(matrix[:, 1:] @ x + matrix[:, 0]), np.cumsum([len(u) for u in samples])[:-1])
        worst = max(r.max() for r in residuals)
        if worst < tolerance:
            return poles, np.append(1 - x[:ell - 1].sum(), x[:ell - 1]), x[ell - 1], [1, 1j] @ x[ell:].reshape(2, -1)
        for k, (u, r) in enumerate(zip(samples, residuals)):
            if r.max() > max(tolerance, worst / 100):
                at = u[r.argmax()]
                depth = min(1, 1.5 / ((1 - abs(poles[k]) ** 2) / abs(at - poles[k]) ** 2).sum())
                poles[k] = np.append(poles[k], at * (2 - depth) / (2 + depth))
    sys.exit("no convergence")


if __name__ == "__main__":
    print(np.exp(fit(list(parse(sys.argv[1])), 1e-12)[2]))
