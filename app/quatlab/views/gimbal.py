"""The Gimbal view: a model in three rings, beside one that a quaternion turns."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.arrays import IDENTITY, FloatArray
from quatlab.document import METHODS, Mesh, Pose
from quatlab.document.mesh import merge, unit
from quatlab.document.programs import order_title
from quatlab.render import GAP, Box, Memo, Pane, Rect, Solid, Strokes, Text, polylines, text
from quatlab.render.shapes import ACCENT, lathe, tube
from quatlab.views.character.actor import Character
from quatlab.views.handles import Handle, RingHandle
from quatlab.views.parts import rings
from quatlab.views.parts.actor import Actor, Lone, Pivot
from quatlab.views.parts.gizmo import add_gizmo, add_rotation_axis
from quatlab.views.parts.lock_map import lock_map
from quatlab.views.parts.stage import MARGIN, Stage, add_chip, add_line, sheet
from quatlab.views.shot import CompareOptions, Shot, Size, Tool, ViewPicture

# The signs of lock begin to show this far from it.
_NEAR_DEGREES = 2.5 * gimbal.WARNING_DEGREES
_REACH = 1.45
_AXIS_LENGTH = 1.42
_ARROW_DISTANCE = 1.22
_METER_HEIGHT = 68
# Room above the rings for the heading, the meter and the sentences.
_BAND = 150


class GimbalView:
    """The rings, the lock meter and the quaternion's twin."""

    def __init__(self) -> None:
        self._memo = Memo()

    def picture(self, shot: Shot, size: Size) -> ViewPicture:
        (width, height), theme = size, shot.theme
        pose = shot.pose(shot.method)
        split = 0.69 * width
        card = sheet(Rect(0, 0, split, height), theme.pane)
        meter, words, area = _places(split, height)
        reach = _REACH * max(0.88, min(area.width / area.height, 1))  # It is taller than wide.
        pane = Stage.of(shot).pane(area, reach, rings.STAND_DEPTH, 0)
        aim = pose if shot.commanded is None else pose.turned_to(shot.commanded)
        actor = self._twin(shot, aim)
        beside = Rect(split + GAP, 0, width - split - GAP, height)
        if shot.lock_map:
            below = beside._replace(y=0.42 * height + GAP, height=max(0.58 * height - GAP, 1))
            beside = beside._replace(height=0.42 * height)
        twin = actor.pane(beside, 1.35 * rings.MODEL_SCALE, (_shown_as(shot),))
        notes = sheet(card.rect)
        picture = ViewPicture(*size, theme.window, [card, pane, notes, twin])

        nearness = float(np.clip(1 - pose.lock_degrees / _NEAR_DEGREES, 0, 1))
        picture.handles += _add_gimbal(pane, notes, shot, pose, nearness)
        actor.add(picture, twin, (_shown_as(shot),))
        with actor.pivot(twin, _shown_as(shot)) as pivot:
            picture.handles += _add_twin(pivot, shot, aim)
            if nearness:
                _add_lock_signs(pane, pivot, notes, shot, pose, nearness)
        source = "by hand" if shot.held else f"following {METHODS[shot.method].title}"
        note = f"{order_title(pose.euler, shot.scene)}, {source}"
        if 0 < area.x < text.measure(note, 12)[0] + MARGIN:  # A ring's label is next to it.
            note = source
        Stage.of(shot).add_heading(notes, "Three rings", theme.text, note=note)
        _add_meter(notes, meter, shot, pose)
        if not shot.asking:
            _add_sentences(notes, words, shot, pose)
        picture.panes.append(Stage.of(shot).add_compass(twin))
        if shot.lock_map:
            picture.panes.append(lock_map(shot, pose, below, self._memo))
        self._memo.sweep()
        return picture

    def _twin(self, shot: Shot, pose: Pose) -> Actor:
        plain = replace(shot, compare=CompareOptions((_shown_as(shot),)), held=pose)
        if shot.shows_character:
            return Character(plain, self._memo, ghosts=False)
        return Lone(plain, rings.MODEL_SCALE, ghosts=False)


def _places(width: float, height: float) -> tuple[Rect, Rect, Rect]:
    """For the meter, the sentences and the rings. Words go beside the rings, or else above."""
    column = min(max(width - 1.15 * height, 0.33 * width), 0.45 * width, 300)
    if height - _BAND > width - column > 200:
        meter = Rect(width - MARGIN - 0.4 * width, 9, 0.4 * width, _METER_HEIGHT)
        words = Rect(MARGIN, meter.bottom, width - 2 * MARGIN, _BAND - meter.bottom)
        return meter, words, Rect(0, _BAND, width, height - _BAND)
    meter = Rect(MARGIN, 66, column - MARGIN - 4, _METER_HEIGHT)
    words = meter._replace(y=meter.bottom, height=height - meter.bottom)
    return meter, words, Rect(column, 0, width - column, height)


