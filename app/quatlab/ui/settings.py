"""What the window remembers between runs."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QStandardPaths

from quatlab.errors import InputError
from quatlab.files import replacing

T = TypeVar("T")


def home_folder() -> Path:
    """Where settings and autosaves are kept."""
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)
    return Path(os.environ.get("QUATLAB_HOME") or usual)


class Settings:
    """Damaged or unwritable settings are no error: the defaults serve."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder / "settings.json"
        self._values = self._stored()

    def get(self, name: str, default: T) -> T:
        value = self._values.get(name)
        return value if type(value) is type(default) else default

    def texts(self, name: str) -> list[str]:
        return [item for item in self.get(name, list[Any]()) if isinstance(item, str)]

    def update(self, **values: Any) -> None:
        """Store these, and leave alone whatever another window has stored meanwhile."""
        self._values |= values
        with suppress(OSError, InputError):
            self.folder.mkdir(parents=True, exist_ok=True)
            with replacing(self._path) as temporary:
                temporary.write_text(json.dumps(self._stored() | values, indent=1), "utf-8")

    def _stored(self) -> dict[str, Any]:
        with suppress(OSError, ValueError, RecursionError):
            values = json.loads(self._path.read_bytes())
            return values if isinstance(values, dict) else {}
        return {}
