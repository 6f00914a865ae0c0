import pytest

from driving import Driver


@pytest.fixture
def app(qtbot, tmp_path):
    """The real window on the opening demo, paused at its start."""
    driver = Driver(qtbot, tmp_path / "home")
    yield driver
    driver.close()
