"""The inspector's section on swing and twist."""

import numpy as np

import quatcore as qc
from quatlab.analysis import gimbal
from quatlab.state import Poser, Value
from quatlab.ui.panels.section import Section
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo, plain_label

_AXES = {"the nose": None, "X": 0, "Y": 1, "Z": 2}


class SwingTwist(Section):
    """The pose as a twist about one of the model's axes, and then a swing of that axis."""

    def __init__(self, poser: Poser) -> None:
        super().__init__()
        self._poser, self._axis = poser, Value[int | None](None)
        self.title.setText("Swing, twist about")
        self.axis, self.reading = (
            combo(_AXES, Binding.of(self._axis), "The twist's axis"),
            plain_label(),
        )
        self.heading.insertWidget(1, self.axis)
        self.column.addWidget(self.reading)
        self.setToolTip("The swing is how far that axis has moved. The twist is the turn about it.")
        self._axis.connect(self.sync)

    def sync(self) -> None:
        poser, index = self._poser, self._axis.value
        axis = np.array(poser.axes.forward, float) if index is None else np.eye(3)[index]
        swing, twist = qc.swing_twist(poser.pose.q, axis)
        degrees = np.degrees([qc.to_axis_angle(swing)[1], qc.to_rotvec(twist) @ axis])
        self.values = poser.spelling.value.shown(degrees)
        words = (gimbal.angle_text(angle, poser.spelling.value.radians, 2) for angle in degrees)
        self.reading.setText("swing {}, twist {}".format(*words))
