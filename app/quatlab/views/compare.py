"""The Compare view: the same keys, flown by several methods."""

from dataclasses import dataclass, replace

import numpy as np

from quatlab.analysis import gimbal
from quatlab.arrays import FloatArray
from quatlab.document import METHODS, Track
from quatlab.render import Memo, Pane, text
from quatlab.views.character.actor import Character
from quatlab.views.handles import Handle
from quatlab.views.key_handles import KeyDots
from quatlab.views.parts import headings
from quatlab.views.parts.actor import OVERLAY_SPACING, Actor, Lone
from quatlab.views.parts.gizmo import add_gizmo, add_rotation_axis
from quatlab.views.parts.rings import MODEL_SCALE, add_rings
from quatlab.views.parts.stage import MARGIN, Stage, add_chip, add_hint, add_outline
from quatlab.views.parts.tangents import add_key_marks, add_tangents, hint, over_key
from quatlab.views.parts.trails import Stretch, Tracer, Trails, key_points
from quatlab.views.shot import Shot, Size, Tool, ViewPicture

_COMPASS_WIDTH = 74
# In a narrower pane, a hint takes the place of the key to the trails.
_ROOM_FOR_HINT_AND_KEY = 620


@dataclass(frozen=True)
class _OnTrail:
    tracer: Tracer

    def __call__(self, q: FloatArray, key: FloatArray, time: float) -> FloatArray:
        return self.tracer(q, np.asarray(time))


class CompareView:
    """A pane for each method, or one for all. A pane `alone` is for posing, and says how."""

    def __init__(self, gizmo_radius: float = 1.03, alone: bool = False) -> None:
        self._gizmo_radius, self._alone = gizmo_radius, alone
        self._memo, self._trails = Memo(), Trails()
        self._stretch: Stretch | None = None

    def picture(self, shot: Shot, size: Size) -> ViewPicture:
        picture, options = ViewPicture(*size, shot.theme.window), shot.compare
        picture.tiled = not self._alone
        stretch = _stretch(shot) if options.trails else None
        before, self._stretch = self._stretch, stretch
        # While the playhead leaps through a long recording, new trails would hold up each frame.
        if shot.interactive and stretch and before and stretch.leaps_from(before):
            stretch, picture.partial = None, True
        scale = MODEL_SCALE if options.rings else 1
        actor: Actor = Character(shot, self._memo) if shot.shows_character else Lone(shot, scale)
        tracers = {
            method: actor.tracers(method, layer)
            for methods in options.groups
            for layer, method in enumerate(methods if stretch else ())
        }
        if stretch:
            picture.partial |= self._trails.renew(shot, stretch, tracers)
        for place, (methods, rect) in enumerate(
            zip(options.groups, options.rects(*size), strict=True)
        ):
            reach = self._gizmo_radius + 0.05 + OVERLAY_SPACING * (len(methods) - 1)
            pane = actor.pane(rect, reach, methods)
            working = shot.interactive and shot.method in methods
            actor.add(picture, pane, methods)
            for method in methods if stretch else ():
                assert stretch
                self._add_trail(picture, pane, shot, stretch, method, tracers[method])
            if options.overlay:
                picture.choices += headings.add_legend(pane, shot, methods)
            else:
                self._add_heading(
                    picture, pane, shot, methods[0], bool(stretch and not stretch.borrowed)
                )
            if working:
                words = self._hint(picture, shot, stretch)
                add_hint(pane, words, shot.theme.quiet, _COMPASS_WIDTH)
            picture.handles += _add_pose_aids(
                pane, shot, actor, place, methods, self._gizmo_radius * scale, self._memo
            )
            picture.panes += [pane, Stage.of(shot).add_compass(pane)]
        if stretch and not (working and words and rect.width < _ROOM_FOR_HINT_AND_KEY):
            headings.add_trail_key(pane, shot, [actor.trail_text, stretch.dot_text])
        self._memo.sweep()
        return picture

    def _add_heading(
        self, picture: ViewPicture, pane: Pane, shot: Shot, method: str, trailed: bool
    ) -> None:
        """In a drag, its speed is renewed with its trail."""
        track = self._trails[method].track if trailed else shot.track
        moment = track, method, headings.reading_time(shot), shot.held is None, shot.asking
        speed = self._memo.get(moment, headings.reading, shot, method, track)
        picture.titles.append((headings.add_heading(pane, shot, method, speed), method))
        picture.choices.append((pane.rect, method))
        if shot.interactive and method == shot.method and len(shot.compare.groups) > 1:
            add_outline(pane, shot.theme.methods[method])

    def _add_trail(
        self,
        picture: ViewPicture,
        pane: Pane,
        shot: Shot,
        stretch: Stretch,
        method: str,
        tracers: tuple[Tracer, ...],
    ) -> None:
        """With what the mouse can use on the first tracer's."""
        under_skin = shot.shows_character and shot.scene.rig.skin is not None
        pane.add(self._trails[method].at(shot.time, on_top=under_skin))
        if not shot.interactive or (shot.compare.overlay and method != shot.method):
            return
        points = self._memo.get((stretch, tracers[0]), key_points, stretch, tracers[0])
        picture.keys.append(KeyDots(pane, stretch.marked, points))
        add_key_marks(shot, picture.keys[-1])
        if method == shot.method:
            picture.tangents += add_tangents(pane, shot, stretch, _OnTrail(tracers[0]), self._memo)

    def _hint(self, picture: ViewPicture, shot: Shot, stretch: Stretch | None) -> str:
        if shot.held and (self._alone or shot.shows_character):
            return "Press K to key this pose, or Esc to let it go."
        words = hint(shot, stretch, picture.tangents, self._alone) if stretch else ""
        if not self._alone or picture.tangents or (words and over_key(shot)):
            return words
        if shot.shows_character:
            grip = "its ball" if shot.tool is Tool.ARCBALL else "a ring"
            return f"Click a bone, drag {grip} to pose it, then press K to set a key."
        grip = "the model" if shot.tool is Tool.ARCBALL else "a ring"
        return f"Drag {grip} to pose, then press K to set a key. {words}".strip()


