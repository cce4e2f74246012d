"""Where to draw each person: distances on the page follow distances in the network."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, shortest_path

from tpd_core.model.arrays import Floats
from tpd_core.model.network import Network, Positions

_ASPECT = 1.15  # width over height
_PIVOTS = 40
_PAIR_UPDATES = 6e7  # the work allowed for one connected part
_MOST_SPREAD = 400  # people; past this, labels are thinned rather than made room for
_LEAST_AREA = 3.0  # for each person of a large part, where small ones would otherwise take the page
_LARGE_PART = 15
_FARTHEST = 1e30  # from the origin; much past this, the arithmetic of drawing overflows


def complete_positions(network: Network, known: Positions) -> Positions:
    """Everyone's position. Those known stay put, so that an edit does not reshuffle the picture."""
    placed = _within_reach({person: known[person] for person in network.ids if person in known})
    if len(placed) == len(network):
        return placed
    if len(placed) < max(6, 0.7 * len(network)):
        return fresh_positions(network)
    points = np.array(list(placed.values()))
    spacing = max(float(np.ptp(points, axis=0).max()), 1e-9) / len(points) ** 0.5
    adjacency, turns = network.adjacency(), 2.4 * np.arange(1, 60)
    spiral = spacing * 0.35 * np.sqrt(turns)[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    for row, person in enumerate(network.ids):
        if person not in placed:
            neighbours = (network.ids[other] for other in adjacency[[row]].indices)
            near = [placed[other] for other in neighbours if other in placed] or [points.max(axis=0)]
            spots = np.mean(near, axis=0) + spiral
            room = np.linalg.norm(spots[:, None] - points, axis=2).min(axis=1)
            x, y = spots[np.argmax(np.minimum(room, 0.7 * spacing))].tolist()
            placed[person], points = (x, y), np.vstack([points, [x, y]])
    return placed


def fresh_positions(network: Network) -> Positions:
    """A layout that depends on the network alone. Ties are about one unit long, or more in a crowd."""
    if not network.people:
        return {}
    adjacency = network.adjacency()
    count, part_of = connected_components(adjacency, directed=False)
    parts = sorted((np.flatnonzero(part_of == part) for part in range(count)), key=len, reverse=True)
    points = np.zeros((len(network), 2))
    for members, placed in zip(parts, _packed([_lay_out(adjacency, part) for part in parts]), strict=True):
        points[members] = placed
    return {person: (x, y) for person, (x, y) in zip(network.ids, points.round(3).tolist(), strict=True)}


def _within_reach(positions: Positions) -> dict[str, tuple[float, float]]:
    """The same picture, shrunk if it is too large to draw. A place that is no number counts as unknown."""
    finite = {person: (x, y) for person, (x, y) in positions.items() if math.isfinite(x) and math.isfinite(y)}
    farthest = max((abs(value) for place in finite.values() for value in place), default=0)
    if farthest <= _FARTHEST:
        return finite
    scale = 0.5 * _FARTHEST / farthest
    return {person: (x * scale, y * scale) for person, (x, y) in finite.items()}


def _lay_out(adjacency: csr_array, members: np.ndarray) -> Floats:
    size = len(members)
    if size <= 2:
        return np.column_stack([np.arange(size), np.zeros(size)])
    ties, random = adjacency[members][:, members], np.random.default_rng(0)
    rounds = min(200, int(_PAIR_UPDATES / size**2))
    sources = np.arange(size) if rounds >= 15 else random.choice(size, _PIVOTS, replace=False)
    distances = shortest_path(ties, unweighted=True, indices=sources)
    points = _principal_axes(distances[:: max(1, len(distances) // _PIVOTS)].T ** 2)
    points = points * distances.mean() / max(np.abs(points).mean() * 3, 1e-9) + random.normal(
        0, 0.2, (size, 2)
    )
    if rounds >= 15:
        points = _principal_axes(_reduce_stress(points, distances, rounds), centre_rows=False)
    extent = np.ptp(points, axis=0)
    # Long thin networks are widened, within reason, to fill the page.
    points[:, 1] *= np.clip(extent[0] / _ASPECT / max(extent[1], 1e-9), 1, 2.5)
    return _spread(points) if size <= _MOST_SPREAD else points


def _principal_axes(table: Floats, centre_rows: bool = True) -> Floats:
    table = table - table.mean(axis=0)
    if centre_rows:
        table = table - table.mean(axis=1, keepdims=True)
    axes: Floats = table @ np.linalg.eigh(table.T @ table)[1][:, :-3:-1]
    return axes


def _reduce_stress(start: Floats, distances: Floats, rounds: int) -> Floats:
    """Stress majorisation (Gansner, Koren and North, 2004), moving all points at once."""
    points = start.astype(np.float32)
    inverse = (1 / np.where(distances > 0, distances, np.inf)).astype(np.float32)
    weights = inverse**2
    for _ in range(rounds):
        x, y = (points[:, axis, None] - points[:, axis] for axis in (0, 1))
        push = inverse / (np.sqrt(x * x + y * y) + 1e-3)
        pushed = np.column_stack([(push * x).sum(axis=1), (push * y).sum(axis=1)])
        points = (weights @ points + pushed) / weights.sum(axis=1, keepdims=True)
    return points.astype(np.float64)


def _spread(points: Floats) -> Floats:
    """Push crowded people apart within the same frame, more sideways than down, as labels are wide."""
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.sqrt(max(np.prod(high - low), 1e-6) / len(points)) * np.array([1.15, 0.7])
    for _ in range(80 if len(points) <= 150 else 35):
        offsets = (points[:, None] - points) / room
        lengths = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        points = np.clip(
            points + 0.25 * room * (offsets / lengths * np.maximum(0, 1 - lengths)).sum(axis=1), low, high
        )
    return points


def _loosened(part: Floats) -> Floats:
    if len(part) < _LARGE_PART:
        return part
    area = float((np.ptp(part, axis=0) + 1).prod())
    return part * max(1.0, math.sqrt(_LEAST_AREA * len(part) / area))


def _packed(parts: list[Floats]) -> list[Floats]:
    """Set the connected parts out in rows, largest first."""
    parts = [_loosened(part) for part in parts] if len(parts) > 1 else parts
    sizes = [np.ptp(part, axis=0) + 1 for part in parts]
    width = max(max(size[0] for size in sizes), np.sqrt(_ASPECT * sum(size.prod() for size in sizes)))
    placed, x, y, row_height = [], 0.0, 0.0, 0.0
    for part, size in zip(parts, sizes, strict=True):
        if x and x + size[0] > width:
            x, y, row_height = 0.0, y + row_height, 0.0
        placed.append(part - part.min(axis=0) + (x, y))
        x, row_height = x + size[0], max(row_height, size[1])
    return placed
