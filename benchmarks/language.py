"""The language's speed, beside CPython's."""

import statistics
import time

from lang.core.guard import make_room_for_recursion
from lang.languages import language_named
from lang.live.change import Change
from lang.live.history import History
from lang.live.world import World
from lang.source import Source
from repl.host import SystemHost

TURNS = 2_000_000
LOOP = f"total = 0; for (i = 0; i < {TURNS}; i++) {{ total += i * i % 7 }}"
TYPICAL = [
    "riff = D4e + F4e + A4q + Rq + (C4q & E4q & G4q)",
    "loop drums on kit = `bd*4, [~ hh]*4, ~ sd`",
    "loop bass on acid = `d2(5,8) <f2 c2>`.cutoff(sine.range(300, 2400).slow(8))",
    "def phrase answer(phrase call, int up) { return call.transpose(up).reverse() }",
    "loop lead { if (pass % 4 == 3) { return answer(riff, 7) }; return riff.every(2, fast(2)) }",
]


def python_loop():
    total, i = 0, 0
    while i < TURNS:
        total += i * i % 7
        i += 1


def evaluated(text, history=None):
    change = Change.read(Source("benchmark", text), language_named("stretto"), SystemHost())
    outcome = change.applied_to(history or History(World()))
    assert outcome.error is None, outcome.error.report()
    return outcome.after


def seconds(work, *arguments):
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def best(work, *arguments):
    return min(seconds(work, *arguments) for _ in range(3))


def main():
    make_room_for_recursion()
    history = evaluated("\n".join(TYPICAL))
    python = best(python_loop)
    for place, text in {"at the top level": LOOP, "in a function": f"def void f() {{ {LOOP} }}; f()"}.items():
        print(
            f"integer loop {place}: {best(evaluated, text) / python:.2f} times CPython's (target: at most 2)"
        )
    build = "phrase p; for (i = 0; i < {}; i++) {{ p = p + C4s }}; play p"
    small, large = (best(evaluated, build.format(notes)) for notes in (20_000, 200_000))
    print(f"p = p + n: 200,000 notes cost {large / small:.1f} times 20,000, {large:.2f} s (target: about 10)")
    times = [statistics.median(seconds(evaluated, text, history) for _ in range(50)) for text in TYPICAL]
    print(f"a typical statement: {min(times) * 1000:.1f} to {max(times) * 1000:.1f} ms (target: under 10)")


if __name__ == "__main__":
    main()
