"""A pasted rotation, from one program's convention to another's."""

import re

import numpy as np

from quatlab.document import Pose
from quatlab.document.axes import Z_UP
from quatlab.document.programs import PROGRAMS
from quatlab.document.turn import Turn
from quatlab.errors import InputError
from quatlab.formats.clipboard import notations, pasting, snippets


def convert(text: str, source: str | None, target: str) -> tuple[str, str]:
    """The target's quaternion as code, and a note on the reading. Code needs no `source`."""
    if source and source.startswith("threejs") and not re.search(r"\df\b", text):
        text = re.sub(r"\bnew Quaternion\b", "new THREE.Quaternion", text)
    numbers = pasting.parse(text, (3, 4, 9, 16))
    program = PROGRAMS[source] if source else numbers.code[0] if numbers.code else None
    if program is None:
        raise InputError("these numbers do not say which program they are from: give --from")
    axes = program.axes or PROGRAMS[target].axes or Z_UP
    rest = Pose.from_degrees((0, 0, 0), program.order_in(axes))
    if numbers.code:
        own, turn = numbers.code
        # A library has no axes, and a camera's numbers are written as any others are.
        if own.axes and not program.title.startswith(own.title):
            raise InputError(f"that is code for {own.title}, and not for {program.title}")
    elif len(numbers.values) == 3:
        radians = program.radians and bool(np.abs(numbers.values).max() <= 2 * np.pi + 0.01)
        spelling = notations.Spelling(radians=radians, preset=program)
        pose, note = notations.paste(text, notations.EULER, rest, spelling, axes)
        unit = "radians" if spelling.in_radians(numbers) else "degrees"
        read = f"Read as {program.title}'s Euler angles, in {unit}; write deg or rad to choose."
        said = note if numbers.unit else f"{read} {note}".strip()
        return snippets.quaternion(target, pose.q, axes), said
    elif len(numbers.values) > 4:
        turn = Turn.from_matrix(numbers.values, program.by_columns)
    else:
        turn = (Turn if numbers.order else program).from_quaternion(numbers.values)
    bare = f"The numbers in {numbers.ignored}(…) were read as {program.title} lists them."
    notes = [*turn.notes, *[bare] * bool(numbers.ignored)]
    q = turn.in_axes(program.change(axes).T).q
    return snippets.quaternion(target, q, axes), " ".join(notes)
