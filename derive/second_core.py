"""Sharing a list of independent computations with a copy of this process."""

import os
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar

from derive import progress

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# With less work left than this, copying the process costs more than it saves.
_WORTHWHILE_SECONDS = 0.08


def mapped(compute: Callable[[Item], Outcome], items: Sequence[Item], task: str) -> list[Outcome]:
    """`[compute(item) for item in items]`, with the progress of `task` reported.

    This process works from the front and a copy from the back, until they meet. It never waits for the copy, so
    one that fails, hangs or cannot be made only costs time, and errors are raised here in their usual order.
    `compute` must have no effect but on caches, and give plain data: the copy's dummy symbols would clash with ours.
    """
    front: list[Outcome] = []
    back: list[Outcome] = []
    with ExitStack() as stack:
        arrived = None
        while (done := len(front) + len(back)) < len(items):
            progress.report(task, done, len(items))
            start = time.perf_counter()
            front.append(compute(items[len(front)]))
            expected = (time.perf_counter() - start) * (len(items) - done - 2)
            if arrived:
                back += arrived()
            # The first item fills the caches, so its time says little.
            elif done and expected > _WORTHWHILE_SECONDS and _has_second_core():
                arrived = stack.enter_context(_copy(compute, items[: len(front) : -1]))
    return front + back[: len(items) - len(front)][::-1]


def _has_second_core() -> bool:
    """Windows cannot fork, macOS cannot do so safely, and a new interpreter would take longer than the work."""
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


@contextmanager
def _copy(compute: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Callable[[], Iterator[Any]]]:
    """Gives a function for the outcomes that have arrived since it was last called."""
    from multiprocessing import Pipe

    receiver, sender = Pipe(duplex=False)
    process = None
    with suppress(OSError), warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # of a deadlock in the copy, for which no one waits
        process = os.fork()
    if process == 0:
        try:
            receiver.close()
            with progress.listening(lambda *_: None):
                for item in items:
                    sender.send(compute(item))
        finally:
            os._exit(0)
    sender.close()

    def arrived() -> Iterator[Any]:
        with suppress(EOFError, OSError):
            while receiver.poll():
                yield receiver.recv()

    try:
        yield arrived
    finally:
        receiver.close()
        if process:
            with suppress(ProcessLookupError, ChildProcessError):  # the host program may reap children itself
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)
