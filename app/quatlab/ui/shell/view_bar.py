"""The controls for what the viewport shows, as a toolbar and as the View menu."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QMenu, QToolBar, QToolButton, QWidgetAction

from quatlab.document import AXES
from quatlab.render.camera import VIEWPOINTS
from quatlab.state import Editor, Layout, OnShow, follow
from quatlab.state.layout import INSPECTOR, Page
from quatlab.ui.viewport.pointer import TOOLS, ZOOM_PER_NOTCH
from quatlab.ui.widgets.actions import (
    Binding,
    add_command,
    add_groups,
    choice_menu,
    is_choice,
    toggle,
    tool,
)
from quatlab.ui.widgets.controls import menu_button, spacer
from quatlab.ui.workspaces.base import WindowWorkspace
from quatlab.views import VIEWS

_TOOL_KEYS = "VBXCZ"
# The share of their width that the shrinkable boxes give up before any tool is folded away.
_BOXES_GIVE = 0.4


class ViewBar(QToolBar):
    """The workspaces, and the tools that the open one declares.

    Where they do not fit, the buttons at the right fold into one menu.
    """

    def __init__(
        self, workspaces: Sequence[WindowWorkspace], layout: Layout, on_show: OnShow
    ) -> None:
        super().__init__(movable=False)
        self._workspaces, self._layout, self._on_show = workspaces, layout, on_show
        self.toggleViewAction().setVisible(False)
        opened = Binding(lambda: layout.workspace.value, lambda w: w.enter(), layout.workspace)
        self._tabs = [
            toggle(self, workspace.title, is_choice(opened, workspace), f"Ctrl+{number}")
            for number, workspace in enumerate(workspaces, 1)
        ]
        pages = dict.fromkeys(page for w in workspaces for page in w.pages if page.shortcut)
        self._pages = {page: self._page_switch(page) for page in pages}
        self._camera = self._camera_menu()
        for action in self._tabs:
            self.addAction(action)
            self.widgetForAction(action).setProperty("role", "workspace")
        self.addSeparator()
        left = dict.fromkeys(action for w in workspaces for action in w.left_tools)
        right = dict.fromkeys(action for w in workspaces for action in w.right_tools + w.switches)
        folding = [action for action in right if _is_button(action)]
        fixed = [action for action in right if action not in folding]
        self.addActions([*left, tool(self, spacer()), *fixed, *folding])
        self._unfolded = [*folding, self.addSeparator()]
        self._unfolded.append(tool(self, menu_button("Camera", self._camera)))
        self._options_menu = QMenu(self)
        self._folded = [tool(self, menu_button("Options", self._options_menu))]
        self.addActions([self._unfolded[-1], self._pages[INSPECTOR]])
        self._shown, self._unfolded_width = self._unfolded, 0
        follow(partial(self._sync_tools, [*left, *right]), layout.workspace)
        # The new text size has not reached the buttons yet.
        on_show.options.text_scale.connect(lambda: QTimer.singleShot(0, self, self._measure))

    def showEvent(self, event: QShowEvent) -> None:
        self._measure()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold(self.width() < self._unfolded_width)

    def fill_menu(self, menu: QMenu, editor: Editor, methods: QMenu, models: QMenu) -> None:
        switches = [action for workspace in self._workspaces for action in workspace.switches]
        add_groups(menu, self._tabs, switches, list(self._pages.values()), [])
        declared = [submenu for workspace in self._workspaces for submenu in workspace.view_menus]
        for submenu in (methods, *declared, self._camera):
            menu.addMenu(submenu)
        self._options_menu.aboutToShow.connect(partial(self._fill_options, methods))
        tools = choice_menu(menu, "&Dragging", TOOLS, Binding.of(self._on_show.options.tool))
        for action, key in zip(tools.actions(), _TOOL_KEYS, strict=True):
            action.setShortcut(key)
        menu.addMenu(models)
        change = partial(editor.edit, "Change the axes")
        axes = Binding(lambda: editor.scene.value.axes, lambda axes: change(axes=axes), editor)
        choice_menu(menu, "&Axes", {choice.title: choice for choice in AXES.values()}, axes)

    def _camera_menu(self) -> QMenu:
        menu, on_show, camera = QMenu("Cam&era", self), self._on_show, self._on_show.options.camera

        def look_from(name: str) -> None:
            camera.set(replace(VIEWPOINTS[name], zoom=camera.value.zoom))

        def reset() -> None:
            position = on_show.position.value
            camera.set(position.shot.camera if position else VIEWS[on_show.view].camera)

        def zoom(notches: int) -> None:
            camera.set(camera.value.zoomed(ZOOM_PER_NOTCH**notches))

        for name, key in zip(VIEWPOINTS, "137", strict=True):
            add_command(menu, f"&{name.title()} view", partial(look_from, name), key)
        add_command(menu, "&Reset view", reset, "0")
        add_command(menu, "Zoom &in", partial(zoom, 2), "+; =")
        add_command(menu, "Zoom &out", partial(zoom, -2), "-")
        return menu

    def _page_switch(self, page: Page) -> QAction:
        layout = self._layout
        shown = Binding(lambda: layout.page == page, lambda _: layout.toggle(page), layout)
        action = toggle(self, page.title, shown, page.shortcut, page.tip)
        follow(lambda: action.setVisible(layout.offers(page)), layout)
        return action

    def _sync_tools(self, tools: list[QAction]) -> None:
        for workspace in self._workspaces:
            if workspace is self._layout.workspace.value:
                own = workspace.left_tools + workspace.right_tools + workspace.switches
                for action in tools:
                    action.setVisible(action in own)
        self._measure()

    def _measure(self) -> None:
        if self.isVisible():
            self._fold(False)
            tools = (self.widgetForAction(a) for a in self.actions() if a.isVisible())
            boxes = (box for box in tools if isinstance(box, QComboBox) and box.minimumWidth())
            spare = _BOXES_GIVE * sum(box.sizeHint().width() for box in boxes)
            self._unfolded_width = self.sizeHint().width() - round(spare)
            self._fold(self.width() < self._unfolded_width)

    def _fold(self, on: bool) -> None:
        """The actions are taken off the bar, since hiding one would stop its shortcut."""
        wanted = self._folded if on else self._unfolded
        if wanted is not self._shown:
            for action in self._shown:
                self.removeAction(action)
            self.insertActions(self._pages[INSPECTOR], wanted)
            self._shown = wanted

    def _fill_options(self, methods: QMenu) -> None:
        menu = self._options_menu
        workspace = next(w for w in self._workspaces if w is self._layout.workspace.value)
        for action in menu.actions():
            menu.removeAction(action)
        menu.addActions(workspace.switches)
        for submenu in (methods, self._camera):
            menu.addMenu(submenu)


def _is_button(action: QAction) -> bool:
    return not isinstance(action, QWidgetAction) or isinstance(action.defaultWidget(), QToolButton)
