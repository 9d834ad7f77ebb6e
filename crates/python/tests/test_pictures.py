"""`preflow segment` on files that tifffile and NiBabel write. It takes the command that `cargo test` has built."""

import os
import subprocess
from pathlib import Path

import nibabel
import numpy as np
import pytest
import tifffile

COMMAND = os.environ.get("PREFLOW", Path(__file__).parents[3] / "target/debug/preflow")


def scene(shape):
    """A box, its noisy picture in levels from 0 to 120, and strokes."""
    box, strokes = np.zeros(shape, bool), np.zeros(shape, np.uint8)
    box[tuple(slice(extent // 4, extent * 2 // 3) for extent in shape)] = True
    strokes[tuple(slice(extent // 3, extent // 2) for extent in shape)], strokes[..., -3] = 1, 2
    return box, 20 + 90 * box + np.random.default_rng(1).integers(10, size=shape), strokes


@pytest.fixture
def segment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(image, strokes, mask="mask.npy"):
        if not isinstance(strokes, str):
            np.save("strokes.npy", strokes)
            strokes = "strokes.npy"
        done = subprocess.run(
            [COMMAND, "segment", image, "--seeds", strokes, "-o", mask], capture_output=True, text=True, check=False
        )
        if done.returncode:
            raise ValueError(done.stderr)
        return {"npy": np.load, "tif": tifffile.imread}.get(mask[-3:], nibabel.load)(mask)

    return run


@pytest.mark.parametrize("dtype", ["u1", "i1", ">u2", "i2", "u4", ">i4", "i8", "f2", "f4", ">f8"])
@pytest.mark.parametrize(
    "layout", [{}, {"tile": (16, 32)}, {"bigtiff": True, "compression": "zlib", "rowsperstrip": 7}]
)
@pytest.mark.parametrize("bands", ["grey", "alpha", "rgb", "planar", "planar alpha"])
def test_kinds_of_tiff(segment, dtype, layout, bands):
    box, levels, strokes = scene((45, 70))
    levels = levels - (0 if "u" in dtype else 60)
    # Only one band shows the box.
    planes = {"grey": [levels], "alpha": [levels, 0 * levels + 99]}.get(bands.split()[-1], [0 * levels] * 2 + [levels])
    options = {"photometric": "rgb" if len(planes) == 3 else "minisblack", **layout}
    if "alpha" in bands:
        options["extrasamples"] = ["unassalpha"]
    if bands != "grey":
        options["planarconfig"] = "separate" if "planar" in bands else "contig"
    samples = np.stack(planes, 0 if "planar" in bands else -1).squeeze()
    tifffile.imwrite("image.tif", samples.astype(dtype), **options)
    assert np.array_equal(segment("image.tif", strokes), box)


def test_rarer_kinds_of_tiff(segment):
    box, levels, strokes = scene((45, 70))
    grey = levels.astype("u1")
    for samples, options in [
        (box, {}),
        (grey, {"photometric": "miniswhite"}),
        (
            grey,
            {"photometric": "palette", "colormap": np.tile(np.arange(256, dtype="u2") << 8, (3, 1)), "bigtiff": True},
        ),
        (np.dstack([0 * grey + 128, grey, grey]), {"photometric": "ycbcr", "subsampling": (1, 1)}),
        (np.dstack([0 * grey, grey, grey, 0 * grey]), {"photometric": "separated"}),
        (np.where(np.arange(70) == 0, np.nan, levels), {}),
    ]:
        tifffile.imwrite("image.tif", samples, **options)
        assert np.array_equal(segment("image.tif", strokes), box), options


@pytest.mark.parametrize(
    "options", [{}, {"imagej": True, "resolution": (2, 2), "metadata": {"spacing": 1, "axes": "ZYX"}}]
)
def test_a_stack_is_a_volume(segment, options):
    box, levels, strokes = scene((12, 20, 24))
    tifffile.imwrite("image.tif", levels.astype("u2"), **options)
    tifffile.imwrite("strokes.tif", strokes)
    assert np.array_equal(segment("image.tif", "strokes.tif", "mask.tif"), 255 * box)


@pytest.mark.parametrize("kind", [nibabel.Nifti1Image, nibabel.Nifti2Image])
@pytest.mark.parametrize(("dtype", "name"), [("<i2", "scan.nii"), (">f4", "scan.nii.gz"), ("u1", "scan.nii.gz")])
def test_nifti_keeps_its_place_in_space(segment, kind, dtype, name):
    box, levels, strokes = scene((20, 24, 12))
    affine = np.array([[0, -0.5, 0, 30], [0.5, 0, 0, -7], [0, 0, -2, 11], [0, 0, 0, 1]])
    scan = kind(levels * 9.5 - 1000, affine, kind.header_class(endianness=">" if dtype[0] == ">" else "<"))
    scan.set_data_dtype(dtype)
    scan.to_filename(name)
    kind(strokes, affine).to_filename("strokes.nii")
    mask = segment(name, "strokes.nii", "mask" + name[4:])
    assert np.array_equal(mask.get_fdata(), box) and np.array_equal(mask.affine, affine)
    assert mask.header.get_zooms() == (0.5, 0.5, 2)

    kind(strokes, affine * [-1, 1, 1, 1]).to_filename("strokes.nii")
    with pytest.raises(ValueError, match="another orientation"):
        segment(name, "strokes.nii")


@pytest.mark.parametrize("thick", [0, 1])
def test_an_outline_is_as_short_as_the_spacing_makes_it(segment, thick):
    """In a blank square with strokes in two corners, the cheapest outline runs along the shorter side."""
    strokes, sizes = np.zeros((8, 8, 8), np.uint8), np.ones(4)
    strokes[:4, :4], strokes[4:, 4:], sizes[thick] = 1, 2, 5
    nibabel.Nifti1Image(np.zeros(strokes.shape, "i2"), np.diag(sizes)).to_filename("scan.nii")
    assert np.array_equal(segment("scan.nii", strokes), np.indices(strokes.shape)[thick] < 4)
