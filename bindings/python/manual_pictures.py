"""Remakes the pictures of docs/python.md from that page's own examples.

python bindings/python/manual_pictures.py
"""

import os
import re
import tempfile
from pathlib import Path
from typing import Any

import matplotlib

DOCS = Path(__file__).resolve().parents[2] / "docs"


def main() -> None:
    examples = re.findall(r"```python\n(.*?)```", (DOCS / "python.md").read_text(encoding="utf-8"), re.DOTALL)
    with_axes = next(example for example in examples if "splinecast.matplotlib.add" in example)
    matplotlib.use("agg")
    names: dict[str, Any] = {}
    # The examples write files of their own.
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        exec(examples[0], names)
        names["image"].save(DOCS / "images/python-curves.png")
        exec(with_axes, names)
        names["figure"].savefig(DOCS / "images/python-matplotlib.png", dpi=130)
        os.chdir(DOCS)


if __name__ == "__main__":
    main()
