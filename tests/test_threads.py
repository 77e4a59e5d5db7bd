import _thread
import time

import pytest

from paralign.threads import map_threads


@pytest.mark.parametrize("n_threads", [1, 2, 9])
def test_results_come_in_order_though_later_items_finish_first(n_threads):
    assert map_threads(lambda k: time.sleep((5 - k) / 500) or k, range(5), n_threads) == list(range(5))


def test_a_failure_on_any_thread_is_raised():
    with pytest.raises(ZeroDivisionError):
        map_threads(lambda k: time.sleep(0.002) or 1 / (k - 5), range(8), 4)


def test_threads_that_never_start_are_not_waited_for(monkeypatch):
    monkeypatch.setattr(_thread, "start_new_thread", lambda *_: 0)
    assert map_threads(str, range(3), 3) == ["0", "1", "2"]
