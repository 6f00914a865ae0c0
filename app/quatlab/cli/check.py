"""The `check` command."""

import argparse
import json
import textwrap
from dataclasses import asdict

from quatlab import progress
from quatlab.analysis import orders
from quatlab.analysis.diagnosis import Diagnosis, diagnose
from quatlab.analysis.measures import Measures, compare_methods
from quatlab.cli import every_track
from quatlab.cli.command import Command, progress_bar
from quatlab.cli.source import add_source, open_source
from quatlab.document import EulerOrder, Scene
from quatlab.document.programs import order_title
from quatlab.errors import InputError

Misses = dict[str, dict[str, float]]
Rooms = list[tuple[EulerOrder, float]]


def _arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("--all", action="store_true", help="every track of the file")
    parser.add_argument("--json", action="store_true", help="print JSON in place of words")


def _check(args: argparse.Namespace) -> int:
    if args.all:
        return _check_all(args)
    scene = open_source(args).scene
    with progress_bar("Checking"):
        diagnosis, table, misses, rooms = _examined(scene)
    if args.json:
        print(json.dumps(_as_json(diagnosis, table, misses, rooms), indent=2))
    else:
        print(_in_words(diagnosis, table, misses), _order_table(scene, rooms), sep="\n\n")
    return 0


def _check_all(args: argparse.Namespace) -> int:
    if args.track is not None:
        raise InputError("give either --all or --track")
    tracks = every_track.opened(args)
    with progress_bar("Checking"):
        if not args.json:
            words = every_track.in_words(tracks)
        else:
            listed = []
            for done, (name, scene) in enumerate(tracks):
                with progress.part(done / len(tracks), (done + 1) / len(tracks)):
                    listed.append({"name": name} | _as_json(*_examined(scene)))
            words = json.dumps({"tracks": listed}, indent=2)
    print(words)
    return 0


def _examined(scene: Scene) -> tuple[Diagnosis, dict[str, Measures], Misses, Rooms]:
    with progress.part(0, 0.2):
        diagnosis = diagnose(scene.track, scene.axes)
    with progress.part(0.2, 0.25):
        rooms = orders.ranked(scene.track)
    with progress.part(0.25, 1):
        rows = compare_methods(scene.track, scene.recording, thrifty=True)
    table = {method: measures for method, (measures, _) in rows.items()}
    misses = {m: {"mean": miss[0], "largest": miss[1]} for m, (_, miss) in rows.items() if miss}
    return diagnosis, table, misses, rooms


def _as_json(
    diagnosis: Diagnosis, table: dict[str, Measures], misses: Misses, rooms: Rooms
) -> dict[str, object]:
    findings = [
        {"kind": f.kind, "start": f.start, "end": f.end, "message": f.message}
        for f in diagnosis.findings
    ]
    methods = {method: asdict(measures) for method, measures in table.items()}
    report = {"findings": findings, "best_order": asdict(diagnosis.best_order), "methods": methods}
    ranks = {"orders": [asdict(euler) | {"degrees_from_lock": room} for euler, room in rooms]}
    return {**report, **({"recording_misses": misses} if misses else {}), **ranks}


def _order_table(scene: Scene, rooms: Rooms) -> str:
    titles = [order_title(euler, scene) for euler, _ in rooms]
    width = max(map(len, titles))
    lines = [f"{'Euler order':{width}}   from lock °"]
    for title, (euler, room) in zip(titles, rooms, strict=True):
        lines.append(f"{title:{width}}{room:14.1f}{'   in use' * (euler == scene.track.euler)}")
    return "\n".join(lines)


def _in_words(diagnosis: Diagnosis, table: dict[str, Measures], misses: Misses) -> str:
    lines = [] if diagnosis.findings else ["No findings: the track is clean."]
    for finding in diagnosis.findings:
        remedy = f" Remedy: {finding.remedy.title}." if finding.remedy else ""
        lines.append(f"{finding.kind}, {finding.start:.2f} to {finding.end:.2f} s")
        lines.append(textwrap.indent(textwrap.fill(finding.message + remedy, 76), "    "))
    lines += [
        f"\nBest Euler order: {diagnosis.best_order}, which stays "
        f"{diagnosis.best_order_degrees:.1f}° from lock.\n",
        "method         turning °   top speed °/s   jump at key °/s   from lock °",
    ]
    for method, measures in table.items():
        cells = ("jumps" if v is None else f"{v:.1f}" for v in asdict(measures).values())
        lines.append(f"{method:12}" + "".join(map(str.rjust, cells, (12, 16, 18, 14))))
    if misses:
        lines.append("\nAgainst the recording, best first:")
        lines.append("method       mean miss °  largest miss °")
    for method, miss in sorted(misses.items(), key=lambda pair: pair[1]["mean"]):
        lines.append(f"{method:12}{miss['mean']:12.4f}{miss['largest']:16.4f}")
    return "\n".join(lines)


CHECK = Command("say what is wrong with the motion, and compare the methods", _arguments, _check)
