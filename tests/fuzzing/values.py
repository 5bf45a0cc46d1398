"""Edge values of each language's types as source, parted by `¦`, and how a whole program holds statements."""

from typing import NamedTuple

HUGE = "9" * 290
INFINITY = "(1.0e308 * 10.0)"
C_INFINITY = "(" + " * ".join(["9" * 38 + ".0"] * 9) + ")"


class Dialect(NamedTuple):
    program: str
    """Has BODY where the statements go."""
    declaration: str
    show: str
    play: str
    playable: tuple[str, ...]
    values: dict[str, str]
    end: str = ";"


STRETTO = {
    "int": f"0¦1¦2¦3¦(-1)¦(-7)¦12¦16¦60¦127¦128¦10001¦2000000000¦{HUGE}¦(-{HUGE})",
    "ratio": f"(0/1)¦(1/4)¦(1/3)¦(3/2)¦(-1/4)¦(7/1)¦(1/1000003)¦(1/{HUGE})¦({HUGE}/7)¦0¦1¦2",
    "float": f"0.0¦0.5¦1.0¦(-0.5)¦440.0¦60.5¦1.0e300¦1.0e-320¦{INFINITY}¦(-{INFINITY})¦({INFINITY} * 0.0)",
    "bool": "true¦false",
    "string": '""¦" "¦"a"¦"7"¦"C4"¦"Am7"¦"major"¦"I IV V"¦"up"¦"bd"¦"cc"¦"bend"¦"sysex"¦"program"¦"1/0"¦"1e999"'
    '¦"nan"¦"²"¦"٣"¦"é\\n,\\0"¦"piano"¦"P0"¦"x..x"¦"/a"¦"velocity"¦("9" * 5000)',
    "pitch": "C4¦F#2¦Cb0¦B9¦hz(0.001)¦hz(1.0e30)¦pitch(60.5)¦pitch(-900000)",
    "note": f"C4q¦Rq¦E5w¦note(C4, 0)¦rest(0)¦note(C4, 1/{HUGE})¦note(C4, 999999)¦rest({HUGE})"
    "¦drum(36, 1/4)¦G4e.velocity(1)",
    "chord": '(C4q & E4q & G4q)¦(C4q & C4q)¦(C4q & Rh)¦(C2e & drum(38, 1/4))¦chord("Dm9")¦Rq¦note(C4, 0)',
    "phrase": "(C4q + E4e + Re + G4h)¦(C4q * 0)¦(Rw + Rw)¦(C4w & (E4q + G4q))¦`bd sd`.bars(1)¦`vox vox:1`.bars(1)"
    '¦(C4q + message("cc", [1, 2]))¦(C4s * 300)¦(note(C4, 0) * 3)¦(C4w + D4w).lasting(1/8)¦(C4w.lasting(0))'
    f"¦(Rq + note(C4, 999999))¦(rest({HUGE}) + C4q)¦(Rq + note(C4, 1/{HUGE}))¦(C4q + note(pitch(60.3), 1/7))",
    "pattern": "`c4 e4`¦`~`¦`bd*4, hh(3,8)`¦`0 2 <4 -9>`¦`vox:1 ~`¦`[c4,e4,g4]/3`¦`c4?`¦`c4*0`¦`c4@0 d4`"
    '¦`99999999999999999999`¦`c4/9999999`¦`c4*500`¦(`c4` & message("bend", [1]).lasting(1))',
    "signal": f"sine¦saw.range(-5, 5)¦`0 1`¦`0.5 <2 -1>`¦`~ 0.25`¦`[1,2]`¦`x ~ x`¦0¦1¦2¦(-1)¦0.5¦(1/3)¦64¦{HUGE}"
    f"¦1.0e-320¦{INFINITY}¦({INFINITY} * 0.0)¦sine.range(0, {INFINITY})¦`1e99 1e-99`",
    "words": '`Am F`¦`major dorian`¦"up"¦"Cm"¦""¦"minor"¦"violin"¦"highpass"¦`~ C7`',
    "target": 'saw¦kit¦midi("port", 1)¦midi("port", 2).mpe()¦osc("localhost", 9000)¦pad.cutoff(sine.range(99, 999))',
    "controller": 'controller("keys")',
    "func(T) -> U": "x => x¦x => [x, x]",
    "func(T) -> bool": "x => true¦x => x != x",
    "func(T) -> float": f"x => 1¦x => {INFINITY} * 0.0",
    "func(U, T) -> U": "(a, b) => a",
    "func(note) -> bool": "n => true¦n => n.pitch > C4¦n => false",
    "func(note) -> phrase": "n => n¦n => n * 0¦n => n + n.transpose(7)",
    "func(phrase) -> phrase": "m => m¦m => m * 0¦reverse¦m => m + m",
    "func(pattern) -> pattern": "m => m¦fast(2)¦m => `~`¦m => m.slow(0)",
    "func(signal) -> signal": "m => m¦fast(2)",
    "func(words) -> words": "m => m¦fast(2)",
}
_C_TEXT = '""¦"a"¦"out.mid"¦"song.mid"¦"é\\n\\0"'
CFLAT = {
    "int": "0¦1¦2¦(-1)¦4¦33¦120¦32767¦(-32767)",
    "float": f"0.0¦1.0¦0.333¦(-1.0)¦4.0¦0.{'0' * 44}1¦{'9' * 38}.0¦{C_INFINITY}¦({C_INFINITY} * 0.0)",
    "bool": "true¦false",
    "char": "'a'¦'C'¦'\\0'¦'𝄞'",
    "string": f'{_C_TEXT}¦"C+"¦"R"¦"q."¦"tone"¦"octave"¦"rhythm"',
    "note": "(C 0 q)¦(R 0 w)¦(B+ 99 e.)¦(C- -9 0.333)¦(D 0 0.0000001)¦(E 0 99999999.0)",
    "measure": "[(C 0 q), (D 0 h), (R 0 q)]¦[(C 0 w)]¦[(F+ 1 0.333)]¦[(R 0 w)]",
}
BEATS = {
    "int": "0¦1¦2¦(-1)¦7¦128¦2147483647",
    "whole": "0¦1¦4¦(-3)¦4294967295",
    "steps": "0¦12¦(-60)¦99999",
    "pitch": "0¦12¦(-48)¦127",
    "duration": "0¦1¦4u¦4294967295u",
    "float": f"0.0¦0.5¦(-1.5)¦{C_INFINITY}¦({C_INFINITY} * 0.0)",
    "freq": f"440.0¦0.0¦0.00001¦99999999.0¦{C_INFINITY}",
    "bool": "(1 < 2)¦(1 > 2)",
    "String": f"{_C_TEXT}¦null",
    "Note": "(0, 1)¦(440.0, 4)¦(0.0, 2)¦(3, 0)¦(-60, 4294967295)¦null",
    "Measure": "(new Measure[4])¦(new Measure[0])¦std.chordify[(0, 2), 1]¦(new Measure[4294967295])¦null",
    "Sheet": "(new Measure[1] + std.chordify[(0, 2), 2])¦(std.chordify[(0, 2), 1] * 0)¦null",
    "func(Note) -> Note": "_same¦_nothing¦null",
    "func(Note) -> void": "_change",
}
MIDILC = {
    "Value": f"0¦1¦2¦(-1)¦60¦128¦2000000000¦{HUGE}¦1.5¦C¦R¦Cb0s¦B9w¦new_sequence()¦new_chord()¦new_chord(C, E)"
    "¦new_chord(R, R)¦(new_sequence() + C + Rh + major(D))",
    "string": f'{_C_TEXT}¦"Cello"¦"0"¦"999"¦"²"',
}
ECATZ = {
    "int": f"0¦1¦2¦(-1)¦60¦128¦129¦2000000000¦{HUGE}",
    "float": f"0.0¦.5¦(-1.)¦{C_INFINITY}¦({C_INFINITY} * 0.0)",
    "bool": "true¦false",
    "char": "'a'¦'\\0'",
    "String": _C_TEXT,
    "Pitch": "c4¦c@0¦g#9",
    "Rhythm": "qr¦wh¦qt",
    "Note": "(new Note())¦(new Note(c4, et, 0))¦(new Note(g9, wh))",
    "Sequence": "(new Sequence(0))¦(new Sequence(3))¦(new Sequence([new Note(c4), new Note(e4)]))",
    "Harmony": "(new Harmony(0))¦(new Harmony([new Note(c4), new Note(c4, wh)]))",
}
CMAJOR = {
    "int": f"0¦1¦2¦(-1)¦8¦128¦2000000000¦{HUGE}",
    "bool": "true¦false",
    "pitch": "$C¦$R¦$Cb0¦$B#9",
    "dur": f"(1,4)¦(0,1)¦(-1,4)¦(1,3)¦(1,{HUGE})¦({HUGE},1)",
    "note": "($C, (1,4))¦($R, (1,2))¦($G9, (0,1))",
    "chord": "([$C, $E], (1,4))¦([$R, $R], (1,1))¦(pitch[0], (1,4))",
    "layers": "(($C, (1,4)) ^ ($E, (1,2)))",
}

