"""Mending every joint at once, in ways that change no pose."""

from dataclasses import replace

import numpy as np

from quatlab import progress
from quatlab.analysis import gimbal, orders
from quatlab.analysis.joints import changes
from quatlab.document import EulerOrder, Motion, Scene, Track
from quatlab.document.editing import remedies
from quatlab.document.euler import ORDERS

# Farther from lock than this, no angle turns over 1.4 times as fast as the joint, so any order will
# do. Nearer, another order must add this much room to be worth the change.
ROOMY_DEGREES, _LEAST_GAIN = 45.0, 5.0
_ZERO = 1e-9


def mend_all(scene: Scene, reorder: bool = False) -> Scene:
    """The Euler filter and aligned signs in every clip; with `reorder`, better orders too."""
    rig = scene.rig
    for index, clip in enumerate(rig.clips):
        with progress.part(index / len(rig.clips), (index + 1) / len(rig.clips)):
            joints = progress.steps(rig.skeleton.joints)
            mended = {node: _mended_motion(clip.motions[node], reorder) for node in joints}
        rig = rig.with_clip(index, clip.with_motions(mended))
    return scene if rig is scene.rig else replace(scene, rig=rig)


def remaining(scene: Scene, angles: bool = True) -> list[str]:
    """A line for each joint with a fault that mending leaves. Only `angles` can lock."""
    lines = []
    for index, clip in enumerate(scene.rig.clips):
        for node in scene.rig.skeleton.joints:
            track = clip.motions[node].track
            if words := len(track) and _left(track, angles):
                lines.append(f"{changes.title(scene.rig, index, node)}: {'; '.join(words)}.")
    return lines


def joint_orders(track: Track) -> list[EulerOrder]:
    """The six orders with three axes, which are all that a rig takes; its own first."""
    listed = [EulerOrder(order, track.euler.intrinsic) for order in ORDERS]
    return sorted((e for e in listed if not e.repeats), key=lambda euler: euler != track.euler)


def better_order(track: Track, path: orders.SlerpPath | None = None) -> EulerOrder | None:
    """An order that is a real gain, and to which the track can change with nothing lost."""
    if not len(track):
        return None
    if path is None:
        # No pose on the way is farther from the nearer key than half the turn between two.
        turn = np.abs(np.diff(track.degrees, axis=0)).sum(axis=1).max(initial=0)
        if orders.lock_gaps(track).min() - turn / 2 >= ROOMY_DEGREES:
            return None
        path = orders.SlerpPath(track)
    room = path.room(track.euler)
    if room >= ROOMY_DEGREES or not (allowed := _allowed(track)):
        return None
    best, most = path.best(allowed)
    return best if most >= room + _LEAST_GAIN else None


def _allowed(track: Track) -> list[EulerOrder]:
    shaped = track.slopes is not None and not np.isnan(track.slopes).all()
    if shaped or remedies.lost_turns(_filtered(track)).any():
        return []
    used = np.abs(track.degrees).max(axis=0) > _ZERO
    if used[2] or not track.has_angles.all() or track.source:
        return joint_orders(track)
    # Its file may give it only two channels, and another order would need a third.
    order = track.euler.order
    swapped = EulerOrder(order[1] + order[0] + order[2], track.euler.intrinsic)
    return [] if used[0] or track.euler.repeats else [swapped]


def _mended_motion(motion: Motion, reorder: bool) -> Motion:
    track = _continuous(motion.track)
    euler = better_order(track) if reorder else None
    track = _in_order(track, euler) if euler else track
    if track is motion.track:
        return motion
    if motion.recording is None:
        return Motion(track)
    # Reducing again starts from the recording, and must not bring the faults back.
    recording = _continuous(motion.recording)
    if euler and not remedies.lost_turns(recording).any():
        recording = _in_order(recording, euler)
    return Motion(track, recording, motion.reduced if motion.edited else track)


def _continuous(track: Track) -> Track:
    if len(track) < 2:
        return track
    filtered = _filtered(track)
    # A cubic's path goes by its signs.
    if not track.is_cubic and (filtered is not track or track.sign_faults.any()):
        return filtered.with_aligned_signs()
    return filtered


def _filtered(track: Track) -> Track:
    # Undoing one wrap can bring a later jump into the range in which it shows as another.
    while track.has_angles.any():
        faulty = remedies.wraps(track).any(axis=1) | remedies.flips(track)
        if not faulty.any():
            break
        track = remedies.euler_filter(track, faulty)
    return track


def _in_order(track: Track, euler: EulerOrder) -> Track:
    turned = remedies.in_order(track, euler)
    return replace(turned, stored_degrees=turned.degrees) if track.has_angles.all() else turned


def _left(track: Track, angles: bool) -> list[str]:
    words = []
    if track.is_cubic and (flips := int(track.sign_faults.sum())):
        words.append(
            f"{changes.times_text(flips, 'sign flip')} kept, since aligning the signs of a "
            "CUBICSPLINE would change how it plays"
        )
    if not angles:
        return words
    if len(track) > 1 and (lost := int(remedies.lost_turns(track).any(axis=1).sum())):
        words.append(
            f"{changes.times_text(lost, 'turn')} of over 180° between two keys, which quaternion "
            "methods cut short"
        )
    if (gap := orders.lock_gaps(track).min()) < gimbal.WARNING_DEGREES:
        better = better_order(track)
        advice = f", which the order {better.order} would avoid" if better else ""
        how = "reaches" if gap < gimbal.LOCKED_DEGREES else f"comes within {gap:.1f}° of"
        words.append(f"{how} gimbal lock{advice}")
    return words
