"""Curves without their points that lack a coordinate."""

from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ._batch import Batch, Origin, items_of, offsets_of
from ._checks import Coordinates, Integers
from ._errors import notify

Rule = Literal["jump", "break", "skip"]
"""At a gap, a curve jumps and stays one, ends so that another starts, or goes straight on."""

_STOPS_PER_SPAN = 4


def _run_offsets(labels: Integers) -> Integers:
    return np.append(np.flatnonzero(np.diff(labels, prepend=-1)), len(labels))


def without_gaps(
    points: Coordinates, batch: Batch, rule: Rule, *, splits: NDArray[np.bool_] | None = None, drops_empty: bool = False
) -> tuple[Coordinates, Batch]:
    """`splits` marks points at which a new curve starts, whatever the rule."""
    has_empty = drops_empty and not batch.lengths.all()
    if splits is None and not has_empty and np.isfinite(points).all():
        return points, batch
    is_kept = np.isfinite(points).all(axis=1)
    kept = np.flatnonzero(is_kept)
    owners = np.repeat(np.arange(batch.count), batch.lengths)[kept]
    curves = owners if splits is None else owners + np.cumsum(splits)[kept]
    stretches = curves + (kept - np.arange(len(kept)))
    offsets = _run_offsets(stretches if rule == "break" else curves)
    pieces = _run_offsets(stretches) if rule == "jump" else offsets
    origin = Origin(batch, kept, owners[offsets[:-1]])
    if len(lost := np.setdiff1d(np.arange(batch.count), origin.curves)):
        more = f", nor have {len(lost) - 1} more" if len(lost) > 1 else ""
        notify(f"left out: curve {lost[0]}, which has no point with all its coordinates{more}")
    is_single = batch.is_single and len(offsets) == 2
    found = Batch(offsets, is_single, has_dots=True, origin=origin, axes=batch.axes)
    return points[kept], replace(found, pieces=pieces if len(pieces) > len(offsets) else None)


def stops_across_jumps(stops: NDArray[np.float32], batch: Batch) -> tuple[NDArray[np.float32], Integers]:
    """A colour or a width for each point as stops that are even in t, with their offsets.

    The two sides of a jump have one t. Finer stops keep the change from one to the other close to the gap.
    """
    assert batch.pieces is not None
    # A dot has one span, and no next point.
    span_counts = np.maximum(np.diff(batch.pieces) - 1, 1)
    firsts = items_of(batch.pieces[:-1], span_counts)
    lasts = np.minimum(firsts + 1, np.repeat(batch.pieces[1:] - 1, span_counts))
    first_pieces = np.searchsorted(batch.pieces, batch.offsets)
    first_spans = offsets_of(span_counts)[first_pieces]
    steps = np.repeat(np.where(np.diff(first_pieces) > 1, _STOPS_PER_SPAN, 1), np.diff(first_spans))
    shares = items_of(np.zeros_like(steps), steps) / np.repeat(steps, steps)
    before, after = stops[np.repeat(firsts, steps)], stops[np.repeat(lasts, steps)]
    between = before + ((after - before).T * shares).T.astype(np.float32)
    offsets = offsets_of(steps)[first_spans]
    return np.insert(between, offsets[1:], stops[batch.offsets[1:] - 1], axis=0), offsets + np.arange(len(offsets))
