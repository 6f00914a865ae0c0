"""The timeline: playback controls, the ruler, and the plot under it."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from quatlab.ui.timeline.plot import SpeedPlot
from quatlab.ui.timeline.ruler import Ruler
from quatlab.ui.timeline.transport import Transport
from quatlab.ui.workbench import Workbench


class Timeline(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.transport, self.ruler, self.plot = Transport(bench), Ruler(bench), SpeedPlot(bench)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.transport, self.ruler, self.plot):
            column.addWidget(part)
