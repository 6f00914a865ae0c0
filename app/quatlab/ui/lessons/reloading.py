"""Showing a teacher's lesson anew whenever it is saved."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from quatlab.errors import QuatlabError
from quatlab.lessons import files
from quatlab.state import Course, Value, follow

_MILLISECONDS = 300


class Reloader(QTimer):
    """It polls, since a watch is lost when an editor saves by putting a new file in its place."""

    def __init__(self, parent: QObject, course: Course, message: Value[str]) -> None:
        super().__init__(parent, interval=_MILLISECONDS)
        self._course, self._message = course, message
        self._seen: dict[Path, object] = {}
        self._complaint = ""
        self.timeout.connect(self._look)
        follow(self._sync, course.position)

    @property
    def _path(self) -> Path | None:
        position = self._course.position.value
        return position.lesson.path if position else None

    def _sync(self) -> None:
        if self._path is None:
            self.stop()
        elif not self.isActive() or self._path not in self._seen:
            self._seen.setdefault(self._path, _stamp(self._path))
            self._complaint = ""
            self.start()

    def _look(self) -> None:
        if (path := self._path) is None:
            return
        if (stamp := _stamp(path)) != self._seen[path]:
            self._seen[path], self._complaint = stamp, ""
            try:
                lesson, notes = files.read(path)
            except QuatlabError as error:
                cause = str(error).removeprefix(f"{path}: ")
                self._complaint = f"The last good version is on show. {path.name}: {cause}"
            else:
                self._course.reload(lesson)
                self._message.set(" ".join(notes))
        if self._complaint:  # It stays for as long as the mistake does.
            self._message.set(self._complaint)


def _stamp(path: Path) -> object:
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_size
