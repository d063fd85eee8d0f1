"""Densities in parts equal those of the whole."""

import dask
import dask.dataframe
import numpy as np
import pandas as pd
import pytest
from distributed import Client
from numpy.testing import assert_allclose
from support import scene_of

import splinecast as sc
from splinecast.dask import density

CAMERA = {"size": (60, 40), "view": (0, 0, 9, 6)}


def assert_same(lazy, whole):
    assert (lazy.shape, lazy.dtype, whole.max() > 0.5) == (whole.shape, whole.dtype, True)
    assert_allclose(lazy.compute(), whole, rtol=1e-3, atol=0.02)


@pytest.mark.parametrize("flags", [CAMERA, {"size": (60, 40)}, CAMERA | {"through": (3, 3, 0, 2)}])
def test_scenes_add_up(flags, rng):
    parts = rng.uniform(0, 4, (5, 6, 4, 2)) + np.arange(5).reshape(-1, 1, 1, 1)
    scenes = [dask.delayed(scene_of)(part, "bezier") for part in parts]
    assert_same(density([*scenes, sc.Scene()], **flags), scene_of(np.concatenate(parts), "bezier").density(**flags))


def test_widths_by_value_have_one_scale(rng):
    parts = rng.uniform(0, 4, (5, 6, 2, 2)) + np.arange(5).reshape(-1, 1, 1, 1)
    whole = scene_of(np.concatenate(parts)).density(**CAMERA, width_by="x")
    assert_same(density(map(scene_of, parts), **CAMERA, width_by="x"), whole)


def tracks(rng):
    rows = pd.DataFrame({"id": rng.integers(0, 4, 60), "x": rng.uniform(0, 9, 60), "y": rng.uniform(0, 6, 60)})
    rows["order"] = rng.permutation(60)
    rows.loc[[7, 19, 20], "x"] = np.nan
    return rows


@pytest.mark.parametrize(
    "how",
    [
        {"id_column": "id"},
        {"id_column": "id", "sort_by": "order", "type": "bspline", "missing": "skip"},
        {},
        {"missing": "skip"},
        {"sort_by": "order"},
        {"type": "catmull-rom", "missing": "skip"},
    ],
    ids=str,
)
def test_a_curve_stays_whole_over_partitions(how, rng):
    rows, how = tracks(rng), {"columns": ["x", "y"], **how}
    frame = dask.dataframe.from_pandas(rows, npartitions=6)
    assert_same(density(frame, **how, **CAMERA, width=4), scene_of(rows, **how).density(**CAMERA, width=4))


@pytest.mark.parametrize("how", [{"series": True}, {"x": "t", "columns": ["b"]}, {"x": [0, 4, 9]}], ids=str)
def test_wide_frames(how, rng):
    rows = pd.DataFrame({"t": np.linspace(0, 9, 9), "a": rng.uniform(0, 6, 9), "b": rng.uniform(0, 6, 9)})
    frame = dask.dataframe.from_pandas(rows, npartitions=3)
    assert_same(density(frame, **how, **CAMERA), scene_of(rows, **how).density(**CAMERA))


def test_mistakes_are_refused_before_any_work():
    never = dask.delayed(pytest.fail)()
    with pytest.raises(TypeError, match="Did you mean 'view'"):
        density([never], veiw=(0, 0, 1, 1))
    with pytest.raises(ValueError, match="opacity is 2"):
        density([never], opacity=2)


def test_a_cluster_takes_ten_times_a_workers_memory(rng):
    limit, count = 500_000_000, 125
    lines = rng.uniform(0, 6, (count, 4, 2, 2))

    def part(points):
        scene = sc.Scene()
        scene.add(points)
        # A part's weight is ballast, since an unoptimised build would take minutes over as many points.
        scene.ballast = np.ones(10 * limit // count, np.uint8)
        return scene

    rows, how = tracks(rng), {"columns": ["x", "y"], "id_column": "id"}
    with Client(
        n_workers=2, threads_per_worker=1, memory_limit=limit, host="127.0.0.1", dashboard_address=None
    ) as client:
        workers = set(client.nthreads())
        whole = scene_of(np.concatenate(lines)).density(size=(60, 40))
        assert_same(density(map(dask.delayed(part), lines), size=(60, 40)), whole)
        frame = dask.dataframe.from_pandas(rows, npartitions=6)
        assert_same(density(frame, **how, **CAMERA), scene_of(rows, **how).density(**CAMERA))
        assert set(client.nthreads()) == workers
