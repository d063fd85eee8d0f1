"""The examples of the manual run, and what is public is described."""

import doctest
import inspect
import re
from pathlib import Path

import matplotlib
import pytest

import splinecast as sc
import splinecast.matplotlib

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
    public = [getattr(module, name) for module in (sc, splinecast.matplotlib) for name in module.__all__]
    members = [getattr(owner, name) for owner in public for name in vars(owner) if not name.startswith("_")]
    assert [each for each in public + members if not inspect.getdoc(each)] == []
