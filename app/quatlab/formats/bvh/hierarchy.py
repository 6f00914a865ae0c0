"""The HIERARCHY section: the nodes, and what each number of a frame means."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from quatlab.document import EulerOrder
from quatlab.document.euler import ORDERS
from quatlab.errors import InputError
from quatlab.formats.common import limits
from quatlab.formats.common.reading import quoted
from quatlab.formats.common.text import number_or_nan

LARGEST_NUMBER = 1e9
_WORD = re.compile(r"(?i:\b(ROOT|JOINT))[ \t]+([^\r\n{]*)|[{}]|[^\s{}]+")
_OFFSET = re.compile(r"\s+([^\s{}]+)" * 3)


@dataclass
class Channels:
    """One CHANNELS line."""

    node: int
    first: int
    """The column of its first channel."""
    count: re.Match[str]
    words: list[re.Match[str]]

    def of(self, kind: str) -> list[tuple[str, int]]:
        """The axis and column of each channel that is a ROTATION, a POSITION or a SCALE."""
        names = (word[0].upper() for word in self.words)
        return [(name[0], i) for i, name in enumerate(names, self.first) if name[1:] == kind]

    @property
    def axes(self) -> str:
        return "".join(axis for axis, _ in self.of("ROTATION"))

    @property
    def columns(self) -> list[int]:
        """Those of the rotations."""
        return [column for _, column in self.of("ROTATION")]

    @property
    def euler(self) -> EulerOrder:
        """With fewer than three rotations, the angles that are left over are zero."""
        return EulerOrder(next(order for order in ORDERS if order.startswith(self.axes)))


@dataclass
class Node:
    """A joint or an End Site."""

    name: str
    parent: int
    is_joint: bool
    first: int
    """The column at which its channels start, or would."""
    place: int
    """Where in the text its CHANNELS line would go."""
    offset: list[float] | None = None
    channels: Channels | None = None


@dataclass
class Hierarchy:
    """All that a file says before MOTION."""

    nodes: list[Node] = field(default_factory=list)
    turning: list[Channels] = field(default_factory=list)
    """The file's rotation tracks."""
    width: int = 0
    """The number of values in a frame."""
    flaw: str = ""
    """Why the nodes make no skeleton, though each track can be read."""

    @property
    def track_names(self) -> tuple[str, ...]:
        return tuple(self.nodes[channels.node].name for channels in self.turning)


def parse(text: str) -> Hierarchy:
    found, name, opened = Hierarchy(), None, list[int]()
    nodes, words = found.nodes, _WORD.finditer(text)
    for word in words:
        key = word[0].upper()
        if word[1] or key in ("ROOT", "JOINT"):
            name = (word[2] or "").strip()
        elif key == "{":
            parent = opened[-1] if opened else -1
            title = f"{nodes[parent].name}_end" if name is None and opened else name or ""
            opened.append(len(nodes))
            nodes.append(Node(title, parent, name is not None, found.width, word.end()))
            name = None
            limits.check_count(len(opened), limits.DEEPEST_NESTING, "levels of joints")
        elif key in ("}", "CHANNELS") and not opened:
            raise InputError(_at(word, f"{quoted(word[0])} is outside any joint"))
        elif key == "}":
            opened.pop()
        elif key == "CHANNELS":
            node, channels = nodes[opened[-1]], _channels(word, words, opened[-1], found.width)
            if node.channels and not found.flaw:
                found.flaw = _at(word, f"{quoted(node.name)} has a second CHANNELS line")
            node.channels, node.is_joint = channels, node.is_joint or bool(channels.words)
            found.width += len(channels.words)
            found.turning += [channels] if channels.axes else []
        elif key == "OFFSET" and opened:
            node, given = nodes[opened[-1]], _OFFSET.match(text, word.end())
            numbers = [number_or_nan(n.replace(",", ".")) for n in given.groups()] if given else []
            if given and all(abs(number) < LARGEST_NUMBER for number in numbers):
                node.offset, node.place, node.first = numbers, given.end(), found.width
            elif not found.flaw:
                found.flaw = _at(word, f"the OFFSET of {quoted(node.name)} is not three numbers")
    if opened:
        raise InputError(f"the joint {quoted(nodes[opened[-1]].name)} has no closing brace")
    if not found.turning:
        raise InputError("no joint has a rotation channel")
    return found


def _channels(
    word: re.Match[str], words: Iterator[re.Match[str]], node: int, first: int
) -> Channels:
    found = Channels(node, first, next(words, word), [])
    if not re.fullmatch("[0-9]{1,2}", found.count[0]):
        raise InputError(_at(word, f"{quoted(found.count[0])} is not a number of channels"))
    for _ in range(int(found.count[0])):
        channel = next(words, word)
        if not re.fullmatch("[XYZ](ROTATION|POSITION|SCALE)", channel[0].upper()):
            raise InputError(_at(word, f"{quoted(channel[0])} is not a channel such as Xrotation"))
        found.words.append(channel)
    axes = found.axes
    if not any(order.startswith(axes) for order in ORDERS):
        raise InputError(_at(word, f"the rotation channels {axes} are no Euler order"))
    return found


def _at(word: re.Match[str], cause: str) -> str:
    return f"line {word.string.count(chr(10), 0, word.start()) + 1}: {cause}"
