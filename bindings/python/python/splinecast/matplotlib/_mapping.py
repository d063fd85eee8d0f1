"""matplotlib's maps and norms as the values, palettes and colours that the library draws."""

from typing import Any

import numpy as np
from matplotlib import colormaps, colors
from matplotlib.ticker import Locator
from numpy.typing import NDArray

from .. import _colors, _native
from .._checks import Floats

# The library's palette has 256 entries, of which the first and the last are left for the colours under and over a map.
_LAST_ENTRY = 255
_INNER_STEPS = 253
PLACE_RANGE = (0, _LAST_ENTRY)


def cmap_of(given: Any) -> colors.Colormap:
    """From what `colormap` takes."""
    if isinstance(given, colors.Colormap):
        return given
    if isinstance(given, str) and given in colormaps:
        return colormaps[given]
    spelt = _colors.colormap("colormap", given)
    samples = _native.sample_colormap(spelt if isinstance(spelt, str) else ",".join(spelt))
    return colors.ListedColormap(samples.reshape(-1, 4) / 255)


def has_extremes(cmap: colors.Colormap) -> bool:
    return not np.array_equal([cmap.get_under(), cmap.get_over()], cmap(np.array([0.0, 1.0])))


def palette_of(cmap: colors.Colormap) -> list[str]:
    inner = cmap(np.linspace(0, 1, _INNER_STEPS + 1))
    return _colors.as_hex(np.vstack([cmap.get_under(), inner, cmap.get_over()]))


def places_in_palette(numbers: Floats, norm: colors.Normalize, cmap: colors.Colormap) -> Floats:
    """What the norm masks is missing."""
    shares: np.ma.MaskedArray[Any, Any] = np.ma.asarray(norm(np.ma.masked_invalid(numbers)))
    if shares.dtype.kind in "iu" or (isinstance(norm, colors.NoNorm) and not (shares % 1).any()):
        shares = (shares + 0.5) / cmap.N
    known = np.clip(shares.filled(np.nan), -1e6, 1e6).astype(np.float64)
    is_inside = (known >= 0) & (known <= 1)
    if cmap.N < _INNER_STEPS / 4:
        # In the middle of its class, a number is not blended with the next one.
        known = np.where(is_inside, (np.minimum(np.floor(known * cmap.N), cmap.N - 1) + 0.5) / cmap.N, known)
    places: Floats = _INNER_STEPS * known + np.where(is_inside, 1, 2 * (known > 1))
    return places


def category_colors(count: int, cmap: colors.Colormap | None) -> Floats:
    """A map of few colours gives them in turn, and any other is spread over the categories."""
    cmap = colormaps["tab10"] if cmap is None else cmap
    channels: Floats = cmap(np.arange(count) % cmap.N if cmap.N < 256 else np.linspace(0, 1, count))
    return channels


class Ranks(Locator):
    """Places a sum by its rank among those of the latest picture, and spreads a colour bar's ticks evenly."""

    def __init__(self) -> None:
        self.sums = self.ranks = np.array([0.0, 1.0])

    def fit(self, sums: NDArray[np.float32]) -> None:
        quantiles = np.quantile(sums, np.linspace(0, 1, 257)).astype(np.float64)
        self.sums, firsts, counts = np.unique(quantiles, return_index=True, return_counts=True)
        self.ranks = firsts + (counts - 1) / 2
        if len(self.sums) == 1:
            self.sums, self.ranks = self.sums * [0.5, 1], np.array([0.0, 1.0])

    def forward(self, sums: Any) -> Any:
        return np.interp(sums, self.sums, self.ranks)

    def inverse(self, ranks: Any) -> Any:
        return np.interp(ranks, self.ranks, self.sums)

    def __call__(self) -> list[float]:
        ticks = self.inverse(np.linspace(self.ranks[0], self.ranks[-1], 7)[1:-1])
        return sorted({float(f"{tick:.2g}") for tick in ticks})
