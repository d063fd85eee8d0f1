"""Threads, signals, workers and the device."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import ARCH, pixels, run_python

import splinecast as sc


def test_threads_share_a_scene():
    scene = sc.Scene()

    def work(_):
        return scene.add(np.stack([ARCH] * 200)), pixels(scene, size=(8, 8))

    with ThreadPoolExecutor(4) as pool:
        ids = np.concatenate([ids for ids, _ in pool.map(work, range(8))])
    assert sorted(ids) == scene.ids.tolist() == list(range(1600))


# Each would take many minutes. The timer's thread can only fire if the GIL is free.
@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
@pytest.mark.parametrize(
    "work",
    [
        "scene.render(size=(400, 400), width=300, opacity=0.001, segments=300)",
        "scene.density(size=(400, 400), width=300, segments=300)",
        "scene.render(size=(200, 200), turntable=100_000).save('never.png')",
        "sc.Curve(points.reshape(-1, 2)[:400], 'bezier')(np.linspace(0, 1, 10**7))",
    ],
)
def test_ctrl_c_stops_long_work(work, tmp_path):
    code = f"""
        import os, signal, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)
        points, scene = np.random.default_rng(1).random((5000, 4, 2)), sc.Scene()
        scene.add(points, "bezier")
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {work}
        except KeyboardInterrupt:
            used = -1
            while time.process_time() - used > 0.002:
                used = time.process_time()
                time.sleep(0.2)
            print(used < 30, os.listdir(), sc.Scene().render(size=(4, 4)))
    """
    assert run_python(code, tmp_path, cwd=tmp_path) == ["True ['script.py'] <splinecast.Image of 4x4>"]


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_workers_draw_after_their_parent_has(tmp_path):
    code = """
        import multiprocessing, warnings

        def draw(scene, backend):
            with warnings.catch_warnings(record=True) as notices:
                try:
                    return scene.render(size=(40, 40), backend=backend), len(notices)
                except sc.DeviceError as error:
                    return "spawn" in str(error)

        if __name__ == "__main__":
            scene = sc.Scene()
            scene.add(np.random.default_rng(1).random((500, 4, 2)), "bezier", opacity=0.1)
            expected, _ = draw(scene, "cpu")
            print(sc.adapter() is not None)
            for method, backend in [("spawn", "cpu"), ("fork", "cpu"), ("fork", "auto")]:
                with multiprocessing.get_context(method).Pool(1) as pool:
                    image, notices = pool.apply(draw, (scene, backend))
                    print(np.array_equal(image, expected), notices)
            with multiprocessing.get_context("fork").Pool(1) as pool:
                print(pool.apply(draw, (scene, "gpu")))
    """
    assert run_python(code, tmp_path) == ["True", "True 0", "True 0", "True 1", "True"]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_device_is_opened_once_on_first_need(tmp_path):
    code = """
        import os, sys

        def has_driver():
            with open("/proc/self/maps") as maps:
                return any("libvulkan" in line or "libEGL" in line for line in maps)

        scene = sc.Scene()
        scene.add([[0, 0], [1, 1]])
        scene.render(size=(8, 8), backend="cpu")
        print(has_driver(), [name for name in ("matplotlib", "scipy", "pandas") if name in sys.modules])
        print(sc.adapter() is not None, has_driver())
        # No device could be opened now.
        os.environ["WGPU_BACKEND"] = "metal"
        print(len(scene.tessellate(backend="gpu")), len(scene.tessellate(backend="auto")))
    """
    assert run_python(code, tmp_path) == ["False []", "True True", "1 1"]


@pytest.mark.skipif(sys.platform == "darwin", reason="it asks for Metal in order to get no adapter")
def test_without_a_gpu_the_cpu_draws_and_says_so_once(tmp_path):
    code = """
        import warnings
        scene = sc.Scene()
        scene.add([[0, 0], [1, 1]])
        with warnings.catch_warnings(record=True) as notices:
            warnings.simplefilter("always")
            print([bool(scene.density(size=(8, 8)).any()) for _ in range(2)], len(notices), sc.adapter())
        try:
            scene.render(backend="gpu")
        except sc.DeviceError:
            print("refused")
    """
    environment = os.environ | {"WGPU_BACKEND": "metal", "SPLINECAST_BACKEND": ""}
    assert run_python(code, tmp_path, env=environment) == ["[True, True] 1 None", "refused"]


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_a_child_that_is_forked_during_an_edit_can_edit(tmp_path):
    code = """
        import os, signal, threading
        scene, is_editing, may_end = sc.Scene(), threading.Event(), threading.Event()
        scene.add([[0, 0], [1, 1]])

        class Slow:
            def __array__(self, dtype=None, copy=None):
                is_editing.set()
                may_end.wait()
                return np.array([1.0, 2.0])

        threading.Thread(target=scene.set_values, args=(0, {"v": Slow()})).start()
        is_editing.wait()
        if os.fork() == 0:
            signal.alarm(60)
            print(scene.add([[0, 1], [1, 0]]), scene.value_ranges(), scene.render(size=(4, 4)), flush=True)
            os._exit(0)
        os.wait()
        may_end.set()
    """
    assert run_python(code, tmp_path) == ["1 {} <splinecast.Image of 4x4>"]


@pytest.mark.skipif(sys.platform != "linux", reason="it limits its address space")
def test_a_picture_too_large_for_memory_is_an_error(tmp_path):
    code = """
        import resource
        scene = sc.Scene()
        scene.add([[0, 0], [1, 1]])
        scene.render(size=(8, 8))
        with open("/proc/self/statm") as pages:
            limit = int(pages.read().split()[0]) * resource.getpagesize() + (512 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        for draw in scene.render, scene.density:
            try:
                draw(size=(16384, 16384))
            except MemoryError:
                print(scene.render(size=(8, 8)))
    """
    environment = os.environ | {"RAYON_NUM_THREADS": "2"}
    assert run_python(code, tmp_path, env=environment) == ["<splinecast.Image of 8x8>"] * 2
