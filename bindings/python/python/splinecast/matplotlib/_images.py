"""Pictures on matplotlib's back ends."""

from typing import Any

import numpy as np
from matplotlib import colors, rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, TransformedPath

from .._colors import Bytes
from ._placement import Frame


def is_dry_run(renderer: RendererBase) -> bool:
    """Layouts draw a figure once to measure it, with lambdas in place of the renderer's methods."""
    return getattr(getattr(renderer.draw_image, "__code__", None), "co_name", None) == "<lambda>"


def backdrop_of(ax: Axes) -> tuple[float, float, float] | None:
    """The colour behind the axes' content, unless that is transparent."""
    has_face = ax.axison and ax.get_frame_on()
    faces: list[Any] = [*([ax.get_facecolor()] if has_face else []), ax.figure.get_facecolor()]
    return next((colors.to_rgb(face) for face in faces if colors.to_rgba(face)[3] >= 0.5), None)


def is_dark(color: tuple[float, float, float]) -> bool:
    red, green, blue = color
    return 0.299 * red + 0.587 * green + 0.114 * blue < 0.5


def page_of_style() -> tuple[float, float, float]:
    """A figure without a face is meant for a page on which the style's text shows."""
    return (1, 1, 1) if is_dark(colors.to_rgb(rcParams["text.color"])) else (0, 0, 0)


def _outline_of_ink(pixels: Bytes) -> Path:
    """A rectangle for each run of inked pixels in a row."""
    rows, edges = np.nonzero(np.diff(pixels[..., 3] > 0, axis=1, prepend=False, append=False))
    left, right, bottom = edges[::2], edges[1::2], rows[::2]
    corners = [(left, bottom), (right, bottom), (right, bottom + 1), (left, bottom + 1), (left, bottom)]
    codes = [Path.MOVETO, Path.LINETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY]
    return Path(np.transpose(corners, (2, 0, 1)).reshape(-1, 2), np.tile(codes, len(left)))


def draw(renderer: RendererBase, artist: Artist, ax: Axes, pixels: Bytes, frame: Frame) -> None:
    """`pixels` has its bottom row first."""
    context = renderer.new_gc()
    artist._set_gc_clip(context)  # type: ignore[attr-defined]
    context.set_url(artist.get_url())
    if hasattr(renderer, "_pswriter"):
        # PostScript has no alpha, so the ink is mixed with the backdrop, and all else is clipped away.
        if not pixels[..., 3].any():
            return
        to_display = Affine2D().translate(frame.left, frame.bottom).scale(1 / frame.zoom)
        context.set_clip_path(TransformedPath(_outline_of_ink(pixels), to_display))
        alpha = pixels[..., 3:] / 255
        backdrop = np.multiply(backdrop_of(ax) or (1, 1, 1), 255)
        pixels[..., :3] = np.round(alpha * pixels[..., :3] + (1 - alpha) * backdrop)
    renderer.open_group("splinecast", artist.get_gid())
    renderer.draw_image(context, frame.left / frame.zoom, frame.bottom / frame.zoom, pixels)
    renderer.close_group("splinecast")
    context.restore()
