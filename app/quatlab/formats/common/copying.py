"""What the copies of a character's file share: finding what was changed, and saying so."""

from quatlab.analysis.joints import changes
from quatlab.document import Rig
from quatlab.formats.common.writing import Change

UNCHANGED = "No rotation was changed, so the copy plays exactly as the original does."


def changed(before: Rig, after: Rig, angles: bool) -> list[tuple[int, int]]:
    """Each clip and node whose track differs. Euler angles and orders count only with `angles`."""
    return [
        (index, node)
        for index, (old, new) in enumerate(zip(before.clips, after.clips, strict=True))
        for node in after.skeleton.joints
        if not changes.same_keys(old.motions[node].track, new.motions[node].track, angles)
    ]


def report(before: Rig, after: Rig, angles: bool) -> list[str]:
    """A `Change` for each joint that differs."""
    return [Change(line) for line in changes.between(before, after, angles)]
