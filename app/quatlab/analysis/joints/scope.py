"""Reducing and smoothing one joint, a branch, or all."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis import reducing, smoothing
from quatlab.analysis.joints.changes import times_text
from quatlab.document import SOURCE, Scene
from quatlab.document.editing.edits import Selection
from quatlab.errors import InputError

Thin = Callable[[Scene], Scene]
"""Reduces the joint in hand."""


class Scope(Enum):
    """Which joints an edit is for."""

    JOINT = "This joint"
    BRANCH = "This joint and all below it"
    ALL = "All joints"


def nodes(scene: Scene, scope: Scope) -> list[int]:
    if scope is Scope.JOINT:
        return [scene.joint]
    return scene.rig.skeleton.branch(scene.joint if scope is Scope.BRANCH else -1)


def within(method: str, tolerance_degrees: float) -> Thin:
    """Holds each joint's rotation in its parent within the tolerance.

    Blender plays a glTF's LINEAR keys by lerp, so such keys hold it by lerp too.
    """

    def thin(scene: Scene) -> Scene:
        linear = scene.track.source == "slerp" and method in (SOURCE, "slerp")
        return reducing.within(scene, method, tolerance_degrees, ("lerp",) * linear)

    return thin


def reducible(scene: Scene, nodes: Sequence[int]) -> list[int]:
    """Those of `nodes` that have keys enough."""
    motions = scene.clip.motions
    return [
        node for node in nodes if len(reducing.starting_track(motions[node])) >= reducing.FEWEST
    ]


def reduced(scene: Scene, nodes: Sequence[int], thin: Thin) -> Scene:
    """Each joint keeps its recording. Those with too few keys stay as they are."""
    chosen = reducible(scene, nodes)
    if not chosen:
        raise InputError("There must be three keys or more to reduce.")
    motions = {}
    for done, node in enumerate(chosen):
        try:
            with progress.part(done / len(chosen), (done + 1) / len(chosen)):
                motions[node] = thin(scene.alone(scene.clip.motions[node])).motion
        except InputError as error:
            raise InputError(f"{scene.rig.skeleton.titles[node]}: {error}") from error
    return scene.with_motions(motions)


def all_reduced(scene: Scene, thin: Thin) -> Scene:
    """Every joint that has keys enough, in every clip."""
    done, count = scene, len(scene.rig.clips)
    for index in range(count):
        done = replace(done, clip_index=index)
        if chosen := reducible(done, scene.rig.skeleton.joints):
            with progress.part(index / count, (index + 1) / count):
                done = reduced(done, chosen, thin)
    return done.at_joint_of(scene)


def summary(before: Scene, after: Scene, nodes: Sequence[int], methods: Sequence[str]) -> str:
    """How far each of `methods` strays after a reduction, and what was left out."""
    chosen = reducible(before, nodes)
    pairs = [
        (reducing.starting_track(before.clip.motions[n]), after.clip.motions[n].track)
        for n in chosen
    ]
    kept, keys = (sum(len(pair[side]) for pair in pairs) for side in (1, 0))
    words = [f"Kept {kept:,} of {keys:,} keys, in {times_text(len(chosen), 'joint')}."]
    misses = np.zeros((len(chosen), len(methods)))
    for row, pair in zip(misses, progress.steps(pairs), strict=True):
        with progress.reporting_to(None):
            row[:] = [reducing.largest_miss(*pair, method) for method in methods]
    for method, column in zip(methods, misses.T, strict=True):
        title, name = before.clip.densest.method_title(method), before.rig.skeleton.titles
        words.append(
            f"{title} strays from the motion by at most {round(column.max(), 6):.3g}°, at "
            f"{name[chosen[column.argmax()]]}."
        )
    return " ".join(words + reducing.left_out(pairs))


def usual_seconds(scene: Scene, nodes: Sequence[int]) -> float:
    """A window for smoothing that suits the joint with the most keys."""
    densest = max((scene.clip.motions[node].track for node in nodes), key=len)
    return smoothing.usual_seconds(Selection.unselected(densest))


def smoothed(scene: Scene, nodes: Sequence[int], seconds: float) -> tuple[Scene, str]:
    """All the keys of those joints that have enough, and a note of how far they moved."""
    chosen = [node for node in nodes if len(scene.clip.motions[node].track) >= reducing.FEWEST]
    if not chosen:
        raise InputError("There must be three keys or more to smooth.")
    motions, moves, notes = {}, {}, list[str]()
    for done, node in enumerate(chosen):
        motion = scene.clip.motions[node]
        with progress.part(done / len(chosen), (done + 1) / len(chosen)):
            keys = smoothing.smoothed(Selection.unselected(motion.track), seconds)
        if keys.track is not motion.track:
            motions[node] = replace(motion, track=keys.track)
            moves[node] = np.degrees(qc.angle_between(keys.track.quats, motion.track.quats))
            # What follows the first two sentences, with their figures, is what was dropped.
            name = scene.rig.skeleton.titles[node]
            notes += [f"{name}: {rest}" for rest in keys.note.split(". ", 2)[2:]]
    if not moves:
        return scene, "No key moves: they turn steadily, or lie too far apart for this window."
    degrees, worst = np.concatenate(list(moves.values())), max(moves, key=lambda n: moves[n].max())
    note = (
        f"Smoothed {len(degrees):,} keys, in {times_text(len(moves), 'joint')}. They moved by "
        f"{degrees.mean():.3g}° on average, and {degrees.max():.3g}° at most, at "
        f"{scene.rig.skeleton.titles[worst]}."
    )
    more = [f"{times_text(len(notes) - 3, 'more joint')} had such notes."] * (len(notes) > 3)
    return scene.with_motions(motions), " ".join([note, *notes[:3], *more])
