"""Choosing the methods in the panes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from quatlab.document import METHODS, methods_for
from quatlab.document.methods import CLASSIC_FOUR, MOST_PANES
from quatlab.state import Editor, Poser, Value
from quatlab.ui.widgets.actions import add_command
from quatlab.views import CompareOptions

_SETS = {
    "The classic four": CLASSIC_FOUR,
    "The smooth four": ("euler-cubic", "squad", "bezier", "spline"),
}
Panes = Value[CompareOptions]


def methods_menu(editor: Editor, panes: Panes, parent: QWidget) -> QMenu:
    """A tick for each method that has a pane, and a submenu for each pane."""
    menu = QMenu("Met&hods", parent)

    def switch(method: str) -> None:
        now = panes.value
        panes.set(now.without(method) if method in now.methods else now.showing(method, None))

    def fill() -> None:
        menu.clear()
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        shown = panes.value.methods
        for method in methods_for(editor.source):
            action = _add(menu, METHODS[method].title, partial(switch, method), method in shown)
            action.setEnabled(len(shown) > 1 if method in shown else len(shown) < MOST_PANES)
        menu.addSeparator()
        for title, methods in _SETS.items():
            _add(menu, title, partial(panes.change, methods=methods, enlarged=None))
        menu.addSeparator()
        for place, method in enumerate(shown, 1):
            _fill(menu.addMenu(f"Pane &{place}: {METHODS[method].title}"), editor, panes, method)

    menu.aboutToShow.connect(fill)
    fill()
    return menu


def pop_up_pane_menu(
    editor: Editor, panes: Panes, parent: QWidget, method: str, at: QPoint
) -> None:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    _fill(menu, editor, panes, method)
    menu.popup(at)


def pop_up_working_menu(poser: Poser, parent: QWidget | None, at: QPoint) -> None:
    menu, working = QMenu(parent), poser.method
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for method in methods_for(poser.editor.source):
        _add(menu, _described(method), partial(working.set, method), method == working.value)
    menu.popup(at)


def _described(method: str) -> str:
    return f"{METHODS[method].title}: {METHODS[method].summary}"


def _fill(menu: QMenu, editor: Editor, panes: Panes, current: str) -> None:
    now = panes.value
    place, offered = now.methods.index(current), methods_for(editor.source)
    for method in offered:
        show = partial(panes.set, now.showing(method, place))
        _add(menu, _described(method), show, method == current)
    menu.addSeparator()
    if len(now.methods) < MOST_PANES:
        spare = next(method for method in offered if method not in now.methods)
        _add(menu, "&Add a pane", partial(panes.set, now.without("").showing(spare, None)))
    if len(now.methods) > 1:
        _add(menu, "&Close this pane", partial(panes.set, now.without(current)))


def _add(menu: QMenu, text: str, run: Callable[[], object], ticked: bool | None = None) -> QAction:
    action = add_command(menu, text, run)
    action.setCheckable(ticked is not None)
    action.setChecked(bool(ticked))
    return action
