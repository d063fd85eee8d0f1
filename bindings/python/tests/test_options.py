"""The keywords are the library's options: the same names, pictures and errors as the program's."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import PIL.Image
import pytest

import splinecast as sc
from splinecast import _options

TABLE = json.loads((Path(__file__).resolve().parents[3] / "tests/cli/options.json").read_text())
GOOD = [case for case in TABLE["cases"] if "error" not in case]
BAD = [case for case in TABLE["cases"] if "error" in case]

pytestmark = pytest.mark.filterwarnings("ignore::splinecast.Notice")


def test_the_types_list_the_librarys_options():
    assert {*_options.Render.__annotations__, "turntable", "animate"} == _options.of_pictures()
    assert set(_options.Open.__annotations__) == _options.of_reading()


def test_the_stub_is_the_native_modules(tmp_path):
    (tmp_path / "allowed").write_text("splinecast._native.__all__")
    command = [sys.executable, "-m", "mypy.stubtest", "splinecast._native", "--allowlist", tmp_path / "allowed"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def drawn(case, folder):
    (folder / "tracks.csv").write_text(TABLE["table"])
    scene = sc.open(folder / "tracks.csv", **case.get("input", {}))
    return scene.render(size=TABLE["size"], **case.get("options", {}))


@pytest.mark.parametrize("case", BAD, ids=lambda case: case["flags"])
def test_the_programs_errors(case, tmp_path):
    with pytest.raises((ValueError, TypeError)) as raised:
        drawn(case, tmp_path)
    with_values = re.sub(r"(--raster) (\w+)", r'\1="\2"', case["error"]).replace("--from", "from_")
    assert str(raised.value) == re.sub(r"--([\w-]+)", lambda flag: flag[1].replace("-", "_"), with_values)


@pytest.mark.skipif("SPLINECAST" not in os.environ, reason="SPLINECAST must name the built program")
@pytest.mark.parametrize("case", GOOD, ids=lambda case: case["flags"])
def test_the_programs_pictures(case, tmp_path):
    ours = drawn(case, tmp_path)
    flags = "render tracks.csv -o a.png --size {}x{} ".format(*TABLE["size"]) + case["flags"]
    subprocess.run([os.environ["SPLINECAST"], *shlex.split(flags)], cwd=tmp_path, check=True)
    assert np.array_equal(ours, PIL.Image.open(tmp_path / "a.png").convert("RGBA"))
