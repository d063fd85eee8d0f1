"""A native scene as a few arrays, and back."""

from typing import Any

from . import _native


def packed(scene: _native.Scene) -> dict[str, Any]:
    values = [
        (ids, name, numbers, None, scene.dates(name))
        for name in scene.value_ranges()
        for ids, numbers in (scene.stored(name, False), scene.stored(name, True))
        if len(ids)
    ]
    labels = {kind: found for kind in ("name", "layer") if (found := scene.labels(kind))[1]}
    return {
        "curves": scene.packed(),
        "values": values,
        "texts": {name: scene.categories({}, name) for name in scene.text_names()},
        "labels": labels,
    }


def unpacked(parts: dict[str, Any]) -> _native.Scene:
    scene = _native.Scene.unpacked(parts["curves"])
    for value in parts["values"]:
        scene = scene.with_values(*value)
    for name, (codes, texts) in parts["texts"].items():
        scene = scene.with_values(scene.ids(), name, codes, texts)
    for kind, (codes, texts) in parts["labels"].items():
        scene = scene.with_labels(kind, scene.ids(), codes, texts)
    return scene
