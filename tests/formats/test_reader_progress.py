"""Models, pictures and outlines are read on a job's thread, which the user may cancel."""

import json
import subprocess
import sys
import warnings
from functools import partial

import numpy as np
import pytest
import trimesh
from PIL import Image

from quatlab import progress
from quatlab.formats import models
from quatlab.formats.media import geojson, images

KINDS = ["obj", "ply", "text.ply", "stl", "text.stl", "glb", "png", "jpg", "bmp", "geojson"]


@pytest.fixture(params=KINDS)
def read(request, tmp_path):
    path, chance = tmp_path / f"a.{request.param}", np.random.default_rng(0)
    if path.suffix in images.SUFFIXES:
        Image.fromarray(chance.integers(0, 255, (500, 600, 3), np.uint8)).save(path)
        return partial(images.read, path, 100)
    if path.suffix in geojson.SUFFIXES:
        points = chance.random((41_000, 2)).round(2).tolist()
        path.write_text(json.dumps({"type": "LineString", "coordinates": points}))
        return partial(geojson.read, path)
    flags = {"text.ply": {"encoding": "ascii"}, "text.stl": {"file_type": "stl_ascii"}}
    trimesh.creation.icosphere(1).export(path, **flags.get(request.param, {}))
    return partial(models.read, path)


def shares_of(read):
    shares = []
    with progress.reporting_to(lambda share: shares.append(round(share, 9))):
        read()
    return shares


def test_progress_only_goes_forward_and_covers_most_of_the_way(read):
    shares = shares_of(read)
    assert shares == sorted(shares)
    assert len(set(shares)) >= 3
    assert shares[0] == 0
    assert 0.6 < shares[-1] <= 1


def test_a_cancel_at_any_report_is_not_taken_for_damage(read):
    for allowed in range(len(shares_of(read))):
        calls = []

        def listen(share, calls=calls, allowed=allowed):
            calls.append(share)
            if len(calls) > allowed:
                raise progress.CancelledError

        with pytest.raises(progress.CancelledError), progress.reporting_to(listen):
            read()
        assert len(calls) == allowed + 1


def test_other_threads_keep_their_warning_filters_meanwhile(read):
    read()  # A first import may add a filter.
    before, seen = list(warnings.filters), []
    with progress.reporting_to(lambda _: seen.append(warnings.filters == before)):
        read()
    assert all(seen)


def test_a_picture_that_pillow_warns_of_is_read_in_silence(tmp_path):
    picture = Image.new("P", (2, 2), 1)
    picture.putpalette([0, 0, 0, 10, 20, 30])
    picture.save(tmp_path / "a.png", transparency=bytes([0, 128]))
    script = "from quatlab.formats.media.images import *; print(*read(Path('a.png'), 9)[0, 0])"
    command = [sys.executable, "-W", "error", "-c", script]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("132 137 142\n", "")  # Half clear, on white.
