import threading
import time

import pytest
import requests
from waitress.trigger import trigger


def test_stopping_closes_the_port(panel):
    panel.ask("job")
    panel.stop()
    with pytest.raises(requests.ConnectionError):
        panel.post("job")


def test_the_loop_may_wake_before_it_is_woken_to_stop(panel, monkeypatch):
    wake, was_closed = trigger._physical_pull, []

    def late_wake(self):
        if threading.current_thread() is threading.main_thread():
            wake(self)  # As the end of a request does.
            time.sleep(0.2)
            was_closed.append(self._closed)
        if not self._closed:
            wake(self)

    panel.ask("job")
    monkeypatch.setattr(trigger, "_physical_pull", late_wake)
    panel.stop()
    assert was_closed == [False]
