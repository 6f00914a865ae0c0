"""The timeline: playback controls, the ruler, and the plot under it."""

from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from quatlab.document.observe import follow
from quatlab.render.curves import PLOTS
from quatlab.ui.charts import legend_html
from quatlab.ui.timeline.plot import TimePlot
from quatlab.ui.timeline.ruler import Ruler
from quatlab.ui.timeline.transport import Transport
from quatlab.ui.workbench import Workbench


class Timeline(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.transport, self.ruler, self.plot = Transport(bench), Ruler(bench), TimePlot(bench)
        legend = QLabel()
        self.transport.addWidget(legend)

        def describe() -> None:
            plot = PLOTS[bench.plot.value]
            legend.setText(
                legend_html(f"{plot.title}, {plot.unit}:", self.plot.shown, bench.theme.value)
            )

        follow(describe, self.plot.redrawn)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.transport, self.ruler, self.plot):
            column.addWidget(part)
