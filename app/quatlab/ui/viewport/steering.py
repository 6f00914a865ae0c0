"""Flying with W, S, A, D, Q and E."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from quatlab.state import OnShow, Poser, Simulator
from quatlab.state.gimbal.simulator import CONTROLS


def steer(
    poser: Poser, simulator: Simulator, on_show: OnShow, event: QKeyEvent, down: bool
) -> bool:
    """Work a flight control if `event` is its key, and say whether it was."""
    control = next((c for c in CONTROLS if ord(c.key) == event.key()), None)
    if control is None or (down and event.modifiers() != Qt.KeyboardModifier.NoModifier):
        return False
    if not on_show.motorised:
        if down and on_show.posable:
            poser.set_pose(control.nudged(poser.pose, poser.axes))
    elif not event.isAutoRepeat():
        (simulator.press if down else simulator.release)(control)
    return True
