"""What is wrong with the track in hand, kept up to date."""

from collections.abc import Callable
from functools import partial
from typing import Any

from quatlab.analysis.diagnosis import Diagnosis, Finding, diagnose
from quatlab.state.document import Document
from quatlab.state.observe import Value, follow

Background = Callable[[Callable[[], Any], Callable[[Any], object]], object]
"""Does some work, at once or later, and hands on the result of the newest."""


class Findings(Value[Diagnosis | None]):
    """The latest diagnosis, which may lag behind an edit. None until a new scene has one."""

    def __init__(self, document: Document, background: Background) -> None:
        super().__init__(None)
        self._editor, self._background = document.editor, background
        self._asked: object = None
        document.opened.connect(lambda: self.set(self.value if self.current else None))
        follow(self._ask, self._editor)

    @property
    def found(self) -> list[Finding]:
        return self.value.findings if self.value else []

    @property
    def current(self) -> bool:
        return self.value is not None and self.value.track is self._editor.track

    def _ask(self) -> None:
        wanted = self._editor.track, self._editor.scene.value.axes
        if wanted != self._asked and not self._editor.dragging.value:
            self._asked = wanted
            self._background(partial(diagnose, *wanted), self.set)
