"""Gives the mini-notation its meaning in time, which is Strudel's."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from quicktions import Fraction

from lang.errors import ProgramError
from lang.music import timing
from lang.music.euclid import euclidean, require_fitting
from lang.music.event import Sample
from lang.music.mini.size import density_of, numbers_in, usual_steps, weight_of
from lang.music.mini.tree import Choice, Group, Modified, Node, Steps, Word, distinct_words, words_of
from lang.music.pattern import ONE, SILENCE, Fragment, Pattern, Written, common_bars
from lang.music.setting import setting
from lang.music.steps import bar_by_bar, in_one_bar, reshaped, squeezed, with_bars_repeated

Samples = Mapping[str, tuple[str, ...]]


def build(root: Node, meaning: Callable[[Word], Any], samples: Samples) -> Pattern:
    """`meaning` gives a word's value."""
    words = distinct_words(root)
    values = {word.text: meaning(word) for word in words}
    constants = {text: Pattern.constant(value) for text, value in values.items()}
    density = density_of(root)
    pattern = _Builder(lambda word: constants[word.text], samples).pattern(root)
    written = tuple(Written(values[word.text], word.text, word.at) for word in words)
    return replace(pattern, written=written, density=density)


class _Builder(NamedTuple):
    constant: Callable[[Word], Pattern]
    samples: Samples

    def pattern(self, node: Node) -> Pattern:
        match node:
            case Word():
                return SILENCE if node.is_rest else self.constant(node)
            case Steps():
                return in_one_bar([self.pattern(step) for step in node.steps], node.weights)
            case Choice():
                return _chosen([self.pattern(option) for option in node.options], node.salt)
            case Group():
                layers = self.layers(node)
                bars = common_bars(layer.bars for layer in layers)
                return Pattern.stack(layers).lasting(bars) if layers[1:] else layers[0]
        return self.modified(node)

    def layers(self, group: Group) -> list[Pattern]:
        if group.bracket == "[":
            return [self.pattern(layer) for layer in group.layers]
        steps = (
            _factors(group.steps_in_a_bar) if group.steps_in_a_bar else Pattern.constant(usual_steps(group))
        )
        return [_stepping(self.pattern(layer), weight_of(layer), steps) for layer in group.layers]

    def modified(self, node: Modified) -> Pattern:
        subject, argument = self.pattern(node.subject), node.arguments[0]
        match node.sign:
            case "*":
                return reshaped(subject, [_factors(argument)], timing.fast)
            case "/":
                return reshaped(subject, [_factors(argument)], timing.slow)
            case "!":
                copies = _numbers(argument).steady
                return with_bars_repeated(subject, copies).fast(copies) if copies else SILENCE
            case "?":
                return timing.by_chance(subject, _numbers(argument), node.salt, chosen=False)
            case ":":
                return self.variants(subject, _numbers(argument))
            case "..":
                if any(isinstance(self.constant(word).steady, str) for word in words_of(node)):
                    raise ProgramError("numbers cannot stand among names", node.at)
                return _ranges(_numbers(node.subject), _numbers(argument))
        try:
            require_fitting(*map(numbers_in, node.arguments))
        except ProgramError as error:
            raise ProgramError(error.message, node.at) from None
        return reshaped(subject, [_numbers(each) for each in node.arguments], euclidean)

    def variants(self, subject: Pattern, numbers: Pattern) -> Pattern:
        """Only a sample has more than one."""

        def variant(value: Any, number: Fraction) -> Any:
            if not isinstance(value, Sample):
                return value
            paths = self.samples[value.name]
            index = math.floor(number) % len(paths)
            return value._replace(path=paths[index], variant=index)

        def numbered(pattern: Pattern, number: Fraction) -> Pattern:
            return pattern.map(lambda fragment: fragment._replace(value=variant(fragment.value, number)))

        return reshaped(subject, [numbers], numbered)


def _numbers(node: Node) -> Pattern:
    return _Builder(lambda word: Pattern.constant(numbers_in(word)[0]), {}).pattern(node)


def _factors(node: Node) -> Pattern:
    for word in words_of(node):
        if numbers_in(word)[0] < 0:
            raise ProgramError(f"a speed is 0 or more, not {word.text}", word.at)
    return _numbers(node)


def _stepping(layer: Pattern, own_steps: Fraction, steps_in_a_bar: Pattern) -> Pattern:
    return reshaped(layer, [steps_in_a_bar], lambda pattern, count: pattern.fast(count / own_steps))


def _chosen(options: Sequence[Pattern], salt: int) -> Pattern:
    query = bar_by_bar(lambda bar: options[int(setting().random_for(bar, salt) * len(options))])
    return Pattern(query, common_bars(option.bars for option in options))


def _ranges(starts: Pattern, stops: Pattern) -> Pattern:
    """Each start's step is filled with the numbers from it to the stop."""

    def run(start: Fraction, stop: Fraction) -> Pattern:
        numbers = [start + (n if start < stop else -n) for n in range(int(abs(stop - start)) + 1)]
        return in_one_bar([Pattern.constant(number) for number in numbers], [ONE] * len(numbers))

    def runs_from(start: Fraction) -> Pattern:
        return Pattern(
            lambda begin, end: [
                _within(number, stop)
                for stop in stops.query(begin, end)
                for number in run(start, stop.value).query(stop.begin, stop.end)
            ]
        )

    def query(begin: Fraction, end: Fraction) -> list[Fragment]:
        fragments = []
        for start in starts.query(begin, end):
            bar, length = Fraction(math.floor(start.onset)), start.release - start.onset
            numbers = squeezed(runs_from(start.value), bar, start.onset, length)(start.begin, start.end)
            fragments += [_within(number, start) for number in numbers]
        return fragments

    if starts.steady is not None and stops.steady is not None:
        return run(starts.steady, stops.steady)
    return Pattern(query, common_bars([starts.bars, stops.bars]))


def _within(inner: Fragment, outer: Fragment) -> Fragment:
    return inner._replace(onset=max(inner.onset, outer.onset), release=min(inner.release, outer.release))
