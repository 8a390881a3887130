"""How fast a service may be asked."""

import re
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

_MARGIN = 1.06  # so that requests which are delayed unevenly still arrive within the limit


class Limits:
    """A rate and a number at once, which the service's own headers may change."""

    def __init__(self, per_second: float, at_once: int) -> None:
        self._gap, self._at_once = 1 / per_second, at_once
        self._running, self._last_start, self._not_before = 0, float("-inf"), 0.0
        self._changed = threading.Condition()

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._changed:
            while True:
                wait = max(self._last_start + self._gap * _MARGIN, self._not_before) - time.monotonic()
                if self._running < self._at_once and wait <= 0:
                    break
                self._changed.wait(wait if wait > 0 else None)
            self._running, self._last_start = self._running + 1, time.monotonic()
        try:
            yield
        finally:
            with self._changed:
                self._running -= 1
                self._changed.notify_all()

    def pause(self, seconds: float) -> None:
        with self._changed:
            self._not_before = max(self._not_before, time.monotonic() + seconds)

    def lift(self) -> None:
        """Let all who wait go on, once there is nothing left to ask."""
        with self._changed:
            self._gap = self._not_before = 0
            self._changed.notify_all()

    def obey(self, headers: Mapping[str, str]) -> None:
        rate = re.fullmatch(
            r"([1-9]\d{0,5})/([1-9]\d{0,2})s",
            f"{headers.get('x-rate-limit-limit')}/{headers.get('x-rate-limit-interval', '1s')}",
        )
        at_once = re.fullmatch(r"[1-9]\d{0,5}", headers.get("x-concurrency-limit", ""))
        with self._changed:
            self._gap = int(rate[2]) / int(rate[1]) if rate else self._gap
            self._at_once = int(at_once[0]) if at_once else self._at_once
