#!/usr/bin/env bash
# Installs the wheel, the sdist and the last commit by its git URL, each into a fresh environment, and draws a picture
# there. It needs maturin, and builds without optimisation.
set -euo pipefail
root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target} CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_INCREMENTAL=0
export MATURIN_PEP517_ARGS="--profile dev"

cd "$root/bindings/python"
maturin build --profile dev --out "$scratch/dist"
maturin sdist --out "$scratch/dist"
cd "$scratch"
for source in dist/*-abi3-*.whl dist/*.tar.gz "git+file://$root@$(git -C "$root" rev-parse HEAD)#subdirectory=bindings/python"; do
  "${PYTHON:-python3}" -m venv --clear venv
  venv/bin/pip install --quiet --no-cache-dir "$source"
  venv/bin/python - <<'PYTHON'
from pathlib import Path
import numpy as np
import splinecast as sc

scene = sc.Scene()
scene.add([[0, 0], [1, 2], [3, 1]], "bezier", color="red", width=4)
image = scene.render(size=(64, 48), backend="cpu")
image.save("picture.png")
assert (np.asarray(image) == [255, 0, 0, 255]).all(axis=-1).sum() > 50
assert {"py.typed", "_native.pyi"} <= {path.name for path in Path(sc.__file__).parent.iterdir()}
assert Path(sc.__file__).with_name("widget").joinpath("view.js").is_file()
PYTHON
  echo "$source installs and draws"
done
