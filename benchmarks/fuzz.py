"""Fuzzes the six languages, their libraries, the mini-notation and the MIDI reader, down to file bytes.

A finding is anything but a rendered file or an error with a place: a traceback, an internal fault or a hang.
"""

import argparse
import re
import sys
import time
from collections import Counter, defaultdict
from itertools import count

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from tests.fuzzing.trial import KINDS, verdict_on

STAGES = ("refused", "failed", "stopped", "rendered")
BATCH = 50
# Stretto's library is several times the size of any other, and a mutated piece is slow to run.
BATCHES = {"stretto calls": 10 * BATCH} | {kind: BATCH // 3 for kind in KINDS if "mutated" in kind}


def fuzz(kinds, seconds, first_seed):
    stages, findings = defaultdict(Counter), {}
    deadline = time.monotonic() + seconds

    def try_one(kind, random):
        if time.monotonic() > deadline:
            return
        language, text = KINDS[kind](random)
        stage, finding = verdict_on(language, text)
        stages[kind][stage] += 1
        if finding and (key := re.sub(r"\d+", "", finding)[:110]) not in findings:
            findings[key] = finding
            print(f"FINDING in {kind}: {finding[:300]}\n    {text!r}", flush=True)

    for number in count(first_seed * 1_000_000):
        if time.monotonic() > deadline:
            break
        kind = kinds[number % len(kinds)]
        options = settings(
            max_examples=BATCHES.get(kind, BATCH),
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        seed(number)(options(given(st.just(kind), st.randoms(use_true_random=True))(try_one)))()
    return stages, findings


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="the kinds of case whose names match this expression")
    arguments = parser.parse_args()
    kinds = [kind for kind in KINDS if re.search(arguments.only, kind)]
    stages, findings = fuzz(kinds, arguments.seconds, arguments.seed)
    print(f"{'':18}" + "".join(f"{stage:>10}" for stage in STAGES))
    for kind, counts in {**stages, "all": sum(stages.values(), Counter())}.items():
        print(f"{kind:18}" + "".join(f"{counts[stage]:>10,}" for stage in STAGES))
    print(f"{sum(counts.total() for counts in stages.values()):,} cases, {len(findings)} findings")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
