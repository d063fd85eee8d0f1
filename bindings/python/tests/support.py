import subprocess
import sys
import textwrap

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import splinecast as sc

ARCH = np.array([[1.0, 1.0], [2.0, 8.0], [7.0, 9.0], [9.0, 2.0]])
SQUARE = {"size": (100, 100), "view": (0, 0, 10, 10)}
CATMULL_ROM = np.array([[-1, 3, -3, 1], [2, -5, 4, -1], [-1, 0, 1, 0], [0, 2, 0, 0]]) / 2
FAMILIES = {
    "polyline": {"closed": True},
    "bezier": {"weights": [1, 2, 3, 1]},
    "hermite": {"tangents": ARCH[::-1]},
    "bspline": {"closed": True},
    "catmull-rom": {"alpha": 0.5, "ends": "through"},
    "beta": {"bias": 2, "tension": 3},
    "basis": {"matrix": CATMULL_ROM, "step": 1},
    "nurbs": {"degree": 2, "knots": [0, 0, 0, 0.3, 2, 2, 2]},
}


def scene_of(*arguments, **fields):
    scene = sc.Scene()
    scene.add(*arguments, **fields)
    return scene


def points_in(scene):
    return [scene[id].points.tolist() for id in scene]


def level(y):
    return [[0, y], [10, y]]


def pixels(scene, **flags):
    return np.asarray(scene.render(**SQUARE | flags))


def color_at(picture, x, y):
    """In a picture of SQUARE."""
    return tuple(picture[int(100 - 10 * y), int(10 * x), :3].tolist())


def bare_axes(size=(100, 100), dpi=72, **settings):
    figure = Figure(figsize=np.divide(size, 72), dpi=dpi)
    FigureCanvasAgg(figure)
    ax = figure.add_axes((0, 0, 1, 1), **settings)
    ax.set_axis_off()
    return ax


def shown(ax):
    ax.figure.canvas.draw()
    return np.array(ax.figure.canvas.buffer_rgba())


def assert_alike(ours, theirs, share=0.06):
    """The pictures differ by a small share of their ink. A shift of half a pixel fails."""
    ours, theirs = (255.0 - picture[..., :3] for picture in (ours, theirs))
    assert ours.shape == theirs.shape
    assert np.abs(ours - theirs).sum() < share * theirs.sum()


def run_python(code, tmp_path, **options):
    script = tmp_path / "script.py"
    script.write_text("import numpy as np\nimport splinecast as sc\n" + textwrap.dedent(code))
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()
