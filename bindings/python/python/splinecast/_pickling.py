"""A native scene as a few arrays, and back."""

import json
from typing import Any

import numpy as np

from . import _native


def packed(scene: _native.Scene) -> dict[str, Any]:
    curves, has_values, has_labels = scene.packed()
    values = [
        (ids, name, numbers, None, scene.dates(name))
        for name in (scene.value_ranges() if has_values else ())
        for ids, numbers in (scene.stored(name, False), scene.stored(name, True))
        if len(ids)
    ]
    labels = {kind: found for kind in ("name", "layer") if has_labels and (found := scene.labels(kind))[1]}
    return {
        "curves": curves,
        "values": values,
        "texts": {name: scene.categories({}, name) for name in (scene.text_names() if has_values else ())},
        "labels": labels,
    }


def _aligned(part: Any) -> Any:
    """Arrays that travel beside a pickle, as Dask's do, come back as views that may start at any byte."""
    if isinstance(part, np.ndarray):
        return part if part.flags.aligned and part.flags.c_contiguous else part.copy()
    if isinstance(part, dict):
        return {name: _aligned(each) for name, each in part.items()}
    if isinstance(part, tuple | list):
        return type(part)(map(_aligned, part))
    return part


def unpacked(parts: dict[str, Any]) -> _native.Scene:
    parts = _aligned(parts)
    scene = _native.Scene.unpacked(parts["curves"])
    for value in parts["values"]:
        scene = scene.with_values(*value)
    for name, (codes, texts) in parts["texts"].items():
        scene = scene.with_values(scene.ids(), name, codes, texts)
    for kind, (codes, texts) in parts["labels"].items():
        scene = scene.with_labels(kind, scene.ids(), codes, texts)
    return scene


def migrated(state: dict[str, Any]) -> _native.Scene:
    """The curves in a pickle of version 0.1, which holds them as a scene file, in the order of their ids."""
    content, order, hidden = state["_curves"]
    order, hidden = np.asarray(order, np.int64), np.asarray(hidden, np.int64)
    file, ids = json.loads(content), range(state["_next_id"])
    curves = dict(zip(sorted(order.tolist()), file["curves"], strict=True))
    for kind in "name", "layer":
        for id in curves.keys() & state[f"{kind}s"].keys():
            curves[id][kind] = state[f"{kind}s"][id]
    # A line stands in for each removed curve, so that the others get their ids back.
    file["curves"] = [curves.get(id, {"type": "polyline", "points": [[0, 0], [1, 0]]}) for id in ids]
    scene = _native.read([("the pickle", json.dumps(file).encode())], "{}")[0] if ids else _native.Scene()
    scene = scene.without(np.setdiff1d(np.array(ids, np.int64), order))
    return scene.with_in_front(order).with_visible(hidden, np.zeros(len(hidden), bool))
