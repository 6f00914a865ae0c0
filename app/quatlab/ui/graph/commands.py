"""The graph's actions, for the menus and its own."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from quatlab.document.curves.slopes import HANDLES
from quatlab.document.editing import edits, shaping
from quatlab.state import Value, follow
from quatlab.state.time_view import ZOOM_PER_NOTCH
from quatlab.ui.editing import shape_commands
from quatlab.ui.graph import changes
from quatlab.ui.graph.frame import zoomed
from quatlab.ui.graph.model import Graph
from quatlab.ui.widgets.actions import Binding, add_groups, choice_menu, command, toggle

_HANDLES = {
    "clamped": ("&Clamped", "U"),
    "automatic": ("&Automatic", "Shift+U"),
    "aligned": ("Ali&gned", "Y"),
    "broken": ("&Broken", "Shift+Y"),
    "flat": ("&Flat", "J"),
    "linear": ("&Linear", "Shift+J"),
}
_SOLO = "Show only the selected channel, or all again"
_NORMALISE = "Give each curve the whole height. The scale is the selected channel's."


def handle_kind(graph: Graph) -> Binding[str | None]:
    """That of the picked dots."""

    def change(kind: str | None) -> None:
        if kind:
            graph.editor.apply(
                f"{kind.title()} handles", lambda k: shaping.set_handles(k, kind, graph.picked)
            )

    return Binding(
        lambda: changes.handle_kind(graph.editor.track, graph.picked), change, graph.settled
    )


class GraphCommands:
    """They are enabled while the graph is the chosen plot, and the selection suits them."""

    def __init__(self, graph: Graph, plot: Value[str], parent: QWidget) -> None:
        self._graph, self._plot = graph, plot
        add = partial(command, parent)
        self.channels = [self._channel_switch(parent, channel) for channel in range(3)]
        self.solo = add("&Solo", lambda: graph.solo(graph.channel), "/", _SOLO)
        self.normalise = toggle(
            parent, "No&rmalise", Binding.of(graph.normalised), "Shift+N", _NORMALISE
        )
        self.frame = add("&Frame", graph.frame_selection, "Ctrl+F", "Frame the selection, or all")
        self.frame.setText("&Frame the selection")
        self.frame.setIconText("Frame")
        zooms = [
            add("Zoom &in on angles", partial(self._zoom, 2), "Ctrl+Up"),
            add("Zoom &out of angles", partial(self._zoom, -2), "Ctrl+Down"),
        ]
        self.view_menu = QMenu("&Graph", parent)
        add_groups(self.view_menu, [*self.channels, self.solo], [self.normalise, self.frame], zooms)

        titles: dict[str, str | None] = {_HANDLES[kind][0]: kind for kind in HANDLES}
        self._handles = choice_menu(parent, "Ha&ndles", titles, handle_kind(graph))
        for action, kind in zip(self._handles.actions(), HANDLES, strict=True):
            action.setShortcut(_HANDLES[kind][1])
        self._nudges = [
            add("Raise by 1°", partial(self._nudge, 1), "Alt+Up"),
            add("Lower by 1°", partial(self._nudge, -1), "Alt+Down"),
        ]
        self.editing = [self._handles.menuAction(), *self._nudges]
        """For the Keys menu."""

        editor = graph.editor
        self._delete = add("&Delete keys", lambda: editor.apply("Delete keys", edits.delete))
        self.context_menu = QMenu(parent)
        add_groups(
            self.context_menu,
            [self._handles.menuAction(), *shape_commands.actions(editor, parent, shortcuts=False)],
            [add("Set &key at the playhead", graph.poser.set_key), self._delete],
            [self.frame, add("Frame &all", graph.frame_all), self.normalise],
            [*self.channels, self.solo],
        )
        follow(self._sync, graph.settled, plot)

    def _channel_switch(self, parent: QWidget, channel: int) -> QAction:
        graph = self._graph
        shown = Binding(
            lambda: bool(graph.shown[channel]), partial(graph.show_channel, channel), graph.hidden
        )
        tip = "Show or hide this curve. Ctrl-click shows it alone."
        return toggle(parent, "", shown, f"Alt+{channel + 1}", tip)

    def _zoom(self, notches: int) -> None:
        limits = self._graph.limits
        self._graph.set_limits(zoomed(limits, ZOOM_PER_NOTCH**notches, limits.mean(axis=1)))

    def _nudge(self, degrees: float) -> None:
        graph = self._graph
        graph.editor.apply(
            "Change an angle",
            lambda keys: changes.with_angles(keys, graph.picked, keys.track.degrees + degrees),
        )

    def _sync(self) -> None:
        graph, on = self._graph, self._plot.value == "euler"
        picked = on and bool(graph.picked.any())
        for action, ring in zip(self.channels, graph.rings, strict=True):
            action.setText(ring.name.capitalize())
        for action in (self.view_menu.menuAction(), *self.view_menu.actions()):
            action.setEnabled(on)
        for action in (*self._nudges, self._delete):
            action.setEnabled(picked)
        for action in (self._handles.menuAction(), *self._handles.actions()):
            action.setEnabled(picked and graph.has_handles)
