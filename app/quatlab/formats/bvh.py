"""Biovision hierarchy files. A joint's channels are intrinsic Euler angles, in degrees."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import quatcore as qc
from quatlab import progress
from quatlab.analysis.angles import continuous_degrees
from quatlab.arrays import FloatArray
from quatlab.document import AXES, EulerOrder, Frames, Scene, Track
from quatlab.document.axes import Y_UP
from quatlab.document.euler import ORDERS
from quatlab.document.frames import FPS_RANGE, SAME_RATE, USUAL_RATES
from quatlab.errors import InputError
from quatlab.files import replacing
from quatlab.formats.common import limits, tracks
from quatlab.formats.common.reading import Opened, ReadOptions, counted, quoted
from quatlab.formats.common.text import decode, number_or_nan
from quatlab.formats.common.writing import WriteOptions, Writer, all_frames

SUFFIX = ".bvh"
_MOTION = re.compile(r"^[ \t]*MOTION\b(?!\S)", re.MULTILINE | re.IGNORECASE)
_CLOCK = re.compile(
    r"\s*Frames\s*:?\s*([0-9]{1,18})\s+"
    r"Frame\s*Time\s*:?\s*([0-9.,]+(?:e[-+]?[0-9]+)?)[ \t]*(?:\n|$)",
    re.IGNORECASE,
)
_WORD = re.compile(r"(?i:\b(ROOT|JOINT))[ \t]+([^\n{]*)|[{}]|[^\s{}]+")
_LARGEST_ANGLE = 1e9


@dataclass
class _Joint:
    name: str
    axes: str
    columns: list[int]


def read(path: Path, options: ReadOptions) -> Opened:
    text, notes = decode(limits.read_bytes(path)), list[str]()
    if not text[:999].lstrip().upper().startswith("HIERARCHY"):
        raise InputError("line 1: a BVH file starts with HIERARCHY")
    motion = _MOTION.search(text)
    if not motion:
        raise InputError("there is no MOTION section: the file is cut short, or only a skeleton")
    joints, width = _hierarchy(text[: motion.start()])
    clock = _CLOCK.match(text, motion.end())
    line = text.count("\n", 0, motion.end()) + 2
    if not clock:
        raise InputError(
            f"line {line}: 'Frames:' and 'Frame Time:' must follow, each with a number"
        )
    declared, step = int(clock[1]), number_or_nan(clock[2].replace(",", "."))
    limits.check_keys(declared)
    if not 1 / FPS_RANGE[1] <= step <= 1 / FPS_RANGE[0]:
        raise InputError(f"line {line + 1}: {quoted(clock[2])} is not a usable frame time")

    names = tuple(joint.name for joint in joints)
    chosen = tracks.choose(names, options.track, notes)
    joint, first_line = joints[chosen], text.count("\n", 0, clock.end()) + 1
    progress.report(0)
    lines = enumerate(text[clock.end() :].split("\n"), first_line)
    rows = [(number, row) for number, row in lines if row and not row.isspace()]
    if len(rows) < max(declared, 1):
        raise InputError(
            f"line {line}: the file declares {counted(declared, 'frame')}, but has {len(rows):,}"
        )
    if len(rows) > declared:
        limits.check_keys(len(rows))
        notes.append(
            f"The file declares {declared:,} frames, but has {len(rows):,}. Read them all."
        )
    angles = np.zeros((len(rows), 3))
    for block in progress.blocks(len(rows), 2000):
        angles[block, : len(joint.columns)] = _values(rows[block], width)[:, joint.columns]

    euler = EulerOrder(next(order for order in ORDERS if order.startswith(joint.axes)))
    named = (*USUAL_RATES, round(1 / step))
    fps = float(next((rate for rate in named if abs(rate * step - 1) < SAME_RATE), 1 / step))
    times = np.arange(len(rows), dtype=np.float64) * step
    track = Track(times, euler.rotation(angles), angles, euler)
    axes = AXES.get(joint.name.removeprefix("Quatlab_"), Y_UP) if len(joints) == 1 else Y_UP
    scene = Scene.lone(f"{path.name}: {joint.name}", track, axes, fps=fps)
    return Opened(scene, notes, tracks=names, chosen=chosen)


def _hierarchy(text: str) -> tuple[list[_Joint], int]:
    """The joints that rotate, and the number of values in a frame."""
    joints, width, name, open_joints = [], 0, "", list[str]()
    words = _WORD.finditer(text)

    def fault(word: re.Match[str], cause: str) -> InputError:
        return InputError(f"line {text.count(chr(10), 0, word.start()) + 1}: {cause}")

    for word in words:
        if word[1]:
            name = word[2].strip()
        elif word[0] == "{":
            open_joints.append(name)
            limits.check_count(len(open_joints), limits.DEEPEST_NESTING, "levels of joints")
        elif word[0] == "}" or word[0].upper() == "CHANNELS":
            if not open_joints:
                raise fault(word, f"{quoted(word[0])} is outside any joint")
            if word[0] == "}":
                open_joints.pop()
                continue
            count, joint = next(words, word)[0], _Joint(open_joints[-1], "", [])
            if not re.fullmatch("[0-9]{1,2}", count):
                raise fault(word, f"{quoted(count)} is not a number of channels")
            for _ in range(int(count)):
                channel = next(words, word)[0]
                if not re.fullmatch("[XYZ](ROTATION|POSITION|SCALE)", channel.upper()):
                    raise fault(word, f"{quoted(channel)} is not a channel such as Xrotation")
                if channel.upper().endswith("ROTATION"):
                    joint.axes += channel[0].upper()
                    joint.columns.append(width)
                width += 1
            if not any(order.startswith(joint.axes) for order in ORDERS):
                raise fault(word, f"the rotation channels {joint.axes} are no Euler order")
            joints += [joint] if joint.axes else []
    if open_joints:
        raise InputError(f"the joint {quoted(open_joints[-1])} has no closing brace")
    if not joints:
        raise InputError("no joint has a rotation channel")
    return joints, width


def _values(rows: list[tuple[int, str]], width: int) -> FloatArray:
    try:
        values = np.loadtxt([row.replace(",", ".") for _, row in rows], comments=None, ndmin=2)
        if values.shape == (len(rows), width) and (np.abs(values) < _LARGEST_ANGLE).all():
            return values
    except ValueError:
        pass
    for line, row in rows:
        cells = row.split()
        if len(cells) != width:
            raise InputError(
                f"line {line}: the frame has {counted(len(cells), 'value')}, but the joints have "
                f"{counted(width, 'channel')}"
            )
        for cell in cells:
            if not abs(number_or_nan(cell.replace(",", "."))) < _LARGEST_ANGLE:
                raise InputError(f"line {line}: {quoted(cell)} is not a usable number")
    return np.array([[float(cell) for cell in row.replace(",", ".").split()] for _, row in rows])


def write(scene: Scene, path: Path, options: WriteOptions) -> list[str]:
    """One joint, whose bone points along the model's nose and whose name tells the axes."""
    track, method, notes = scene.track, options.methods[0], []
    frames = Frames(track, options.fps or scene.fps)
    times, order = frames.moments(all_frames(frames)), track.euler.order
    if track.euler.repeats:  # Few programs read a joint with one axis twice.
        order, degrees = "ZXY", np.degrees(qc.key_angles(track.curve(method)(times), "ZXY"))
    else:
        degrees = continuous_degrees(track, method, times)
        if not track.euler.intrinsic:
            order, degrees = order[::-1], degrees[:, ::-1]
    axes = Y_UP if options.upright else scene.axes
    # Each of the scene's axes is one of the file's, or its opposite.
    renamed = (axes.basis @ scene.axes.basis.T).T[["XYZ".index(axis) for axis in order]]
    rotations = " ".join(f"{'XYZ'[axis]}rotation" for axis in np.abs(renamed).argmax(axis=1))
    with replacing(path) as temporary, temporary.open("w", encoding="ascii", newline="\n") as out:
        out.write(
            f"HIERARCHY\nROOT Quatlab_{axes.name}\n{{\n\tOFFSET 0 0 0\n"
            f"\tCHANNELS 6 Xposition Yposition Zposition {rotations}\n"
            f"\tEnd Site\n\t{{\n\t\tOFFSET {' '.join(map(str, axes.forward))}\n\t}}\n}}\n"
            f"MOTION\nFrames: {len(times)}\nFrame Time: {1 / frames.fps:.15f}\n"
        )
        for block in progress.blocks(len(times)):
            rows = (degrees[block] * renamed.sum(axis=1)).tolist()
            out.writelines(f"0 0 0 {a:z.8f} {b:z.8f} {c:z.8f}\n" for a, b, c in rows)
    if track.span[0]:
        notes.append(f"BVH has no start time: its first frame is the key at {track.span[0]:g} s.")
    if axes.up != Y_UP.up:
        notes.append(
            f"The angles keep the scene's axes: {axes.title}. Most programs expect Y up; "
            "--upright writes that."
        )
    return notes


_DESCRIPTION = "One joint, with a row of continuous Euler angles for each frame."
WRITER = Writer("BVH", write, ("method", "fps", "upright"), _DESCRIPTION)
