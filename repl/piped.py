"""The prompt with no terminal: input is evaluated line by line, as it arrives."""

import codecs
import contextlib
import os
import re
import sys
import time
from argparse import Namespace
from collections import deque
from collections.abc import Iterator

from lang.core.commands import Shown
from lang.files.text import decoded
from lang.source import Source
from repl.clock import open_clock
from repl.conductor import Conductor
from repl.console import Console
from repl.host import print_text, tell
from repl.ticker import TICK_SECONDS, Ticker, has_finished, let_ring

_CONTINUATION = re.compile(r"\s*(\.[^\W\d]|else\b|elif\b)")
_NOT_CODE = re.compile(r'"(?:[^"\\]|\\.)*+"|`[^`]*+`|//.*')
_CHUNK = 1 << 20


class _Pipes:
    def print(self, text: str) -> None:
        if text:
            print_text(text)
            with contextlib.suppress(BrokenPipeError):
                sys.stdout.flush()

    def tell(self, message: str) -> None:
        tell(message)

    def show(self, value: Shown) -> None:
        self.print(f"{value.text} : {value.type_name}\n")


def run_piped(arguments: Namespace) -> int:
    with contextlib.ExitStack() as closing:
        clock = closing.enter_context(contextlib.closing(open_clock(arguments)))
        console = closing.enter_context(contextlib.closing(Console(clock, _Pipes(), arguments)))
        closing.enter_context(contextlib.closing(Ticker(console.tick)))
        console.start()
        for source in _inputs(console):
            console.handle(source)
            if prefill := console.take_prefill():
                console.screen.print(prefill + "\n")
            if console.wants_to_quit:
                return 0
        while console.watch or not _has_nothing_more(console.instrument.conductor):
            time.sleep(TICK_SECONDS)
        if console.instrument.conductor.has_started and has_finished(console.instrument.conductor):
            let_ring(console.instrument.conductor)
    return 0


def _has_nothing_more(conductor: Conductor) -> bool:
    """What has an end is heard out; loops alone are not waited for."""
    with conductor.lock:
        bar = conductor.playing
        if bar is None:
            return not conductor.has_started
        is_last = conductor.performance.last_known_bar(bar.number) == bar.number
        only_loops = all(sounded.is_looped for sounded in bar.sounds) and conductor.performance.is_endless(
            bar
        )
        return has_finished(conductor) or (is_last and only_loops)


def _inputs(console: Console) -> Iterator[Source]:
    lines: list[str] = []
    first_line, depth = 1, 0
    for batch in _batches():
        while batch:
            lines.append(batch.popleft())
            code = _NOT_CODE.sub("", lines[-1])
            depth += sum(map(code.count, "{[(")) - sum(map(code.count, "}])"))
            # Counting brackets spares a long block from being parsed again for each of its lines.
            is_surely_open = depth > 0 and len(lines) & (len(lines) - 1) and len(lines) > 16
            if batch and not lines[0].startswith(":") and (is_surely_open or _CONTINUATION.match(batch[0])):
                continue
            if not console.is_unfinished("".join(lines)):
                yield Source("<stdin>", "".join(lines), first_line=first_line)
                lines, first_line, depth = [], first_line + len(lines), 0
    if lines:
        yield Source("<stdin>", "".join(lines), first_line=first_line)


def _batches() -> Iterator[deque[str]]:
    """The whole lines that have come so far."""
    waiting = b""
    while True:
        chunk = os.read(sys.stdin.fileno(), _CHUNK) if sys.stdin else b""
        waiting += chunk
        is_wide = waiting.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        ready = len(waiting) if not chunk else 0 if is_wide else waiting.rfind(b"\n") + 1
        if ready:
            text, waiting = decoded(waiting[:ready], "the input"), waiting[ready:]
            yield deque(line + "\n" for line in text.removesuffix("\n").split("\n"))
        if not chunk:
            return