DIALECTS = {
    "stretto": Dialect(
        'samples "kit"\nBODY', "{name} = {value}", "print({})", "play {}",
        ("note", "chord", "phrase", "pattern"), STRETTO, "\n",
    ),
    "cflat": Dialect(
        "_DEFAULT_BEATS_ 4; def void main() { BODY }", "{type} {name} = {value}", "print({})", "play({})",
        ("note", "measure", "measure[]"), CFLAT,
    ),
    "beats": Dialect(
        "func _same[Note N] returns [Note] { return N; } func _nothing[Note N] returns [Note] { return null; }"
        " func _change[Note N] returns [None] { N._duration = 9; } func start[None] returns [None] { BODY }",
        "{type} {name} = {value}", "io.log[{}]", "io.play[{}]", ("Note", "Measure", "Sheet"), BEATS,
    ),
    "midilc": Dialect(
        "main() { BODY }", "Number {name}; {name} = {value}", "print({})", "play({})", ("Value",), MIDILC,
    ),
    "ecatz": Dialect(
        "BODY", "{type} {name} = {value}", "print({})", 'write({}, 90, "out.mid")',
        ("Note[]", "Sequence", "Harmony"), ECATZ,
    ),
    "cmajor": Dialect(
        "int compose() { BODY return 0; }", "{type} {name} = {value}", "print({})", "play({})",
        ("note", "chord", "chord[]", "chord[][]", "layers"), CMAJOR,
    ),
}  # fmt: skip


def program(language, body):
    return DIALECTS[language].program.replace("BODY", body)
