"""The graph editor as a whole."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QToolButton, QWidget

from quatlab.state import Poser, ViewOptions, follow
from quatlab.ui.graph import painting
from quatlab.ui.graph.canvas import Canvas
from quatlab.ui.graph.commands import GraphCommands
from quatlab.ui.graph.fields import KeyFields
from quatlab.ui.graph.model import Graph
from quatlab.ui.widgets.boxes import column, row
from quatlab.views import Line


class GraphEditor(QWidget):
    """The canvas over the fields. Its `switches` are for the row that chooses the plot."""

    def __init__(self, poser: Poser, options: ViewOptions) -> None:
        super().__init__()
        self._theme = options.theme
        self.model = Graph(poser)
        self.commands = commands = GraphCommands(self.model, options.plot, self)
        self.canvas = Canvas(self.model, options.theme, commands.context_menu)
        self.fields = KeyFields(self.model)
        column((self.canvas, 1), self.fields, on=self, margins=0, gap=0)
        self.channels = [self._channel_button(channel) for channel in range(3)]
        self.switches = QWidget()
        others = map(_button, (commands.solo, commands.normalise, commands.frame))
        row(*self.channels, *others, on=self.switches, margins=0, gap=2)
        follow(self._dress_channels, self.model.settled, options.theme)

    @property
    def lines(self) -> list[Line]:
        """The curves on show."""
        graph, (times, degrees) = self.model, self.model.curves
        channels = zip(graph.rings, painting.colours(graph, self._theme.value), strict=True)
        return [
            Line("XYZ"[ring.axis], ink, times, degrees[:, ring.angle])
            for ring, ink in channels
            if graph.shown[ring.angle]
        ]

    def _channel_button(self, channel: int) -> QToolButton:
        pushed = QToolButton()
        pushed.setCheckable(True)
        pushed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        pushed.setToolTip(self.commands.channels[channel].toolTip())
        pushed.clicked.connect(lambda: self._switch(channel))
        return pushed

    def _switch(self, channel: int) -> None:
        if QApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier:
            self.model.solo(channel)
        else:
            self.model.show_channel(channel, self.channels[channel].isChecked())

    def _dress_channels(self) -> None:
        graph, theme = self.model, self._theme.value
        inks = painting.colours(graph, theme)
        for pushed, ring, ink, on in zip(
            self.channels, graph.rings, inks, graph.shown, strict=True
        ):
            pushed.setText(f"{'XYZ'[ring.axis]} {ring.name}")
            pushed.setChecked(bool(on))
            sheet = (
                f"QToolButton {{ font-weight: bold; color: {theme.quiet}; }}"
                f"QToolButton:checked {{ color: {ink}; background: {theme.pane}; }}"
            )
            if pushed.styleSheet() != sheet:
                pushed.setStyleSheet(sheet)


def _button(action: QAction) -> QToolButton:
    pushed = QToolButton()
    pushed.setDefaultAction(action)
    pushed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return pushed
