"""Slow work for several services, done side by side."""

import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from texdeposit.services.http import MAX_AT_ONCE

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def side_by_side(lanes: Iterable[list[Task]], work: Callable[[Task], Outcome]) -> Iterator[tuple[Task, Outcome]]:
    """Each lane has its own threads, so a slow service holds up no other. They never delay an exit by Ctrl-C."""
    done: queue.SimpleQueue[tuple[Task, Outcome] | Exception] = queue.SimpleQueue()
    is_stopped = threading.Event()

    def serve(waiting: list[Task]) -> None:
        while not is_stopped.is_set():
            try:
                task = waiting.pop()
            except IndexError:
                return
            try:
                done.put((task, work(task)))
            except Exception as fault:  # raised again below, in the caller's thread
                done.put(fault)

    queues = [lane[::-1] for lane in lanes]
    total = sum(map(len, queues))
    try:
        for waiting in queues:
            for _ in range(min(MAX_AT_ONCE, len(waiting))):
                threading.Thread(target=serve, args=(waiting,), daemon=True).start()
        for _ in range(total):
            if isinstance(result := done.get(), Exception):
                raise result
            yield result
    finally:
        is_stopped.set()
