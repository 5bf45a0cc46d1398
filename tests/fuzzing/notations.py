"""Made-up pattern literals and MIDI files."""

import struct

from tests.fuzzing.values import program

_NUMBERS = ["0", "1", "2", "3", "8", "-1", "0.5", ".001", "1e9", "1e-99", "64", "9" * 24, "²", "~"]
_WORDS = [["c4", "eb2", "bd", "vox", "~", "0", "7", "-", "b#9"], _NUMBERS, ["Am", "IV", "C7", "~"]]
_USES = [
    ["play {}", "loop a = {}", "print({})", "play {}.reverse().slow(3)"],
    ["play {}", "print({})", "play `c4 e4`.fast({})", "play `c4*4`.gain({})", "loop a = `c4`.struct({})"],
    ["print({})", "play {}.chords()"],
]


def pattern_program(random):
    kind = random.choice([0, 0, 0, 1, 2])
    text = _steps(random, _WORDS[kind], random.choice([1, 2, 3]))
    if random.random() < 0.2:
        place = random.randrange(len(text))
        text = text[:place] + random.choice([*"[]<>{}(),|.*/!?:@_%^\n\0", ""]) + text[place + 1 :]
    return program("stretto", random.choice(_USES[kind]).format(f"`{text}`"))


def _steps(random, words, depth):
    between = random.choice([" ", " ", " ", ", ", " | ", " . ", " _ ", " ! "])
    return between.join(_step(random, words, depth) for _ in range(random.randint(1, 3)))


def _step(random, words, depth):
    def number():
        return _step(random, _NUMBERS[:7], depth - 1) if depth > 0 and random.random() < 0.2 else plain()

    def plain():
        return random.choice(_NUMBERS[: random.choice([5, 5, 99])])

    step = random.choice(words)
    if depth > 0 and random.random() < 0.35:
        opening, closing = random.choice(["[]", "<>", "{}", ("{", "}%" + number())])
        step = opening + _steps(random, words, depth - 1) + closing
    while random.random() < 0.3:
        sign = random.choice(["*", "/", ":", " .. ", "!", "@", "?", "("])
        if sign == "(":
            step += f"({','.join(number() for _ in range(random.randint(2, 3)))})"
        elif sign == "?" or (sign == " .. " and not step.isdigit()):
            step += random.choice(["?", "?0.1", "?1"])
        else:
            step += sign + (plain() if sign in "!@" else number())
    return step


def midi_file(random):
    tracks = [
        b"".join(_event(random) for _ in range(random.randrange(14))) for _ in range(random.randint(1, 3))
    ]
    division = random.choice([96, 480, 1, 0x7FFF, 0xE728, 0xE301] * 3 + [0, 0xE300, 0x8001])
    data = bytearray(b"MThd" + struct.pack(">IHHH", 6, random.choice([0, 1, 1, 2, 9]), len(tracks), division))
    for track in tracks:
        data += b"MTrk" + struct.pack(">I", len(track) + 4) + track + b"\0\xff\x2f\0"
    for _ in range(random.choice([0, 0, 1, 4])):
        place = random.randrange(len(data))
        data[place : place + random.randrange(3)] = _bytes(random, random.randrange(3), 255)
    wrapper = b"RIFF\0\0\0\0RMIDdata" + struct.pack("<I", len(data)) if random.random() < 0.05 else b""
    return wrapper + bytes(data)


def _event(random):
    delta = b"\xff\xff\xff\x7f" if random.random() < 0.005 else random.choice([b"\0", b"\0", b"\1", b"\x60"])
    status = random.choice(
        [0x90, 0x90, 0x90, 0x80, 0xA0, 0xB0, 0xB0, 0xC0, 0xD0, 0xE0, 0xF0, 0xF7, 0xFF, 0xFF]
    )
    if status < 0xF0:
        data = _bytes(random, 1 if status in (0xC0, 0xD0) else 2, 127)
        return delta + bytes([status | random.choice([0, 0, 9, 15])]) + data
    kind, size = random.choice(
        [(0x51, 3), (0x58, 4), (0x59, 2), (3, 5), (4, 2), (0x21, 1), (0x54, 5), (0x7F, 0)]
    )
    size = random.choice([size, size, size, 0, 1, 9])
    return delta + bytes([status, kind][: 1 + (status == 0xFF)]) + bytes([size]) + _bytes(random, size, 255)


def _bytes(random, count, highest):
    return bytes(
        random.choice([0, 0, 1, 4, 60, 64, highest, random.randint(0, highest)]) for _ in range(count)
    )
