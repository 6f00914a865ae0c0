"""The `check` command."""

import argparse
import json
import textwrap
from dataclasses import asdict

from quatlab import progress
from quatlab.cli.command import Command, add_source, open_source, progress_bar
from quatlab.document.diagnosis import Diagnosis, diagnose
from quatlab.document.measures import Measures, measure
from quatlab.document.methods import methods_for


def _arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("--json", action="store_true", help="print JSON in place of words")


def _check(args: argparse.Namespace) -> int:
    scene = open_source(args).scene
    with progress_bar("Checking"):
        with progress.part(0, 0.2):
            diagnosis = diagnose(scene.track, scene.axes)
        table = {}
        with progress.part(0.2, 1):
            for method in progress.steps(methods_for(scene.track.source)):
                table[method] = measure(scene.track, method)
                scene.track.forget_curves()
    print((_as_json if args.json else _in_words)(diagnosis, table))
    return 0


def _as_json(diagnosis: Diagnosis, table: dict[str, Measures]) -> str:
    findings = [
        {"kind": f.kind, "start": f.start, "end": f.end, "message": f.message}
        for f in diagnosis.findings
    ]
    methods = {method: asdict(measures) for method, measures in table.items()}
    report = {"findings": findings, "best_order": asdict(diagnosis.best_order), "methods": methods}
    return json.dumps(report, indent=2)


def _in_words(diagnosis: Diagnosis, table: dict[str, Measures]) -> str:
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
        cells = (
            "jumps" if value is None else f"{value:.1f}" for value in asdict(measures).values()
        )
        lines.append(f"{method:12}" + "".join(map(str.rjust, cells, (12, 16, 18, 14))))
    return "\n".join(lines)


CHECK = Command("say what is wrong with the motion, and compare the methods", _arguments, _check)
