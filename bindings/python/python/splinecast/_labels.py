"""The names and the layers of a scene's curves."""

from __future__ import annotations

from collections.abc import Iterator, MutableMapping
from typing import Literal

import numpy as np

from . import _checks as check
from ._state import State


class Labels(MutableMapping[int, str]):
    """By id, the name or the layer of each curve that has one. It reads and edits the scene itself."""

    def __init__(self, state: State, kind: Literal["name", "layer"]) -> None:
        self._state = state
        self._kind = kind

    def __getitem__(self, id: int) -> str:
        is_known = isinstance(id, int | np.integer) and id >= 0 and int(id) in self._state.native
        if not is_known or (label := self._state.native.label(self._kind, int(id))) is None:
            raise KeyError(id)
        return label

    def __setitem__(self, id: int, label: str) -> None:
        self._set(id, 0, [check.text(self._kind, label)])

    def __delitem__(self, id: int) -> None:
        if id not in self:
            raise KeyError(id)
        self._set(id, np.nan, [])

    def _set(self, id: int, index: float, texts: list[str]) -> None:
        ids = check.integers("id", [id])
        self._state.edit(lambda scene: scene.with_labels(self._kind, ids, np.array([index], np.float64), texts))

    def __iter__(self) -> Iterator[int]:
        return map(int, self._state.native.labelled_ids(self._kind))

    def __len__(self) -> int:
        return len(self._state.native.labelled_ids(self._kind))

    def __repr__(self) -> str:
        return repr(dict(self))