def _shown_as(shot: Shot) -> str:
    """A lone pose that is set by hand is one of angles. A character's other joints play on."""
    return "euler" if shot.held and not shot.shows_character else shot.method


def _lost_axis(pane: Pane, pose: Pose) -> FloatArray:
    """The axis that no ring turns about at lock, by its end that is nearer the viewer."""
    outer, middle, _ = pose.euler.axes(pose.degrees)[list(pose.euler.nesting)]
    lost: FloatArray = np.cross(outer, middle)
    return lost if lost @ pane.view[2, :3] >= 0 else -lost


def _corner(pane: Pane, bottom: bool, right: bool) -> tuple[float, float, int]:
    """Where a chip goes: x, y, and its side."""
    area = pane.rect
    x = area.right - 8 if right else area.x + 8
    return x, area.bottom - 24 if bottom else area.y + 24, int(right)


def _chip_size(pane: Pane) -> int:
    """The size of type at which two chips fit side by side, or 0 if that is too small to read."""
    size = min(int(pane.rect.width / 24), 14)
    return size if size >= 10 else 0


def _add_gimbal(pane: Pane, notes: Pane, shot: Shot, pose: Pose, nearness: float) -> list[Handle]:
    stage, axes = Stage.of(shot), pose.euler.axes(pose.degrees)
    lit = shot.lit_rings or [i for i in range(3) if shot.hovered == ("hoop", i)]
    pane.add(Solid(rings.stand(pose.euler, stage.axes), qc.gl.model_matrix(IDENTITY)))
    rings.add_rings(pane, stage, pose, lit, 0.5 * nearness**2)
    accent = shot.theme.methods[_shown_as(shot)]
    stage.add_model(pane, shot.model, pose.q, accent, scale=rings.MODEL_SCALE)
    handles = add_gizmo(pane, shot, pose, "gimballed", 0.92 * rings.MODEL_SCALE, shot.tool)

    chip_size = _chip_size(pane)
    arrow_right = (
        pose.lock_degrees < _NEAR_DEGREES and _lost_axis(pane, pose) @ pane.view[0, :3] > 0
    )
    corners = [
        _corner(pane, *at) for at in ((False, True), (False, False), (True, not arrow_right))
    ]
    hoops = gimbal.rings(pose.euler, stage.axes), rings.hoop_frames(pose), rings.RADII
    parts = zip(*hoops, corners, strict=True)
    for ring, (_, normal), radius, (x, y, side) in parts:
        handle = RingHandle(
            ("hoop", ring.angle),
            pane,
            pose,
            radius,
            normal=normal,
            axis=axes[ring.angle],
            thickness=rings.THICKNESS,
            angle=ring.angle,
        )
        handles.append(handle)
        if chip_size:
            colour = rings.ring_colour(ring, pose.euler, shot.theme)
            angle = gimbal.angle_text(pose.degrees[ring.angle], shot.radians)
            words = f"{ring.name.capitalize()} ({ring.letter})  {angle}"
            chip = add_chip(notes, words, x, y, colour, shot.theme.pane, chip_size, side)
            start = np.array([chip.x + 6 if side else chip.right - 6, y])
            places = pane.project(handle.points)
            end = places[np.argmin(np.linalg.norm(places - start, axis=1))]
            add_line(notes, [start, end], colour, 1.2, 0.8)
    return handles


def _add_twin(pivot: Pivot, shot: Shot, pose: Pose) -> list[Handle]:
    stage, theme, pane = Stage.of(shot), shot.theme, pivot.pane
    note = "" if shot.asking else "no rings, so nothing to lock"
    stage.add_heading(pane, "One quaternion", theme.text, note=note)
    size = 1.5 * pivot.size if shot.shows_character else 1
    if shot.show_axis:
        add_rotation_axis(pane, shot, pose.q, 0.85 * size)
    if pose.lock_degrees < gimbal.WARNING_DEGREES and pane.rect.height > 300:
        words = (
            "It can still turn every way. Lock belongs to the three angles, not to the orientation."
        )
        x, y, room = pane.rect.x + 74, pane.rect.bottom - 10, pane.rect.width - 74 - MARGIN
        pane.add(Text(words, x, y, theme.text, 13, anchor=(0, 1), wrap=max(room, 60)))
    tool = Tool.ARCBALL if shot.tool is Tool.ORBIT else shot.tool
    radius = 1.08 * rings.MODEL_SCALE * size
    return add_gizmo(pane, shot, pose, "twin", radius, tool, motorised=True, world=pivot.world)


