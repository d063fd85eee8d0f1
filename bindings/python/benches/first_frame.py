"""Times 250,000 paths from an array to the widget's first frame, beside 25,000 in matplotlib.

It needs anywidget and matplotlib. It exits 1 if the widget is the slower, or if the pictures of 25,000 disagree.
"""

import io
import sys
import time
from collections.abc import Callable

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.image import imread
from numpy.typing import NDArray

import splinecast as sc

COUNT, POINTS, SIZE, INK = 250_000, 50, (800, 500), "#143c8c20"
ROUNDS, BLOCK = 3, 20


def widget_frame(paths: NDArray[np.float64]) -> bytes:
    scene = sc.Scene()
    scene.add(paths, color=INK, width=1)
    widget = scene.show(size=SIZE, view=(0, 0, *SIZE), backend="cpu")
    widget.close()
    return widget._png


def matplotlib_frame(paths: NDArray[np.float64]) -> bytes:
    figure = Figure(figsize=(SIZE[0] / 72, SIZE[1] / 72), dpi=72)
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, SIZE[0]), ylim=(0, SIZE[1]))
    ax.set_axis_off()
    ax.add_collection(LineCollection(paths, colors=INK, linewidths=1), autolim=False)
    figure.savefig(png := io.BytesIO(), format="png")
    return png.getvalue()


def blocks(png: bytes) -> NDArray[np.float32]:
    """The mean of each square of pixels."""
    return imread(io.BytesIO(png))[..., 0].reshape(SIZE[1] // BLOCK, BLOCK, -1, BLOCK).mean(axis=(1, 3)).ravel()


def timed(work: Callable[[], bytes]) -> tuple[float, float]:
    """Wall time and CPU time."""
    wall, cpu = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - wall, time.process_time() - cpu


def main() -> int:
    rng = np.random.default_rng(1)
    steps = rng.normal(0, 2, (COUNT, POINTS, 2))
    steps[:, 0] = rng.normal(np.divide(SIZE, 2), np.divide(SIZE, 6), (COUNT, 2))
    paths = steps.cumsum(axis=1)
    few = paths[: COUNT // 10]
    likeness = np.corrcoef(blocks(widget_frame(few)), blocks(matplotlib_frame(few)))[0, 1]
    rounds = [(timed(lambda: widget_frame(paths)), timed(lambda: matplotlib_frame(few))) for _ in range(ROUNDS)]
    ours, theirs = map(min, zip(*rounds, strict=True))
    for name, (wall, cpu) in [(f"the widget, {len(paths)} paths", ours), (f"matplotlib, {len(few)} paths", theirs)]:
        print(f"{name:28}{1000 * wall:6.0f} ms, with {1000 * cpu:5.0f} ms of CPU time")
    print(f"correlation {likeness:.4f}")
    return 0 if ours[0] < theirs[0] and likeness > 0.99 else 1


if __name__ == "__main__":
    sys.exit(main())
