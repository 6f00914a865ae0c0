"""The lines of the joint tree, with no Qt."""

from collections.abc import Iterator
from dataclasses import dataclass

from quatlab.analysis.diagnosis import Finding
from quatlab.analysis.joints.survey import JointReport, Survey
from quatlab.document.rig.skeleton import Skeleton


@dataclass(frozen=True, eq=False)
class Row:
    """A joint, or beneath it, all its findings of one kind."""

    node: int
    depth: int
    report: JointReport | None
    """None until the joints have been surveyed."""
    findings: tuple[Finding, ...] = ()

    @property
    def kind(self) -> str:
        """Of its findings. Empty for the joint's own row."""
        return self.findings[0].kind if self.findings else ""


def rows(
    skeleton: Skeleton, survey: Survey | None, search: str, by_trouble: bool, smooth: bool
) -> list[Row]:
    """The joints whose titles have every word of `search`. Only the whole tree is indented.

    Most recordings drift or overshoot somewhere, so that is listed only for a `smooth` method.
    """
    words, reports = search.casefold().split(), survey.reports if survey else {}
    nodes = [r.node for r in survey.worst_first(smooth)] if survey and by_trouble else None
    depths = {} if nodes or words else _depths(skeleton)
    return [
        row
        for node in nodes or skeleton.joints
        if all(word in skeleton.titles[node].casefold() for word in words)
        for row in _rows_of(node, depths.get(node, 0), reports.get(node), smooth)
    ]


def _depths(skeleton: Skeleton) -> dict[int, int]:
    depths = dict[int, int]()
    for node in skeleton.joints:
        depths[node] = depths.get(skeleton.joint_above(node), -1) + 1
    return depths


def _rows_of(node: int, depth: int, report: JointReport | None, smooth: bool) -> Iterator[Row]:
    yield Row(node, depth, report)
    found = report.findings(smooth) if report else []
    for kind in dict.fromkeys(finding.kind for finding in found):
        yield Row(node, depth, report, tuple(each for each in found if each.kind == kind))
