from collections import Counter
from itertools import pairwise

import pytest

from tests.programs import error_of, run

DRAWS = [
    "[0, 1, 2, 3, 4].choose().degree.note(1)",
    "random(40, 80).pitch.note(1)",
    "`0 1 2 3 4 5`.shuffle()",
    "range(8).sequence(1/8).shuffle()",
    "walk(8, 0, 7, 2).sequence(1/8)",
    "markov([0, 1, 0, 2, 0, 3].sequence(1/8), 1)",
]


def tally(draw, times=3000):
    return Counter(run(f"for (i in range({times})) {{ print({draw}) }}").lines)


@pytest.mark.parametrize("music", DRAWS)
def test_chance_follows_the_seed_and_no_other_loop(music):
    def notes(others="", seed=1):
        result = run(f"{others}\nloop a = {music}", bars=8, seed=seed)
        return [note for note in result.notes if note[2] > 30]

    assert notes() == notes("loop b = random(1, 9).pitch.note(1)")
    assert notes() != notes(seed=2)
    assert len({tuple(pitch for start, _, pitch in notes() if start // 4 == bar) for bar in range(8)}) > 1


@pytest.mark.parametrize(
    ("draw", "shares"),
    [
        ("random(1, 3)", {"1": 1 / 3, "2": 1 / 3, "3": 1 / 3}),
        ("choose([1, 2, 3], [3, 0, 1])", {"1": 3 / 4, "3": 1 / 4}),
        ("chance(0.2)", {"true": 0.2, "false": 0.8}),
        ("floor(random(-1.0, 1.0))", {"-1": 0.5, "0": 0.5}),
        ("shuffle([1, 2, 3]).join()", dict.fromkeys(["123", "132", "213", "231", "312", "321"], 1 / 6)),
    ],
)
def test_how_often_each_comes_up(draw, shares):
    assert {value: count / 3000 for value, count in tally(draw).items()} == pytest.approx(shares, abs=0.03)


def test_a_walk_keeps_its_bounds_and_stride():
    path = [int(line) for line in run("for (n in walk(500, -2, 5, 2)) { print(n) }").lines]
    assert set(path) == set(range(-2, 6))
    assert {there - here for here, there in pairwise(path)} == {-2, -1, 1, 2}


@pytest.mark.parametrize("memory", [1, 2])
def test_a_chain_makes_the_moves_of_its_model_and_no_others(memory):
    model = [60, 62, 60, 64, 62, 60, 67]

    def moves(pitches):
        return {tuple(pitches[at : at + memory + 1]) for at in range(len(pitches) - memory)}

    made = run(f"play markov({model}.map(pitch).sequence(1/8), 40, {memory})").pitches
    assert len(made) == 320
    assert moves(made) == moves(model * 2)


def test_a_chain_is_cut_to_its_length():
    assert run("play markov(C4h, 3/4)").notes == [(0, 2, 60), (2, 1, 60)]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("choose(range(0))", "empty"),
        ("choose([1, 2], [1])", "one weight"),
        ("choose([1, 2], [0, 0])", "above 0"),
        ("choose([1, 2], [2, -1])", "negative"),
        ("random(6, 1)", "above the high bound"),
        ("chance(50)", "0 to 1"),
        ("walk(1000000000, 0, 7)", "the limit is"),
        ("markov(Rq, 1)", "no notes"),
        ("markov(C4q, 1000000000)", "the limit is"),
    ],
)
def test_refusals(given, message):
    assert message in error_of(f"x = {given}").message
