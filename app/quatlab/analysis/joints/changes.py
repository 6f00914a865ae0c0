"""What is different in a character's rotations, joint by joint, in words."""

from collections.abc import Iterator

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis import orders
from quatlab.document import SOURCE, Rig, Track
from quatlab.document.editing import remedies

# Degrees of difference that are only rounding.
_SAME_POSE = 1e-5
_SETTINGS = ("closed", "tension", "source", "clamped")
_SHAPES = ("stops", "long_way", "breakdowns", "tangents", "lengths", "velocities", "eases")
_ANGLE_SHAPES = ("handles", "slopes")


def between(before: Rig, after: Rig, angles: bool = True) -> list[str]:
    """A line for each joint that differs. Euler angles and orders count only with `angles`."""
    lines = []
    for index, (old, new) in enumerate(zip(before.clips, after.clips, strict=True)):
        for node in progress.steps(after.skeleton.joints):
            a, b = old.motions[node].track, new.motions[node].track
            if not same_keys(a, b, angles):
                lines.append(f"{title(after, index, node)}: {'; '.join(_words(a, b, angles))}.")
    return lines


def title(rig: Rig, clip: int, node: int) -> str:
    """A joint's name, after its clip's if there are several."""
    name = rig.skeleton.titles[node]
    return f"{rig.clips[clip].name or f'animation {clip}'}/{name}" if len(rig.clips) > 1 else name


def same_keys(a: Track, b: Track, angles: bool = True) -> bool:
    """Whether two tracks hold the same, though one may have been saved and read again."""
    if a is b:
        return True
    if not (np.array_equal(a.times, b.times) and _close(a.quats, b.quats)):
        return False
    if angles and len(a) and not (a.euler == b.euler and _close(a.degrees, b.degrees)):
        return False
    shapes = _SHAPES + _ANGLE_SHAPES * angles
    return all(getattr(a, name) == getattr(b, name) for name in _SETTINGS) and all(
        _close(a.column(name), b.column(name)) for name in shapes
    )


def times_text(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _close(a: np.ndarray, b: np.ndarray) -> bool:
    return bool(np.allclose(a, b, rtol=0, atol=1e-12, equal_nan=True))


def _words(a: Track, b: Track, angles: bool) -> list[str]:
    if not (len(a) and len(b)):
        return [f"keyed, with {times_text(len(b), 'key')}" if len(b) else "all keys removed"]
    words = list(_angle_words(a, b)) if angles else []
    if (aligned := int(a.sign_faults.sum() - b.sign_faults.sum())) > 0 and not a.has_angles.all():
        words.append(f"{times_text(aligned, 'sign flip')} aligned")
    if np.array_equal(a.times, b.times):
        moved = np.degrees(qc.angle_between(a.quats, b.quats))
        if count := int((moved > _SAME_POSE).sum()):
            words.append(f"{times_text(count, 'key')} moved, by at most {moved.max():.3g}°")
    else:
        times = np.union1d(a.times, b.times)
        apart = np.degrees(qc.angle_between(a.curve(SOURCE)(times), b.curve(SOURCE)(times))).max()
        keys = f"{len(a):,} keys to {len(b):,}" if len(a) != len(b) else "keys retimed"
        words.append(f"{keys}, at most {round(apart, 6):.3g}° from the old poses")
    return words or ["the same poses at the keys, with other settings"]


def _angle_words(a: Track, b: Track) -> Iterator[str]:
    if a.euler != b.euler:
        same_kind = a.euler.intrinsic == b.euler.intrinsic
        old, new = (track.euler.order if same_kind else track.euler for track in (a, b))
        was, now = (orders.lock_gaps(track).min() for track in (a, b))
        yield f"order {old} to {new}, so its keys stay {now:.1f}° from lock and not {was:.1f}°"
    if len(a) > 1 and len(b) > 1:
        for noun, was, now in zip(("wrap", "Euler flip"), jumps(a), jumps(b), strict=True):
            if was > now:
                yield f"{times_text(was - now, noun)} removed"


def jumps(track: Track) -> tuple[int, int]:
    """How many segments have an angle that wraps, and how many flip to the other set of angles."""
    flips = remedies.flips(track)
    return int((remedies.wraps(track).any(axis=1) & ~flips).sum()), int(flips.sum())
