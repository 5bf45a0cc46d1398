"""MIDI messages: controllers, wheels, pressure, banks and system exclusive."""

from collections.abc import Callable, Sequence
from typing import Any

from lang import limits
from lang.core.commands import PLAYS, Play
from lang.core.runtime import issue
from lang.errors import ProgramError, did_you_mean
from lang.library.table import LIBRARY, declare
from lang.music.controls import Controlled, Range
from lang.music.event import Event, Message
from lang.music.messages import with_messages
from lang.music.pattern import Pattern
from lang.music.phrase import ZERO, Phrase
from lang.music.pitch import Pitch
from lang.music.setting import setting
from lang.music.target import Target

SEVEN_BITS, FOURTEEN_BITS = Range(0, 127, True), Range(0, 16383, True)
_SYSEX, _SYSEX_END = 0xF0, 0xF7
_LONGEST_SYSEX = 8000
_BANK_COARSE, _BANK_FINE = 0, 32

# By kind: what checks each part of its data.
_PARTS: dict[str, tuple[Callable[[Any], float], ...]] = {
    "cc": (SEVEN_BITS.checker("a controller's number"), SEVEN_BITS.checker("a controller's value")),
    "nrpn": (FOURTEEN_BITS.checker("an NRPN's number"), FOURTEEN_BITS.checker("an NRPN's value")),
    "key_pressure": (SEVEN_BITS.checker("a MIDI key"), SEVEN_BITS.checker("pressure")),
    "pressure": (SEVEN_BITS.checker("pressure"),),
    "bend": (Range(-1, 1).checker("bend"),),
    "program": (SEVEN_BITS.checker("program"),),
}
controller_number = _PARTS["cc"][0]


def _declare(name: str, parameters: str, function: Callable[..., Controlled], *notes: str) -> None:
    LIBRARY.add(f"P {name}(P music, {parameters})", function, *notes, foldable=True)
    LIBRARY.add(f"target {name}(target target, {parameters})", function, foldable=True)


def _sender(kind: str) -> Callable[..., Controlled]:
    *about_checks, plain = _PARTS[kind]

    def send(subject: Controlled, *arguments: Any) -> Controlled:
        about = [each.number if isinstance(each, Pitch) else each for each in arguments[:-1]]
        checked = tuple(int(check(each)) for check, each in zip(about_checks, about, strict=True))
        return with_messages(subject, kind, checked, arguments[-1], plain)

    return send


_cc = _sender("cc")
for _kind, _parameters, _help, _example in (
    ("cc", "int number, ", "Sends a controller, 0 to 127. A signal sweeps it.", "74, sine.range(20, 110)"),
    ("nrpn", "int number, ", "Sends a non-registered parameter, 0 to 16383.", "1025, `2000 9000`"),
    ("key_pressure", "pitch key, ", "Sends aftertouch for one key, 0 to 127.", "C3, ramp * 127"),
    ("pressure", "", "Sends aftertouch for the channel, 0 to 127.", "ramp * 127"),
    ("bend", "", "Moves the pitch wheel, -1 to 1.", "sine.range(-0.2, 0.2).fast(8)"),
):
    _declare(_kind, f"{_parameters}signal value", _sender(_kind), _help, f"`c3 g3`.{_kind}({_example})")


def bank(subject: Controlled, coarse: int, fine: int = 0) -> Controlled:
    for number, value in (_BANK_COARSE, coarse), (_BANK_FINE, fine):
        subject = _cc(subject, number, Pattern.constant(SEVEN_BITS.checker("each part of a bank")(value)))
    return subject


_declare(
    "bank",
    "int coarse, int fine=0",
    bank,
    "Chooses the bank for the program, by controllers 0 and 32.",
    'instrument strings = midi("Minilogue").bank(0, 1).program(12)',
)


@declare(
    "note message(string kind, float[] data)",
    f"One MIDI message, which takes no time. The kinds are {', '.join(_PARTS)} and sysex.",
    'play message("cc", [64, 127]) + C4q + message("cc", [64, 0]) + Rq',
)
def message(kind: str, data: Sequence[float]) -> Phrase:
    if kind == "sysex":
        return sysex(data)
    if kind not in _PARTS:
        raise ProgramError(f"there is no kind of message called '{kind[:40]}'{did_you_mean(kind, _PARTS)}")
    if len(data) != len(checks := _PARTS[kind]):
        raise ProgramError(
            f"a {kind} message holds {('one number', 'two numbers')[len(checks) - 1]}, not {len(data)}"
        )
    return Phrase.note(
        Message(kind, tuple(check(each) for check, each in zip(checks, data, strict=True))), ZERO
    )


@declare(
    "note sysex(string hex)",
    "A system exclusive message, which takes no time. F0 and F7 may be left out.",
    'play sysex("F0 7E 7F 09 01 F7") on midi("Minilogue")',
    foldable=True,
)
def sysex_from_hex(text: str) -> Phrase:
    try:
        return sysex(bytes.fromhex(text))
    except ValueError:
        raise ProgramError(
            'bytes are written as pairs of hexadecimal digits, such as "7E 7F 09 01"'
        ) from None


@declare("note sysex(int[] bytes)")
def sysex(data: Sequence[float]) -> Phrase:
    limits.require_within(len(data), _LONGEST_SYSEX, "bytes of system exclusive")
    body = list(data)
    body = body[body[:1] == [_SYSEX] : len(body) - (body[-1:] == [_SYSEX_END])]
    if not body:
        raise ProgramError("a system exclusive message needs at least one byte")
    return Phrase.note(
        Message("sysex", tuple(map(SEVEN_BITS.checker("a byte between F0 and F7"), body))), ZERO
    )


@declare(
    "void send(target target)",
    "Sends a target's bank, program and controllers once, with no notes.",
    'midi("Minilogue").program(12).cc(74, 90).send()',
    effect=PLAYS,
)
def send(target: Target) -> None:
    now = setting().origin
    settings = [each for _, stream in target.streams if (each := stream.value_at(now))]
    if (program := target.controls_at(now).get("program")) is not None:
        banks = [
            each for each in settings if each.kind == "cc" and each.data[0] in (_BANK_COARSE, _BANK_FINE)
        ]
        settings = [*banks, Message("program", (program,)), *(each for each in settings if each not in banks)]
    if not settings:
        raise ProgramError("this target has nothing to send; give it a .program(), .cc() or the like")
    issue(Play(Phrase(Event(ZERO, ZERO, each) for each in settings), target, together=True))
