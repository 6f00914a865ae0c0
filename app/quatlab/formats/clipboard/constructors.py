"""Reading a rotation from another program's code, or from what its console prints."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from typing import Any

import numpy as np

from quatlab.document import EulerOrder
from quatlab.document.programs import PROGRAMS, Program
from quatlab.document.turn import Turn
from quatlab.errors import InputError
from quatlab.formats.clipboard.expressions import COMMENTS, evaluate, flat, named, unknown

_NUMBER = r"""["']?\s*[:=]\s*([-+.\deE]+)"""
_XYZ = rf"x{_NUMBER}\W+_?y{_NUMBER}\W+_?z{_NUMBER}"
_ORDER = r"""["']([XYZ]{3})["']"""
# Each printout, with the code that would make it.
_PRINTOUTS: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (rf"<Euler \({_XYZ}\), order={_ORDER}>", r"Euler((\1, \2, \3), '\4')"),
    (r"<Quaternion (\(w=[^<>]*\))>", r"mathutils.Quaternion\1"),
    (r"<Matrix [34]x[34] ([^<>]*)>", lambda m: f"Matrix(({m[1].replace(')', '),')}))"),
    (rf"_{_XYZ}\W+_order\W+?{_ORDER}", r"THREE.Euler(\1, \2, \3, '\4')"),
    (rf"_{_XYZ}\W+_w{_NUMBER}", r"THREE.Quaternion(\1, \2, \3, \4)"),
    (rf"_order\W+?{_ORDER}\W+_{_XYZ}", r"THREE.Euler(\2, \3, \4, '\1')"),
    (rf"\b_w{_NUMBER}\W+_{_XYZ}", r"THREE.Quaternion(\2, \3, \4, \1)"),
    (rf"^\s*\[([^\[\]]*{_ORDER})\s*\]\s*$", r"THREE.Euler(\1)"),
    (r"""\belements"?:\s*(?:\(\d+\)\s*)?(\[[^\[\]]*\])""", r"THREE.Matrix4().fromArray(\1)"),
    (rf"m_LocalRotation: \{{{_XYZ}\W+w{_NUMBER}", r"UnityEngine.Quaternion(\1, \2, \3, \4)"),
    (
        rf'PlacementJSON:.*?"rotation":\W*{_XYZ}\W+w{_NUMBER}',
        r"UnityEngine.Quaternion(\1, \2, \3, \4)",
    ),
    (rf"(?:orientation|rotation):\s+{_XYZ}\s+w{_NUMBER}", r"tf2.Quaternion(\1, \2, \3, \4)"),
    (r"""\brpy=["']\s*(\S+)\s+(\S+)\s+([^\s"']+)\s*["']""", r"setRPY(\1, \2, \3)"),
    (rf"\bP(?:itch)?{_NUMBER}[, ]Y(?:aw)?{_NUMBER}[, ]R(?:oll)?{_NUMBER}", r"FRotator(\1, \2, \3)"),
    (r"""\.rotate" -type "?double3"? +(\S+) +(\S+) +([^\s;]+)""", r"cmds.rotate(\1, \2, \3)"),
)
# What gives a program away. The first that fits counts.
_MARKS = {
    "threejs-camera": r"(?i:camera)\w*\.(rotation|quaternion)\.(set|copy|[xyz]\b)",
    "threejs": r"THREE\.|new Euler\b|\.(rotation|quaternion)\.(set|copy)|\.rotation\.[xyz]\s*="
    r"|\b_[xw]\W*:|\.setFrom[A-Z]|\b(const|let) \w+ = new Quaternion",
    "glm": r"\bglm(::|\.)|^\s*d?quat\([^{}]*\{",
    "eigen": r"Eigen::|\b(Quaternion|AngleAxis)[df]\b",
    "ros": r"\btf2?(::|\.)|geometry_msgs|setRPY|quaternion_from_euler",
    "scipy": r"\bfrom_(euler|quat|rotvec|matrix|mrp)\b|\bRotation\.",
    "unreal": r"\bF(Rotator|Quat)\b",
    "maya": r"\bcmds\.|\bMQuaternion\b",
    "unity": r"UnityEngine|\bQuaternion\.([A-Z]|identity)|new Quaternion\b|[eE]ulerAngles\s*="
    r"|transform\.Rotate\b",
    "blender": r"mathutils|\bbpy\.|rotation_(euler|quaternion)|\bMatrix\.Rotation"
    r"|(?<![\w.])(Euler\(\s*[(\[V]|(Quaternion|Matrix)\(\s*(\(|Vector\())",
}


def read(text: str) -> tuple[Program, Turn] | None:
    """The program that `text` is from and its turn, in that program's axes; None if none is."""
    for pattern, code in _PRINTOUTS:
        if found := list(re.finditer(pattern, text)):
            if len(found) > 1:
                raise InputError("That is several rotations. Paste one.")
            text = found[0].expand(code) if isinstance(code, str) else code(found[0])
            break
    text = re.sub(COMMENTS, "", text)
    name = next((name for name, mark in _MARKS.items() if re.search(mark, text)), None)
    if name is None:
        return None
    program = PROGRAMS[name]
    turn = evaluate(text, partial(_construct, program))
    if not isinstance(turn, Turn):
        raise InputError(f"That {program.title} code is not a whole rotation.")
    if name == "blender" and re.search(r"\)\s*\*\s*(mathutils|Quaternion|Matrix|Euler)", text):
        raise InputError("Blender multiplies rotations with @. Its * goes number by number.")
    if name == "unity" and not re.search(r"\df\b|Unity|Quaternion\.|transform|Vector3", text):
        turn = turn.noting("Taken as Unity's: for three.js, write THREE.Quaternion.")
    return program, turn


