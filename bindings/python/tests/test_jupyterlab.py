"""The widget in a real JupyterLab, in Chromium."""

import base64
import io
import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import nbformat
import numpy as np
import PIL.Image
import pytest
from playwright.sync_api import expect, sync_playwright

import splinecast as sc

CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium")
PATIENCE = 180
NAME = "<img src=x onerror=alert(1)>"
SCENE = f"""
scene = sc.Scene()
lines = [[[-1, 0, 0], [1, 0, 0]], [[-1, 0.5, 0.5], [1, 0.5, 0.5]], [[-1, -0.5, -0.5], [1, -0.5, -0.5]]]
scene.add(lines, width=4, name=[{NAME!r}, "b", "c"], values={{"speed": [7, 8, 9]}})
"""
CELL = f"""
import json, os, splinecast as sc
{SCENE}
widget = scene.show(size=(400, 250), from_="front", ortho=True, color_by="speed")

def report(_):
    with open("next.json", "w") as file:
        json.dump({{"camera": widget.camera, "hovered": widget.hovered, "selected": widget.selected}}, file)
    os.replace("next.json", "seen.json")

widget.observe(report, ["camera", "hovered", "selected"])
report(None)
widget
"""


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


@pytest.fixture
def address(tmp_path):
    cells = [nbformat.v4.new_code_cell(code) for code in (CELL, "scene.set_visible(2, False)")]
    kernel = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), tmp_path / "a.ipynb")
    token, home = secrets.token_hex(), tmp_path / "home"
    folders = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    offline = ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    offline.append("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate")
    local = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", f"--IdentityProvider.token={token}"]
    command = [sys.executable, "-m", "jupyterlab", "--expose-app-in-browser", *local, *offline]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | folders | {"IPYTHONDIR": str(home)}) as server:
        try:
            eventually(lambda: list(home.glob("RUNTIME/jpserver-*.html")) or server.poll() is not None)
            (info,) = home.glob("RUNTIME/jpserver-*.json")
            yield f"{json.loads(info.read_text())['url']}lab/tree/a.ipynb?token={token}"
        finally:
            server.terminate()


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags, timeout=1000 * PATIENCE)
        page = browser.new_page(viewport={"width": 1000, "height": 1000})
        page.set_default_timeout(1000 * PATIENCE)
        expect.set_options(1000 * PATIENCE)
        yield page
        browser.close()


def decoded(text):
    return np.asarray(PIL.Image.open(io.BytesIO(base64.b64decode(text))).convert("RGBA"))


@pytest.mark.skipif(CHROMIUM is None and "CI" not in os.environ, reason="it needs Chromium")
def test_it_draws_orbits_hovers_and_selects(address, page, tmp_path):
    exec(SCENE, twin := {"sc": sc})
    canvas = page.locator(".splinecast canvas")

    def run(command):
        page.evaluate("command => void jupyterapp.commands.execute(command)", command)

    def seen(name):
        return json.loads((tmp_path / "seen.json").read_text())[name]

    def expected():
        return twin["scene"].render(**seen("camera"), color_by="speed")

    def shows_the_cameras_picture():
        return np.array_equal(decoded(canvas.evaluate("canvas => canvas.toDataURL()").partition(",")[2]), expected())

    def move(x, y):
        box = canvas.bounding_box()
        page.mouse.move(box["x"] + x, box["y"] + y, steps=3)

    def drag(start, end):
        move(*start)
        page.mouse.down()
        move(*end)
        page.mouse.up()

    page.goto(address)
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'")
    run("notebook:run-cell-and-select-next")
    canvas.scroll_into_view_if_needed()
    eventually(shows_the_cameras_picture)
    expect(page.locator(".jp-OutputArea img")).to_be_hidden()

    move(200, 125)
    expect(page.get_by_role("tooltip")).to_contain_text(f"{NAME}\nspeed: 7")
    eventually(lambda: seen("hovered") == 0)
    page.mouse.down()
    page.mouse.up()
    eventually(lambda: seen("selected") == [0])
    page.keyboard.down("Control")
    drag((190, 5), (210, 135))
    page.keyboard.up("Control")
    eventually(lambda: seen("selected") == [0, 1])
    expect(page.locator(".splinecast-bar")).to_contain_text("2 selected")
    drag((3, 3), (3, 3))
    eventually(lambda: seen("selected") == [])

    front = seen("camera")
    drag((100, 100), (140, 120))
    eventually(lambda: seen("camera")["eye"] != front["eye"] and shows_the_cameras_picture())
    distance = np.linalg.norm(np.subtract(front["eye"], front["target"]))
    page.mouse.wheel(0, -200)
    eventually(lambda: np.linalg.norm(np.subtract(seen("camera")["eye"], seen("camera")["target"])) < 0.9 * distance)

    page.locator(".jp-InputPrompt").nth(1).click()
    run("notebook:run-cell")
    twin["scene"].set_visible(2, False)
    canvas.scroll_into_view_if_needed()
    eventually(shows_the_cameras_picture)

    def is_saved():
        run("docmanager:save")
        time.sleep(1)
        outputs = nbformat.read(tmp_path / "a.ipynb", 4).cells[0].outputs
        return outputs and np.array_equal(decoded(outputs[-1].data["image/png"]), expected())

    eventually(is_saved)
