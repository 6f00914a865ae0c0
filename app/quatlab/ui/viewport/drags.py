"""Drags in the viewport. What a drag does is settled when it starts, and never changes."""

from typing import Protocol

import numpy as np

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.arrays import FloatArray
from quatlab.document import Pose
from quatlab.document.editing import shaping
from quatlab.errors import InputError
from quatlab.state import Course, Editor, Poser, Simulator, ViewOptions
from quatlab.views.grips import Grip
from quatlab.views.handles import Handle, RingHandle, RingTurn, ball_turn
from quatlab.views.key_handles import TangentHandle

_ORBIT_DEGREES_PER_PIXEL = 0.4
_PAN_PIXELS_PER_UNIT = 150


class Drag(Protocol):
    """What the pointer asks of a drag."""

    def move(self, cursor: FloatArray, modified: bool) -> None: ...
    def finish(self) -> None: ...
    def cancel(self) -> None: ...


class CameraDrag:
    """Orbits or pans."""

    def __init__(self, options: ViewOptions, cursor: FloatArray, pan: bool) -> None:
        self._camera, self._before = options.camera, options.camera.value
        self._last, self._pan = cursor, pan

    def move(self, cursor: FloatArray, modified: bool) -> None:
        camera, moved, self._last = self._camera.value, cursor - self._last, cursor
        if self._pan:
            self._camera.set(camera.panned(*(moved / _PAN_PIXELS_PER_UNIT / camera.zoom).tolist()))
        else:
            self._camera.set(camera.orbited(*(moved * _ORBIT_DEGREES_PER_PIXEL).tolist()))

    def finish(self) -> None:
        pass

    def cancel(self) -> None:
        self._camera.set(self._before)


class GripDrag:
    """Turns a lesson's knobs, or moves its time. A grip that turns nothing acts when released."""

    def __init__(self, course: Course, grip: Grip, cursor: FloatArray) -> None:
        self._course, self._grip, self._before = course, grip, course.position.value
        self._last: object = None
        # A point is held where it was taken, and a chart or a table is touched.
        knob = self._before is not None and grip.name in self._before.knobs
        self._offset = np.subtract(grip.area.centre, cursor) * knob
        if not knob:
            self.move(cursor, False)

    def move(self, cursor: FloatArray, modified: bool) -> None:
        now, turns = self._course.position.value, self._grip.turns
        if turns and now and self._before and now.step is self._before.step:
            last, self._last = self._last, now.nearest(turns(cursor + self._offset))
            if self._last != last:
                self._course.change(self._last)

    def finish(self) -> None:
        match self._grip.name:
            case ("choice", int(index)):
                self._course.answer((index,))
            case ("term", str(name)):
                self._course.looked_up.set(name)

    def cancel(self) -> None:
        if self._before and self._before.knobs:
            self._course.change(self._before.values)


class TangentDrag:
    """Sets a key's angular velocity by the tip of its tangent. Modified, it breaks the tangent."""

    def __init__(self, editor: Editor, handle: TangentHandle, cursor: FloatArray) -> None:
        self._editor, self._handle, self._keys = editor, handle, editor.keys
        self._offset = handle.place - cursor
        self._shown = editor.track

    def move(self, cursor: FloatArray, modified: bool) -> None:
        if self._editor.track is not self._shown:  # An undo or another edit has ended the drag.
            return
        handle, broken = self._handle, modified or self._handle.broken
        velocity = handle.velocity_for(cursor + self._offset)
        try:
            keys = shaping.set_velocity(
                self._keys, handle.method, handle.key, handle.side, velocity, broken
            )
        except InputError as error:
            self._editor.message.set(str(error))
            return
        self._editor.preview("Shape the tangent", keys)
        self._shown = self._editor.track

    def finish(self) -> None:
        self._editor.commit()

    def cancel(self) -> None:
        self._editor.cancel()


class PoseDrag:
    """Turns the model by a handle. Modified, it snaps."""

    def __init__(
        self, poser: Poser, simulator: Simulator, handle: Handle, at: FloatArray, cursor: FloatArray
    ) -> None:
        self._poser, self._simulator, self._handle = poser, simulator, handle
        self._before = poser.held.value
        self._pose = handle.pose
        self._start = cursor
        self._turn = RingTurn(handle, at, cursor) if isinstance(handle, RingHandle) else None
        self._moved = False
        if handle.method:
            poser.method.set(handle.method)

    def move(self, cursor: FloatArray, modified: bool) -> None:
        self._moved = self._moved or bool((cursor != self._start).any())
        if not self._moved:
            return
        self._pose = self._posed(cursor, modified)
        if self._handle.motorised:
            self._simulator.aim(self._pose.q)
        else:
            self._poser.set_pose(self._pose, finished=False)

    def finish(self) -> None:
        self._poser.editor.commit()

    def cancel(self) -> None:
        self._simulator.stop()
        self._poser.editor.cancel()
        self._poser.held.set(self._before)

    def _posed(self, cursor: FloatArray, snap: bool) -> Pose:
        handle, start = self._handle, self._handle.pose
        if self._turn is None or not isinstance(handle, RingHandle):
            turn = ball_turn(handle, self._start, cursor)
        else:
            degrees = self._turn.degrees(cursor)
            if handle.angle is not None:
                at = float(start.degrees[handle.angle])
                angle = gimbal.dragged_angle(start.euler, handle.angle, at, degrees, snap)
                return start.with_angle(handle.angle, angle)
            turn = qc.from_axis_angle(
                handle.axis, np.radians(gimbal.snapped(degrees) if snap else degrees)
            )
        return self._pose.turned_to(qc.multiply(turn, start.q))
