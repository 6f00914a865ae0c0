import gc
import threading

from quatlab.ui.jobs import Job


def test_garbage_is_never_collected_on_a_jobs_thread(qtbot):
    collectors, release = set(), threading.Event()

    def note(*_):
        collectors.add(threading.current_thread())

    def allocate():
        return [[] for _ in range(50_000)]

    gc.callbacks.append(note)
    try:
        slow, quick = Job(lambda: release.wait(10) and allocate()), Job(allocate)
        qtbot.waitUntil(quick.result.done)
        qtbot.wait(80)
        release.set()
        qtbot.waitUntil(lambda: slow.result.done() and gc.isenabled())
        allocate()
    finally:
        gc.callbacks.remove(note)
    assert collectors == {threading.main_thread()}
