"""A rotation as a line of code for another program."""

from collections.abc import Callable

import numpy as np

import quatcore as qc
from quatlab.arrays import FloatArray
from quatlab.document.axes import Axes


def plain(values: FloatArray, suffix: str = "", digits: int = 12) -> str:
    """Numbers between commas; a matrix has a line for each row."""
    rows = np.atleast_2d(values).round(digits) + 0.0
    return "\n".join(", ".join(f"{v:.{digits}g}{suffix}" for v in row) for row in rows)


def unity_basis(axes: Axes) -> FloatArray:
    """The matrix that takes a quaternion's vector part to Unity's right, up and forward.

    Those axes are left-handed, and the mirror also reverses the sense of every turn.
    """
    forward, left, up = axes.basis.T
    return -np.array([-left, up, forward])


def _unity(q: FloatArray, axes: Axes) -> str:
    return f"new Quaternion({plain(np.append(unity_basis(axes) @ q[1:], q[0]), 'f', 8)})"


def _glm(q: FloatArray, _: Axes) -> str:
    return f"glm::quat({', '.join(f'{v:z.8f}f' for v in q)})"


def _latex(q: FloatArray, _: Axes) -> str:
    terms = (
        rf" {'-' if round(v, 4) < 0 else '+'} {abs(v):.4f}\,\mathbf{{{unit}}}"
        for v, unit in zip(q[1:], "ijk", strict=True)
    )
    return f"{q[0]:z.4f}{''.join(terms)}"


TARGETS: dict[str, Callable[[FloatArray, Axes], str]] = {
    "SciPy": lambda q, _: f"Rotation.from_quat([{plain(qc.to_xyzw(q))}])",
    "three.js": lambda q, _: f"new THREE.Quaternion({plain(qc.to_xyzw(q))})",
    "Unity": _unity,
    "Blender": lambda q, _: f"mathutils.Quaternion(({plain(q)}))",
    "GLM": _glm,
    "LaTeX": _latex,
}
