"""The examples of the manual run, and what is public is described."""

import doctest
import inspect
import re
from pathlib import Path

import matplotlib
import nbclient
import nbformat
import pytest

import splinecast as sc
import splinecast.dask
import splinecast.matplotlib
import splinecast.widget

ROOT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    exec("\n".join(examples), {})
    assert list(tmp_path.glob("*.png"))


def test_the_packages_own_example_runs():
    assert tuple(doctest.testmod(sc)) == (0, 4)


def test_all_that_is_public_has_a_docstring():
    modules = sc, splinecast.matplotlib, splinecast.dask, splinecast.widget
    public = [getattr(module, name) for module in modules for name in module.__all__]
    own = [(owner, name) for owner in public for name in vars(owner) if not name.startswith("_")]
    members = [getattr(owner, name) for owner, name in own if not hasattr(owner.__base__, name)]
    assert [each for each in public + members if not inspect.getdoc(each)] == []


def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "bindings/python/examples/tracks.ipynb", 4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=600, startup_timeout=600)
    kinds = {kind for cell in notebook.cells for output in cell.get("outputs", []) for kind in output.get("data", [])}
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= kinds
