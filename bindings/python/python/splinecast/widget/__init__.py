"""A scene in a notebook. The kernel draws the frames, and the page only shows them and reports the pointer."""

from __future__ import annotations

import base64
import threading
from importlib.resources import files
from typing import TYPE_CHECKING, Any

import numpy as np

try:
    import anywidget
    import traitlets
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"{error}: `pip install anywidget` for Scene.show", name=error.name) from None

from .. import _checks as check
from .. import _options
from .._errors import Error
from .._scene import SHOWN_SIZE, Scene
from ._view import View

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["SceneWidget"]

_MOST_PIXEL_RATIO = 4


class SceneWidget(anywidget.AnyWidget):
    """What `Scene.show` returns. `camera`, `hovered` and `selected` are traits, which `observe` follows.

    - `camera` is a dict: `scene.render(**widget.camera)` gives the view. It can be set to any keywords of a camera.
    - `hovered` is the id of the curve under the pointer, or `None`.
    - `selected` is a list of ids, which can be set too.
    """

    _esm = files(__name__).joinpath("view.js").read_text("utf-8")
    _css = files(__name__).joinpath("view.css").read_text("utf-8")

    camera: traitlets.Dict[str, Any] = traitlets.Dict(help="The keywords of the camera.").tag(sync=True)
    hovered = traitlets.Int(None, allow_none=True, help="The id under the pointer.").tag(sync=True)
    selected = traitlets.Any(help="The ids that are selected.").tag(sync=True)
    _png = traitlets.Bytes().tag(sync=True)
    _still_class = traitlets.Unicode().tag(sync=True)

    def __init__(self, scene: Scene, **flags: Unpack[_options.Still]) -> None:
        if not isinstance(scene, Scene):
            raise TypeError(f"scene must be a splinecast.Scene, not {type(scene).__name__}")
        options = _options.accepted("show", _options.of_pictures() - {"turntable", "animate"}, flags)
        self.scene = scene
        self._view = View(scene, {"size": SHOWN_SIZE} | options)
        # JupyterLab delivers messages on a thread of their own while a cell runs.
        self._turn = threading.RLock()
        self._pixel_ratio = 1.0
        self._is_stale = False
        self._is_moving = False
        self._stills: list[Any] = []
        png = self._view.png([], self._pixel_ratio, preview=False)
        super().__init__(_png=png, selected=[])
        self._still_class = f"splinecast-still-{self.model_id}"
        self._publish_camera()
        self.on_msg(self._answer)
        self.observe(lambda _: self._outdate(), ["camera", "selected"])
        scene._state.watch(self._outdate)

    @traitlets.validate("camera")
    def _resolved_camera(self, proposal: Any) -> dict[str, Any]:
        with self._turn:
            if not self._is_moving:
                self._view.look(_options.accepted("camera", _options.Framing.__annotations__, proposal["value"]))
            return self._view.camera()

    @traitlets.validate("selected")
    def _known_ids(self, proposal: Any) -> list[int]:
        ids = np.unique(check.integers("selected", list(proposal["value"])))
        self.scene._native.shapes(ids)
        return [int(id) for id in ids.tolist()]

    def _publish_camera(self) -> None:
        self._is_moving = True
        try:
            self.camera = self._view.camera()
        finally:
            self._is_moving = False

    def _outdate(self) -> None:
        """The page hears once that there is something new, and asks for a frame when it can take one."""
        if not self._is_stale:
            self._is_stale = True
            self.send({"kind": "stale"})

    def _draw(self, *, preview: bool = False) -> None:
        if self.selected and not np.isin(self.selected, ids := self.scene.ids).all():
            self.selected = np.intersect1d(self.selected, ids)
        # An edit that comes while this frame is drawn must ask for another.
        self._is_stale = False
        self._png = self._view.png(self.selected, self._pixel_ratio, preview=preview)
        for still in self._stills if not preview else []:
            still.update(self._still(), raw=True)

    def _answer(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        """Each request gets one reply, and the page sends no other before it."""
        reply: dict[str, Any] = {"kind": "done", "view": request.get("view")}
        try:
            with self._turn:
                reply |= self._handled(request)
        except (Error, ValueError, KeyError, MemoryError) as error:
            reply["error"] = str(error)
        finally:
            self.send(reply)

    def _handled(self, request: dict[str, Any]) -> dict[str, Any]:
        reply: dict[str, Any] = {}
        pixel_ratio = min(max(float(request["pixelRatio"]), 1), _MOST_PIXEL_RATIO)
        is_preview = bool(request["preview"]) and self._view.is_slow()
        needs_frame = self._is_stale or pixel_ratio != self._pixel_ratio or (self._view.is_rough and not is_preview)
        self._pixel_ratio = pixel_ratio
        for event in request["events"]:
            if event["kind"] == "hover":
                self.hovered, reply["tip"] = self._view.described(event["pixel"])
            elif event["kind"] == "select":
                self._select(event)
            else:
                self._view.move(event)
        self._publish_camera()
        if needs_frame or self._is_stale:
            self._draw(preview=is_preview)
        return reply | {"rough": self._view.is_rough}

    def _select(self, event: dict[str, Any]) -> None:
        found = set(self._view.ids_at(event["pixel"], event.get("corner")))
        own = set(self.selected) if event["adds"] else set()
        self.selected = own | found if "corner" in event else own ^ found

    def _still(self) -> dict[str, Any]:
        """The picture for where no kernel runs. A live view hides it."""
        encoded = base64.b64encode(self._png).decode()
        width, _ = self._view.size
        image = f'<img class="{self._still_class}" width="{width}" alt="curves" src="data:image/png;base64,{encoded}">'
        return {"text/html": image, "image/png": encoded, "text/plain": repr(self.scene)}

    def _bundle(self) -> tuple[dict[str, Any], dict[str, Any]]:
        with self._turn:
            if self._is_stale or self._view.is_rough:
                self._draw()
        return super()._repr_mimebundle_() or ({}, {})

    def _repr_mimebundle_(self, **_kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self._bundle()
        return data | {"image/png": self._still()["image/png"]}, metadata

    def _ipython_display_(self) -> None:
        # Replacing the widget's own output would end a drag, so the picture that a notebook saves has a second one.
        from IPython.display import display

        data, metadata = self._bundle()
        display(data | {"text/plain": ""}, metadata=metadata, raw=True)  # type: ignore[no-untyped-call]
        self._stills.append(display(self._still(), raw=True, display_id=True))  # type: ignore[no-untyped-call]

    def __repr__(self) -> str:
        return f"<splinecast.SceneWidget of {len(self.scene)} curves>"
