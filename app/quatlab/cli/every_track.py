"""All the tracks of a file, and the table of them that `check --all` prints."""

import argparse
from pathlib import Path

import numpy as np

from quatlab import progress
from quatlab.analysis import measures
from quatlab.analysis.joints.survey import survey
from quatlab.cli.source import open_source
from quatlab.document import Scene, methods_for

Tracks = list[tuple[str, Scene]]
"""Each alone, after the name that `--track` knows it by."""


def opened(args: argparse.Namespace) -> Tracks:
    """In the order of the file."""
    whole = open_source(args, whole=True, every_track=True)
    scene, rig = whole.scene, whole.scene.rig
    if scene.is_character:
        pairs = zip(whole.tracks, whole.places, strict=True)
        motions = [(name, rig.clips[clip].motions[node]) for name, (clip, node) in pairs]
        return [(name, scene.alone(motion)) for name, motion in motions if len(motion.track)]
    if len(whole.tracks) < 2:
        return [(next(iter(whole.tracks), args.demo or Path(args.source).stem), scene)]
    each = (argparse.Namespace(**vars(args) | {"track": str(i)}) for i in range(len(whole.tracks)))
    return [(name, open_source(one).scene) for name, one in zip(whole.tracks, each, strict=True)]


def in_words(tracks: Tracks) -> str:
    """As the joint tree has them, the worst first."""
    reports = [(name, survey(scene).reports[0]) for name, scene in progress.steps(tracks)]
    rows = [("track", "from lock °", "at s", "order", "best", "from lock °", "findings")]
    for name, report in sorted(reports, key=lambda pair: pair[1].rank(smooth=True)):
        title = "".join(c if c.isprintable() else " " for c in name)
        nearest = f"{report.nearest_lock:.1f}", f"{report.nearest_lock_time:.2f}"
        orders = report.diagnosis.track.euler.order, report.best_order.order
        room = f"{report.best_order_degrees:.1f}"
        rows.append((title, *nearest, *orders, room, report.findings_text or "none"))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:-1], widths[1:]), row[-1]])
        for row in rows
    ]
    lines += _ranking([scene for _, scene in tracks])
    return "\n".join([*lines, "", "For the findings of one track in full, give --track NAME."])


def _ranking(scenes: list[Scene]) -> list[str]:
    """Of the methods, over all the tracks that were reduced."""
    pairs = [(scene.track, scene.recording) for scene in scenes if scene.recording]
    if not pairs:
        return []
    misses = {
        method: np.concatenate([measures.against(track, method, dense) for track, dense in pairs])
        for method in methods_for(None)
    }
    ranked = sorted(misses.items(), key=lambda pair: pair[1].mean())
    rows = (f"{method:12}{miss.mean():12.3f}{miss.max():12.3f}" for method, miss in ranked)
    return ["", f"{'method':12}{'mean miss °':>12}{'largest °':>12}", *rows]
