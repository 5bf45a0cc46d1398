"""Sixteen busy loops: the time to work out a bar, against the bar's length at tempo 140. The target is 5%."""

import statistics
import time

from lang.live.moment import Moment
from lang.live.performance import Performance
from lang.music.setting import Setting
from tests.programs import read

TEMPO, BARS = 140, 128
BAR_SECONDS = 4 * 60 / TEMPO
SET = f"""
tempo {TEMPO}
key D minor
riff = (D4s + F4s + A4s + C5s) * 4
loop a on kit = `bd*4, [~ hh]*4, ~ sd`.every(4, fast(2)).velocity(`110 90`)
loop b on kit = `hh*16`.sometimes(ply(2)).gain(noise.range(0.4, 1)).swing(1/6, 1/16)
loop c on kit = `rim(7,16,<0 2>), cp(3,8,2), cb*8?`.pan(sine.range(-1, 1)).humanize()
loop d on kit = `{{lt mt ht, sh sh tb sh rd}}%16`.degrade(0.2).palindrome()
loop e on acid = `d2(5,8) <f2 c2>`.fast(2).cutoff(sine.range(300, 2400).slow(8))
loop f on acid = `[0 0 7 <3 5>]*4`.octave(-2).accent(`1 0 0`.fast(5)).resonance(drift)
loop g on saw = `[0 .. 7]*2`.off(1/16, transpose(12)).every(3, reverse).legato(0.5)
loop h on saw = `[c4|e4|g4]*16`.cutoff(triangle.exp_range(200, 5000)).pan(`-1 1`.fast(4))
loop i on pad = `<Dm7 Gm7 Bbmaj7 A7>`.chords().struct(`x(5,16)`).gain(ramp)
loop j on epiano = `<i7 iv7>`.chords().arp().fast(4).velocity(noise.range(60, 100))
loop k on pluck = `0 2 4 6 7 6 4 2`.fast(`<2 3>`).rotate(`<0 1 2>`).late(1/32)
loop l on bell = `[0 [2 4] [7 4 2]]*3`.mask(`t t f t`).layer(step(2)).delay(0.3)
loop m on saw.cutoff(sine.range(500, 900)) = riff.every(2, reverse).gain(triangle)
loop n on piano = riff.swing(1/4, 1/16).sometimes(transpose(12)).humanize()
loop o on triangle = arrange([2, 2], [`0*8 4*8`, `[7 5]*8`]).ply(`1 2`).release(0.1)
loop p on sine = noise.range(0, 14).floor().segment(16).linger(`<1 0.5>`).gain(0.5)
"""


def timed_bars():
    """Processor seconds and notes, for each bar after the first, which also runs the statements."""
    change = read(SET)
    performance = Performance(change.host, Setting())
    performance.add(Moment(), change)
    for number in range(1, BARS + 1):
        began = time.process_time()
        bar = performance.bar(number)
        seconds = time.process_time() - began
        if bar.problems:
            raise bar.problems[0].error
        performance.forget_before(number)
        if number > 1:
            yield seconds, len(bar.sounds)


def main():
    seconds, notes = zip(*timed_bars(), strict=True)
    print(f"16 loops, {statistics.mean(notes):.0f} notes a bar; a bar lasts {BAR_SECONDS * 1000:.0f} ms")
    for name, taken in (("median", statistics.median(seconds)), ("worst", max(seconds))):
        print(f"{name} bar: {taken * 1000:.1f} ms, {taken / BAR_SECONDS:.2%} of its length")


if __name__ == "__main__":
    main()
