import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from driving import Driver


@pytest.fixture
def app(qtbot):
    """The real window on the opening demo, paused at its start."""
    driver = Driver(qtbot)
    yield driver
    driver.close()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