def _stretch(shot: Shot) -> Stretch | None:
    """A joint with no motion of its own is still carried about by those above it."""
    borrowed = shot.shows_character and len(shot.track) < 2
    track = shot.scene.clip.densest if borrowed else shot.track
    if len(track) < 2:
        return None
    stretch = Stretch.around(track, shot.time, shot.counted_fps)
    return replace(stretch, borrowed=borrowed, dots=shot.compare.dots or stretch.dots)


def _degrees_from_lock(track: Track, method: str, time: float) -> float:
    return float(track.euler.lock_degrees(track.curve(method)(time)))


def _add_pose_aids(
    pane: Pane,
    shot: Shot,
    actor: Actor,
    place: int,
    methods: tuple[str, ...],
    radius: float,
    memo: Memo,
) -> list[Handle]:
    """Rings, handles and warnings, for the one method of the pane that they can follow."""
    method = shot.method if shot.method in methods else methods[0]
    theme = shot.theme
    warning = "Posed, not keyed" if shot.held else ""
    if METHODS[method].uses_angles and not shot.held:
        moment = shot.track, method, headings.reading_time(shot)
        left = memo.get(moment, _degrees_from_lock, *moment)
        warning = gimbal.lock_text(left) if left < gimbal.WARNING_DEGREES else ""
    if warning:
        titles = (f"{METHODS[name].title} ▾" for name in shot.compare.methods)  # One row for all.
        heading = max(text.measure(title, 18, True)[0] for title in titles) + MARGIN
        beside = shot.held and heading + text.measure(warning, 12, True)[0] + 30 < pane.rect.width
        top = pane.rect.y + (22 if beside or shot.compare.overlay else 66)
        add_chip(pane, warning, pane.rect.right - 8, top, theme.warning, theme.pane, 12, 1)
    axis = shot.show_axis and method == shot.method
    tool = shot.tool
    # The rings show which joint is in hand, but would only flicker about while it plays.
    marked = shot.shows_character and shot.interactive and method == shot.method and not shot.pace
    if marked and tool is Tool.ORBIT:
        tool = Tool.GIMBAL if METHODS[method].uses_angles else Tool.LOCAL
    if not (shot.compare.rings or axis or tool is not Tool.ORBIT):
        return []
    pose = shot.pose(method)
    with actor.pivot(pane, method) as pivot:
        if shot.compare.rings:
            own = replace(shot, euler=None).pose(method)
            add_rings(pivot.pane, Stage.of(shot), own, size=pivot.size)
        if axis:
            add_rotation_axis(pivot.pane, shot, pose.q, pivot.size)
        radius *= pivot.size
        return add_gizmo(pivot.pane, shot, pose, place, radius, tool, method, world=pivot.world)
