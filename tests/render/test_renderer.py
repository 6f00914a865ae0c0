import gc
import sys

import numpy as np
import pytest
from OpenGL import GL
from PySide6.QtGui import QOpenGLContext

from helpers import ROOT, about_z
from quatlab import system
from quatlab.document import AXES, Scene, Track
from quatlab.errors import GraphicsError
from quatlab.formats import demos
from quatlab.render import Camera, Pane, Picture, Rect, Text
from quatlab.render.camera import VIEWPOINTS
from quatlab.render.gpu.context import offscreen_context
from quatlab.render.gpu.geometry import Geometry
from quatlab.render.gpu.renderer import Renderer
from quatlab.render.gpu.target import Target
from quatlab.render.models.model import LEFT_RED, RIGHT_GREEN
from quatlab.render.theme import DARK
from quatlab.views import CompareOptions, Shot
from quatlab.views.compare import CompareView
from seeing import assert_bearing, bearing

# Tall enough for the model to be in the middle, and not moved down by the heading.
SIZE = (500, 620)
SLERP = CompareOptions(("slerp",), trails=False)


@pytest.fixture
def renderer(qapp):
    with offscreen_context():
        yield Renderer()


def draw(renderer, scene, time=0, options=SLERP, camera=VIEWPOINTS["top"], size=SIZE):
    return renderer.pixels(
        CompareView().picture(Shot(scene, time, DARK, camera, options), size), size
    )


@pytest.mark.parametrize(("axes", "expected"), [("aerospace", 50), ("z-up", 130)])
def test_positive_yaw_turns_right_with_z_down_and_left_with_z_up(renderer, axes, expected):
    scene = Scene.lone("", Track(np.zeros(1), about_z(np.array([40]))), AXES[axes])
    pixels = draw(renderer, scene)
    assert_bearing(bearing(pixels, Rect(0, 0, *SIZE), DARK.methods["slerp"]), expected)


@pytest.mark.parametrize("axes", AXES.values(), ids=AXES)
def test_from_the_front_the_red_wing_is_on_the_viewers_right(renderer, axes):
    scene = Scene.lone("", Track(np.zeros(1), about_z(np.zeros(1))), axes)
    pixels = draw(renderer, scene, camera=VIEWPOINTS["front"])
    assert_bearing(bearing(pixels, Rect(0, 0, *SIZE), LEFT_RED), 0)
    assert_bearing(bearing(pixels, Rect(0, 0, *SIZE), RIGHT_GREEN), 180)


@pytest.mark.parametrize("size", [(1, 1), (7, 300), (300, 5)])
def test_a_picture_too_small_for_its_panes_still_draws(renderer, size):
    pixels = draw(renderer, demos.demo("four-ways"), 1, CompareOptions(), Camera(), size)
    assert pixels.shape == (size[1], size[0], 3)


def test_geometry_is_freed_when_nothing_shows_it(renderer):
    counts = []
    for name in demos.NAMES * 3:
        draw(renderer, demos.demo(name), 1, CompareOptions(), size=(200, 200))
        gc.collect()
        counts.append(len(renderer.geometry))
    again = counts[-len(demos.NAMES) :]
    assert counts[len(again) : -len(again)] == again
    assert max(counts) <= min(again) + 2  # A character has its bones, and those of its shadow.


def test_text_looks_the_same_after_the_atlas_has_filled(renderer):
    def written(words):
        flat = [Text(words, 5, 5, "#ffffff", 90)]
        pane = Pane(Rect(0, 0, 400, 120), "#000000", np.eye(4), np.eye(4), flat=flat)
        return renderer.pixels(Picture(400, 120, "#000000", [pane]), (400, 120))

    before = written("90°/s")
    for number in range(100):
        written(f"{number}.00°/s")
    assert before.max() == 255
    assert (written("90°/s") == before).all()