def _construct(program: Program, name: str, arguments: list[Any], options: dict[str, Any]) -> Any:
    constructor = named(_CONSTRUCTORS, name) or unknown(name)
    if len(arguments) == 1 and isinstance(arguments[0], Turn):
        return arguments[0]
    return constructor(program, *arguments, **options)


def _degrees(values: list[Any], radians: bool, count: int = 3) -> Any:
    return (np.degrees(flat(values)) if radians else flat(values)).reshape(count)


def _euler(program: Program, *values: Any, order: str = "", **labelled: Any) -> Turn:
    if values and isinstance(values[-1], str):
        values, order = values[:-1], values[-1]
    if order:
        if sorted(order) != list("XYZ"):
            unknown(order)
        program = replace(program, euler=replace(program.euler, order=order))
    listed = [*values, *(labelled[axis] for axis in "xyz"[3 - len(labelled) :])]
    return program.from_angles(_degrees(listed or [np.zeros(3)], program.radians))


def _quaternion(program: Program, *values: Any, scalar_first: bool = False, **parts: Any) -> Turn:
    sizes = [np.size(value) for value in values]
    if not values:  # ROS messages may leave out their zeros.
        given = [parts.pop(part, float(part == "w")) for part in "wxyz"]
        return Turn.from_quaternion(flat(given)) if not parts else unknown(next(iter(parts)))
    if parts:
        raise TypeError
    if sizes == [3, 1]:
        return _axis_angle(replace(program, radians=True), *values)
    if sizes == [3]:
        by_three: dict[str, Callable[..., Turn]] = {"GLM": _euler, "Blender": _rotvec}
        return by_three[program.title](program, *values)
    if scalar_first or (sizes == [4] and program is PROGRAMS["eigen"]):  # Eigen stores xyzw.
        program = replace(program, components="wxyz" if scalar_first else "xyzw")
    return program.from_quaternion(flat(list(values)).reshape(4))


def _axis_angle(program: Program, *values: Any) -> Turn:
    angle, axis = sorted(values, key=np.size)
    return Turn.from_axis_angle(flat([axis]).reshape(3), _degrees([angle], program.radians, 1)[0])


def _rotvec(_: Program, rotvec: Any, degrees: bool = False) -> Turn:
    return Turn.from_rotvec(_degrees([rotvec], not degrees))


def _sequence(_: Program, seq: str, angles: Any, degrees: bool = False) -> Turn:
    """SciPy's one to three turns: intrinsic in capitals, and extrinsic in small letters."""
    if not re.fullmatch("[xyz]{1,3}|[XYZ]{1,3}", seq):
        unknown(seq)
    steps = zip(seq.upper(), _degrees([angles], not degrees, len(seq)), strict=True)
    turns = [Turn.from_rotvec(_axis(letter) * angle) for letter, angle in steps]
    return reduce(Turn.__mul__, turns if seq.isupper() else turns[::-1])


def _transformations(_: Program, i: Any, j: Any, k: Any, axes: str = "sxyz") -> Turn:
    """ROS's `quaternion_from_euler`, whose axes are static or rotating."""
    euler = replace(EulerOrder.parse(axes[1:]), intrinsic={"s": False, "r": True}[axes[0]])
    return Turn.from_euler(_degrees([i, j, k], radians=True), euler)


def _axis(axis: Any) -> Any:
    return np.eye(3)[["X", "Y", "Z"].index(axis)] if isinstance(axis, str) else axis


def _matrix(_: Program, *values: Any, by_columns: bool = False) -> Turn:
    numbers = flat(list(values))
    side = {9: 3, 16: 4}[numbers.size]
    m = numbers.reshape(side, side)
    return Turn.from_matrix(m.T[:3, :3] if by_columns else m)


_CONSTRUCTORS: dict[str, Callable[..., Turn]] = {
    r"(?<!quaternion\.)Euler|(Euler|rotation)\.set|rotation_euler|ulerAngles": _euler,
    r"setRPY|FRotator|cmds\.rotate|transform\.Rotate": _euler,
    r"M?Quaternion[df]?|d?quat|FQuat|[Qq]uaternion\.set|rotation_quaternion|from_quat": _quaternion,
    r"[Ii]dentity|(rotation|quaternion)\.copy": lambda program: _quaternion(program),
    r"[Aa]ngleAxis[df]?|setFromAxisAngle": _axis_angle,
    r"Matrix\.Rotation": lambda program, angle, _, axis: _axis_angle(program, angle, _axis(axis)),
    r"from_rotvec": _rotvec,
    r"from_euler": _sequence,
    r"quaternion_from_euler": _transformations,
    r"Matrix|from_matrix|Matrix[34]\.set": _matrix,
    r"d?mat[34]|Matrix[34]\.fromArray": partial(_matrix, by_columns=True),
}
