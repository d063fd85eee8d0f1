"""Meshes, volumes and images as arrays give the pictures that their files do."""

import nibabel
import numpy as np
import PIL.Image
import pytest
from numpy.testing import assert_array_equal
from support import color_at, level, pixels, scene_of

ABOVE = {"view": None, "eye": (5, 5, 20), "target": (5, 5, 0), "ortho": True}
CORNERS = [[0, 0, 1], [10, 0, 1], [0, 10, 1]]


def test_a_mesh_hides_what_is_behind_it(tmp_path):
    (path := tmp_path / "a.obj").write_text("".join("v {} {} {}\n".format(*point) for point in CORNERS) + "f 1 2 3\n")
    scene = scene_of(level(5), color="red", width=4)
    picture = pixels(scene, mesh=path, mesh_color="blue", **ABOVE)
    assert [color_at(picture, x, 5) == (255, 0, 0) for x in (3, 7)] == [False, True]
    for mesh in [(CORNERS, [[0, 1, 2]]), [(np.array(CORNERS), np.array([[0, 1, 2]]))]]:
        assert_array_equal(pixels(scene, mesh=mesh, mesh_color=(0, 0, 1.0), **ABOVE), picture)
    with pytest.raises(ValueError, match="mesh"):
        pixels(scene, mesh=(CORNERS, [[0, 1, 3]]))


def test_a_volume(rng, tmp_path):
    affine = np.array([[0, 2, 0, 1], [1, 0, 0, 2], [0, 0, 1, -3], [0, 0, 0, 1.0]])
    image = nibabel.Nifti1Image(voxels := rng.random((6, 4, 3), np.float32), affine)
    nibabel.save(image, tmp_path / "a.nii")
    scene = scene_of(level(5))
    picture = pixels(scene, volume=tmp_path / "a.nii", slice="z=-2", **ABOVE)
    assert not np.array_equal(picture, pixels(scene, **ABOVE))
    for volume in (image, (voxels, affine)):
        assert_array_equal(pixels(scene, volume=volume, slice={"z": -2}, **ABOVE), picture)


def test_an_image(tmp_path):
    cells = np.array([[[255, 0, 0]], [[0, 0, 255]]], np.uint8).repeat(8, axis=0)
    PIL.Image.fromarray(cells).save(tmp_path / "a.png")
    scene = scene_of(level(5))
    picture = pixels(scene, image=tmp_path / "a.png", image_extent=(0, 0, 10, 10))
    assert [color_at(picture, 5, y) for y in (8, 2)] == [(255, 0, 0), (0, 0, 255)]
    for image in (cells, cells / 255):
        assert_array_equal(pixels(scene, image=image, image_extent=(0, 0, 10, 10)), picture)
