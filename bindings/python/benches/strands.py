"""Times strands-100,000 from NumPy arrays to a picture, beside matplotlib and datashader.

It needs matplotlib, pandas and datashader. It exits 1 if a target is missed, or if the pictures disagree.
"""

import sys
import time
from importlib.metadata import version

import datashader
import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import splinecast as sc

COUNT, SIZE, WIDTH, INK = 100_000, (1920, 1080), 1.5, "#143c8c80"
CAMERA = {"size": SIZE, "view": (0, 0, *SIZE), "backend": "cpu"}
ROUNDS, BLOCK = 7, 40


def strands():
    """Cubic Béziers that start anywhere in the picture, and step up to 40 px along each axis."""
    rng = np.random.default_rng(1)
    steps = rng.uniform(-40, 40, (COUNT, 4, 2))
    steps[:, 0] = rng.uniform(0, SIZE, (COUNT, 2))
    return steps.cumsum(axis=1)


def scene_of(points):
    scene = sc.Scene()
    scene.add(points, "bezier", color=INK, width=WIDTH, cap="butt")
    return scene


def line_collection(lines):
    figure = Figure(figsize=(SIZE[0] / 72, SIZE[1] / 72), dpi=72)
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, SIZE[0]), ylim=(0, SIZE[1]))
    ax.set_axis_off()
    ax.add_collection(LineCollection(lines, colors=INK, linewidths=WIDTH, capstyle="butt"), autolim=False)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())


def datashader_line(frame):
    canvas = datashader.Canvas(*SIZE, x_range=(0, SIZE[0]), y_range=(0, SIZE[1]))
    return canvas.line(frame, "x", "y", agg=datashader.count(), line_width=WIDTH).to_numpy()[::-1]


def blocks(picture):
    """The mean of each square of pixels."""
    return np.nan_to_num(picture).reshape(SIZE[1] // BLOCK, BLOCK, SIZE[0] // BLOCK, BLOCK, -1).mean(axis=(1, 3))


def main():
    points = strands()
    flat = scene_of(points).tessellate(tolerance=0.25, backend="cpu")
    lines = [np.ascontiguousarray(strip[:, :2]) for strip in flat]
    frame = pd.DataFrame(np.insert(flat.points[:, :2], flat.offsets[1:-1], np.nan, axis=0), columns=["x", "y"])
    contenders = {
        "render": lambda: np.asarray(scene_of(points).render(**CAMERA)),
        "LineCollection": lambda: line_collection(lines),
        "density": lambda: scene_of(points).density(**CAMERA),
        "datashader": lambda: datashader_line(frame),
    }
    # This also lets numba compile.
    pictures = {name: blocks(draw()) for name, draw in contenders.items()}
    best = dict.fromkeys(contenders, (np.inf, np.inf))
    for _ in range(ROUNDS):
        for name, draw in contenders.items():
            wall, cpu = time.perf_counter(), time.process_time()
            draw()
            best[name] = min(best[name], (time.perf_counter() - wall, time.process_time() - cpu))

    print(", ".join(f"{name} {version(name)}" for name in ("numpy", "matplotlib", "datashader", "numba")))
    print(f"{COUNT} curves, flattened to {len(flat.points)} vertices")
    for name, (wall, cpu) in best.items():
        print(f"{name:15}{1000 * wall:6.0f} ms, with {1000 * cpu:5.0f} ms of CPU time")
    is_met = True
    for ours, theirs, target in [("render", "LineCollection", 10), ("density", "datashader", 4)]:
        ratio = best[theirs][0] / best[ours][0]
        likeness = np.corrcoef(pictures[ours][..., 0].ravel(), pictures[theirs][..., 0].ravel())[0, 1]
        print(f"{ours} is {ratio:.1f} times as fast as {theirs} (target {target}); correlation {likeness:.4f}")
        is_met &= ratio >= target and likeness > 0.99
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
