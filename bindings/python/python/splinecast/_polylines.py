"""Points along curves."""

import io
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from . import _files
from ._checks import Floats, Integers


@dataclass(frozen=True, eq=False)
class Polylines:
    """Strips of vertices. A curve is one strip, unless it jumps or leaves the view.

    Its length counts the strips, and indexing or iterating gives each one's points.
    """

    points: Floats
    """The vertices of all strips: (m, 3) from a scene, and (m, d) from a curve."""
    t: Floats
    """The curve's parameter at each vertex, (m,)."""
    offsets: Integers
    """Where each strip starts, and last m: (strips + 1,)."""
    ids: Integers
    """The id of each strip's curve, (strips,). It is 0 for a curve by itself."""

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, strip: int) -> Floats:
        index = range(len(self))[strip]
        return self.points[self.offsets[index] : self.offsets[index + 1]]

    def __iter__(self) -> Iterator[Floats]:
        return map(self.__getitem__, range(len(self)))

    def save(self, file: _files.Target) -> None:
        """Saves a table with the columns curve, strip, t, x, y and z, as the program's `tessellate` does."""
        path = _files.path_of(file)
        kind = "csv" if path is None else path.lower().removesuffix(".gz").rpartition(".")[2]
        if kind not in ("csv", "tsv"):
            raise ValueError(f"{path}: polylines are saved as .csv or .tsv; a Scene of them has the other formats")
        strips = np.repeat(np.arange(len(self)), np.diff(self.offsets))
        points = np.pad(self.points, ((0, 0), (0, max(3 - self.points.shape[1], 0))))
        names = ["curve", "strip", "t", "x", "y", "z", *(f"x{axis + 1}" for axis in range(3, points.shape[1]))]
        rows, mark = np.column_stack([self.ids[strips], strips, self.t, points]), "," if kind == "csv" else "\t"
        content = io.BytesIO()
        np.savetxt(content, rows, ["%d"] * 2 + ["%s"] * (len(names) - 2), mark, header=mark.join(names), comments="")
        _files.write(file, content.getvalue())

    def __repr__(self) -> str:
        return f"<splinecast.Polylines of {len(self)} strips and {len(self.points)} vertices>"
