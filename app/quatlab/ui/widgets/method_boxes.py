"""Choosing where the pose comes from: a method on the timeline, or the hand."""

from PySide6.QtWidgets import QComboBox

from quatlab.document import METHODS
from quatlab.state import Poser, follow
from quatlab.ui.widgets.actions import Binding
from quatlab.ui.widgets.controls import combo, offer, shrinkable


def method_box(poser: Poser) -> QComboBox:
    titles = {method.title: name for name, method in METHODS.items()}
    return _offering_source(combo(titles, Binding.of(poser.method), "The working method"), poser)


def source_box(poser: Poser) -> QComboBox:
    def choose(method: str) -> None:
        if method:
            poser.method.set(method)
            poser.release()
        else:
            poser.hold(poser.pose)

    choices = {"By hand": ""} | {f"Follow {m.title}": m.name for m in METHODS.values()}
    setting = Binding(lambda: "" if poser.held.value else poser.method.value, choose, poser)
    box = combo(choices, setting, "Hold the pose by hand, or follow a method on the timeline")
    return shrinkable(_offering_source(box, poser), 0)


def _offering_source(box: QComboBox, poser: Poser) -> QComboBox:
    """The source method comes last, and is offered only for a scene that has one."""
    editor = poser.editor
    follow(lambda: offer(box, box.count() - 1, bool(editor.source)), editor.settled)
    return box
