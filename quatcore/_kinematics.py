"""Where the joints of a skeleton are, given how each is turned in its parent."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from quatcore._base.arrays import FloatArray, IndexArray, finite
from quatcore._convert import to_matrix


def forward_kinematics(
    parents: ArrayLike, rotations: ArrayLike, offsets: ArrayLike, scales: ArrayLike | None = None
) -> FloatArray:
    """Where each joint of a skeleton is in the world.

    A joint is scaled, then turned, and then moved by its offset in its parent's frame. Leading
    axes, such as one of times, broadcast.

    Args:
        parents: Each joint's parent `(n,)`, or -1 for a root, in any order.
        rotations: `(..., n, 4)`.
        offsets: `(..., n, 3)`, in any unit of length.
        scales: Factors `(..., n, 3)`, by default 1.

    Returns:
        Matrices `(..., n, 4, 4)`. The positions are `[..., :3, 3]`.

    >>> import numpy as np, quatcore as qc
    >>> bent = qc.from_axis_angle([0, 0, 1], [np.pi / 2, 0])
    >>> qc.forward_kinematics([-1, 0], bent, [[0, 0, 0], [2, 0, 0]])[1, :3, 3].round(12)
    array([0., 2., 0.])
    """
    above = _parents(parents)
    count, linear, offsets = len(above), to_matrix(rotations), finite(offsets, "offsets", (3,))
    shapes = {"rotations": linear.shape[:-2], "offsets": offsets.shape[:-1]}
    if scales is not None:
        scales = finite(scales, "scales", (3,))
        shapes["scales"] = scales.shape[:-1]
    try:
        shape = np.broadcast_shapes((count,), *shapes.values())
    except ValueError:
        shape = ()
    if shape[-1:] != (count,):
        given = ", ".join(f"{name} for {size}" for name, size in shapes.items())
        raise ValueError(f"there are parents for {count} joints, but {given}")
    # The world is one more joint, at the end, which is its own parent.
    world = np.zeros((*shape[:-1], count + 1, 4, 4))
    world[..., :-1, :3, :3] = linear if scales is None else linear * scales[..., None, :]
    world[..., :-1, :3, 3] = offsets
    world[..., -1, :3, :3], world[..., 3, 3] = np.eye(3), 1
    above = np.append(above, -1)
    # Each round doubles the run of ancestors that a joint's matrix takes in.
    for _ in range(count.bit_length() + 1):
        if above.max() < 0:
            return world[..., :-1, :, :]
        world, above = world[..., above, :, :] @ world, above[above]
    raise ValueError(f"parents form a cycle through joint {above.max()}")


def _parents(parents: ArrayLike) -> IndexArray:
    given = np.asarray(parents)
    if given.ndim != 1 or (given.size and given.dtype.kind not in "iu"):
        raise ValueError("parents must be whole numbers of shape (n,)")
    if ((given < -1) | (given >= len(given))).any():
        raise ValueError(f"parents must be from 0 to {len(given) - 1}, or -1 for a root")
    return given.astype(np.intp)