def _add_lock_signs(
    pane: Pane, twin: Pivot, notes: Pane, shot: Shot, pose: Pose, nearness: float
) -> None:
    """The two axes that are lining up, and the turn that is being lost."""
    theme, axes = shot.theme, pose.euler.axes(pose.degrees)
    outer, middle, inner = gimbal.rings(pose.euler, shot.scene.axes)
    strength = min(0.25 + 1.5 * nearness, 1)
    # The inner axis is dashed, so both still show when they are one line.
    dashes = np.linspace(-_AXIS_LENGTH, _AXIS_LENGTH, 34).reshape(-1, 2, 1)
    for ring, spans in ((outer, dashes.ravel()[[0, -1]].reshape(1, 2, 1)), (inner, dashes)):
        colour, pairs = rings.ring_colour(ring, pose.euler, theme), spans * axes[ring.angle]
        halo = polylines.segments(pairs, colour, 6 + 12 * nearness, 0.22 * nearness)
        pane.add(Strokes(halo + polylines.segments(pairs, colour, 3, strength)))

    lost = _lost_axis(pane, pose)
    top = unit(np.cross(lost, np.cross(pane.view[1, :3] + 1e-3 * axes[middle.angle], lost)))
    turn = qc.from_matrix(np.column_stack([np.cross(top, lost), top, lost]))
    near = 1.5 * twin.size if shot.shows_character else 1
    for target, distance, size in (
        (pane, _ARROW_DISTANCE, 1),
        (twin.pane, 0.72 * near, 0.62 * near),
    ):
        matrix = qc.gl.model_matrix(turn, distance * lost, size)
        target.add(Solid(_curved_arrow(), matrix, theme.warning, opacity=strength, glow=0.35))
        spoke = np.linspace(0, distance + 0.15 * size, 16).reshape(-1, 2, 1) * lost
        target.add(Strokes(polylines.segments(spoke, theme.warning, 1.5, strength)))
    if chip_size := _chip_size(pane):
        locked = pose.lock_degrees < gimbal.LOCKED_DEGREES
        words = "No ring turns this way" if locked else "Hard to turn this way"
        x, y, side = _corner(pane, True, float(lost @ pane.view[0, :3]) > 0)
        chip = add_chip(notes, words, x, y, theme.warning, theme.pane, chip_size - 1, side)
        leader = [np.array(chip.centre), pane.project(_ARROW_DISTANCE * lost)]
        add_line(notes, leader, theme.warning, 1.2, 0.8)


def _add_meter(pane: Pane, area: Rect, shot: Shot, pose: Pose) -> None:
    """The degrees left before lock."""
    theme, left = shot.theme, pose.lock_degrees
    ink = theme.warning if left < _NEAR_DEGREES else theme.text
    bar = Rect(area.x, area.y + 32, area.width, 8)
    widest = gimbal.lock_text(9.9)  # So that its size holds still.
    size = text.fitting_size([widest], 21, area.width)
    pane.flat += [
        Text(gimbal.lock_text(left), area.x, area.y + 26, ink, size, True, (0, 1)),
        Box(bar, theme.line, radius=4),
        Box(bar._replace(width=8 + (bar.width - 8) * left / 90), ink, radius=4),
        Text("lock", bar.x, bar.bottom + 3, theme.quiet, 11),
        Text("90° left", bar.right, bar.bottom + 3, theme.quiet, 11, anchor=(1, 0)),
    ]


def _add_sentences(pane: Pane, area: Rect, shot: Shot, pose: Pose) -> None:
    theme = shot.theme
    sentences = [(gimbal.lock_sentence(pose, shot.scene.axes, shot.radians), theme.text)]
    if shot.narration:
        sentences.append((shot.narration, theme.warning))
    lag = (
        0 if shot.commanded is None else float(np.degrees(qc.angle_between(shot.commanded, pose.q)))
    )
    if lag >= 1:
        sentences.append(
            (f"The motors are at full speed, and still {lag:.0f}° behind.", theme.warning)
        )
    y, wrap = area.y, max(area.width, 60)
    for words, colour in sentences:
        pane.add(Text(words, area.x, y, colour, 14, wrap=wrap))
        y += text.measure(words, 14, wrap=wrap)[1] + 12


@lru_cache(maxsize=1)
def _curved_arrow() -> Mesh:
    """Most of a circle about Z, open towards -Y, with a head at each end."""
    angles = np.radians(np.linspace(-25, 205, 24))
    path: FloatArray = 0.24 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    cone = [(0, 0), (0, 0.055), (0, 0.055), (0.13, 0)]
    heads = (
        lathe(cone, end - before, ACCENT).moved(shift=end)
        for end, before in ((path[0], path[1]), (path[-1], path[-2]))
    )
    return merge(tube(path, 0.022, (0, 0, 1), ACCENT), *heads)
