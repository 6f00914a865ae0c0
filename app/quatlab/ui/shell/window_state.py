"""Storing the window's layout and choices, and putting them back."""

from typing import Any

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QMainWindow, QSplitter

from quatlab.document import methods_for
from quatlab.document.methods import MOST_PANES
from quatlab.state import Value
from quatlab.state.session import Session
from quatlab.ui.settings import Settings
from quatlab.views import PLOTS


def _switches(session: Session) -> dict[str, Value[bool]]:
    return {"snap": session.times.snap, "in_frames": session.times.in_frames}


def restore_choices(session: Session, settings: Settings) -> None:
    for name, switch in _switches(session).items():
        switch.set(settings.get(name, switch.value))
    methods = [
        name for name in dict.fromkeys(settings.texts("methods")) if name in methods_for(None)
    ]
    # A demo's caption speaks of the usual panes, and a glTF file or a scene may have its own.
    scene = session.document.opened.value.scene
    if methods and not (scene.caption or session.editor.source or scene.method or scene.panes):
        session.options.compare.change(methods=tuple(methods[:MOST_PANES]))
    if settings.get("plot", "") in set(PLOTS) - {"rings", "recording"}:
        session.options.plot.set(settings.get("plot", ""))
    # The first settings files have the page's title, which is its name with a capital.
    pages = {page.name: page for page in session.layout.workspace.value.pages}
    session.layout.show(pages.get(settings.get("side_page", "").lower()))
    session.layout.suit(scene.is_character)


def restore_layout(
    window: QMainWindow, splitters: dict[str, QSplitter], settings: Settings
) -> None:
    def stored(name: str) -> QByteArray:
        return QByteArray.fromBase64(settings.get(name, "").encode(errors="replace"))

    window.restoreGeometry(stored("geometry"))
    for name, splitter in splitters.items():
        splitter.restoreState(stored(name))


def store(
    window: QMainWindow, splitters: dict[str, QSplitter], session: Session, settings: Settings
) -> None:
    states = {"geometry": window.saveGeometry()} | {n: s.saveState() for n, s in splitters.items()}
    values: dict[str, Any] = {n: bytes(s.toBase64().data()).decode() for n, s in states.items()}
    values |= {name: switch.value for name, switch in _switches(session).items()}
    options = session.options
    page = session.layout.chosen_pages.value.get(session.layout.workspaces[0])
    values |= {"methods": options.compare.value.methods, "plot": options.plot.value}
    settings.update(**values, side_page=page.name if page else "")