@pytest.mark.parametrize("width", [130, 180, 400])
def test_a_pane_shows_its_speed_however_narrow(qapp, width):
    scene = Scene.lone("", Track(np.array([0.0, 1]), about_z(np.array([0, 120]))))
    pane = CompareView().picture(Shot(scene, 0.5, DARK, Camera(), SLERP), (width, 300)).panes[0]
    assert "120°/s" in [item.text for item in pane.flat if isinstance(item, Text)]


def test_shaders_are_ascii():
    files = [path for path in (ROOT / "shaders").iterdir() if path.suffix in (".vert", ".frag")]
    assert files
    assert [path.name for path in files if not path.read_bytes().isascii()] == []


@pytest.mark.parametrize(("log", "words"), [("", "no reason"), (b"0:1 \xff bad\n", "0:1 . bad")])
@pytest.mark.parametrize("stage", ["Shader", "Program"])
def test_a_refused_shader_is_reported_whatever_its_log(renderer, monkeypatch, stage, log, words):
    monkeypatch.setattr(GL, f"glGet{stage}iv", lambda *_: 0)
    monkeypatch.setattr(GL, f"glGet{stage}InfoLog", lambda _: log)
    with pytest.raises(GraphicsError, match=f"refused the shader solid.*{words}"):
        Renderer()


def test_a_context_that_pyopengl_cannot_see_is_reported_with_the_remedy(qapp, monkeypatch):
    monkeypatch.setattr(QOpenGLContext, "makeCurrent", lambda *_: True)
    monkeypatch.setattr(system, "LINUX", False)
    monkeypatch.setattr(sys, "platform", "win32")
    words = "(?s)different OpenGL libraries.*Install the graphics card maker's"
    with pytest.raises(GraphicsError, match=words), offscreen_context():
        pass


def test_samples_are_resolved_only_into_their_own_format(renderer, monkeypatch):
    window, blit, resolves = Target(0), GL.glBlitFramebuffer, []
    with monkeypatch.context() as patch:
        patch.setattr(GL, "GL_RGBA8", GL.GL_RGB10_A2)
        window.bind(SIZE)

    def watched(*args):
        ends, red = (GL.GL_READ_FRAMEBUFFER, GL.GL_DRAW_FRAMEBUFFER), GL.GL_COLOR_ATTACHMENT0
        size = GL.GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE
        resolves.append([GL.glGetFramebufferAttachmentParameteriv(e, red, size) for e in ends])
        blit(*args)

    monkeypatch.setattr(GL, "glBlitFramebuffer", watched)
    picture = CompareView().picture(Shot(demos.demo("four-ways"), 1), SIZE)
    renderer.draw(picture, window.id, SIZE)
    assert resolves == [[8, 8], [8, 10]]
    assert np.abs(window.read().astype(int) - renderer.pixels(picture, SIZE)).max() <= 1


def test_an_export_outlasts_a_passing_error_and_reports_a_lasting_one(renderer, monkeypatch):
    scene = demos.demo("four-ways")
    expected = draw(renderer, scene)
    GL.glEnable(0)  # No such capability.
    assert (draw(renderer, scene) == expected).all()
    monkeypatch.setattr(GL, "glGetError", lambda: 0x0507)
    with pytest.raises(GraphicsError, match="0x0507"):
        draw(renderer, scene)


def test_uploads_that_ran_out_of_memory_are_made_again(renderer, monkeypatch):
    picture = CompareView().picture(Shot(demos.demo("four-ways"), 1), SIZE)
    expected, window = Renderer().pixels(picture, SIZE), Target(0)
    window.bind(SIZE)
    with monkeypatch.context() as patch:
        for name in ("glBufferData", "glTexSubImage2D"):
            patch.setattr(GL, name, lambda *_: None)
        patch.setattr(Geometry, "draw", lambda *_: None)
        patch.setattr(GL, "glGetError", lambda: GL.GL_OUT_OF_MEMORY)
        with pytest.raises(GraphicsError):
            renderer.draw(picture, window.id, SIZE)
    renderer.draw(picture, window.id, SIZE)
    assert (window.read() == expected).all()
