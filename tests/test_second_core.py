"""Work that is shared with a copy of the process comes out as if it were done in turn."""

import multiprocessing
import os
import sys

import pytest

from derive import second_core

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux makes a copy")


@pytest.fixture(autouse=True)
def _always_share(monkeypatch):
    monkeypatch.setattr(second_core, "_WORTHWHILE_SECONDS", 0)
    monkeypatch.setattr(second_core, "_has_second_core", lambda: True)


@pytest.mark.parametrize("count", [0, 1, 2, 3, 4, 5, 2000])
def test_outcomes_keep_their_order(count):
    assert second_core.mapped(str, range(count), "counting") == list(map(str, range(count)))


def test_the_copy_does_the_end_of_the_list():
    parent, nearly_done = os.getpid(), multiprocessing.Event()

    def worker(item):
        if item == 3:
            nearly_done.set()
        if item == 2:
            assert nearly_done.wait(60)
        return item, os.getpid() == parent

    outcomes = second_core.mapped(worker, range(8), "counting")
    assert [item for item, _ in outcomes] == list(range(8))
    assert [here for _, here in outcomes[:3] + outcomes[4:]] == [True] * 3 + [False] * 4


@pytest.mark.parametrize("mishap", [lambda: os._exit(1), lambda: multiprocessing.Event().wait()])
def test_a_copy_that_dies_or_hangs_changes_nothing(mishap):
    parent = os.getpid()
    outcomes = second_core.mapped(lambda item: -item if os.getpid() == parent else mishap(), range(6), "counting")
    assert outcomes == [0, -1, -2, -3, -4, -5]


def test_the_first_error_is_the_one_raised():
    with pytest.raises(ValueError, match="'first'"):
        second_core.mapped(int, ["1", "2", "3", "first", "5", "last", "7"], "reading")
