"""Makes up inputs as a restless and careless performer would."""

_LOOPS = ["a", "b", "c", "d"]
_MUSIC = [
    "C4q + D4e + Re",
    "note(G3, 5/4)",
    "(C3h & G3h) + E3q",
    "riff",
    "riff + up",
    "shape(riff)",
    "`0 [2 4] ~ 7`",
    "`bd*2, <hh oh>(3,8)`",
    "`c2/2`",
    "`0 2 4`.degrade(1/3)",
    "choose([C4q, E4h, G4e * 3])",
]
_BODIES = ["riff + pass % 5", "pass == 0 ? C4h : last.reverse()", "[C4h, D4h][pass % 3]", "C4h + 12 / up"]
_WRONG = [
    "loop a = 3",
    "play rif",
    "x = (",
    "tempo 0",
    'riff = "a"',
    "`c4 [`",
    "stop z",
    "print([1][up + 9])",
    "@",
]


class Performer:
    def __init__(self, chance, target=""):
        self._chance, self._target = chance, target
        self._opening = ["riff = C4q + E4q; up = 1; def phrase shape(phrase p) { return p }"]

    def statement(self):
        if self._opening:
            return self._opening.pop()
        pick, on = self._chance.choice, self._target
        loop, music = pick(_LOOPS), pick(_MUSIC)
        cue = pick([f"mute {loop}", "up = 2", "print(1 / up)"])
        weighted = {
            f"loop {loop}{on} = {music}": 24,
            f"loop {loop}{on} = {pick(_BODIES)}": 8,
            f"loop {loop}{on} {{ while (pass % 2 == 1) {{ }}; return C4h }}": 0.4,
            f"riff = {pick(_MUSIC[:3])}": 6,
            f"up = {self._chance.randint(0, 5)}": 5,
            f"def phrase shape(phrase p) {{ return {pick(['p', 'p * 2', 'p.reverse()'])} }}": 3,
            f"{pick(['stop', 'stop', 'mute', 'unmute', 'unmute', 'solo', 'unsolo'])} {loop}": 12,
            f"play {music}{on}": 4,
            music if not on else "up": 3,
            f"tempo {self._chance.randint(80, 170)}{pick(['', ' over 2'])}": 3,
            f"meter {pick(['4/4', '4/4', '3/4', '7/8'])}": 2,
            f"key {pick('CDEG')} {pick(['major', 'minor'])}": 2,
            f"at +{self._chance.randint(0, 3)}:{pick([1, 2.5])} {{ {cue} }}": 3,
            pick(["hush", "unsolo", "end", "choose([1, 2])", f"seed {self._chance.randint(0, 9)}"]): 3,
            ":undo": 5,
            ":redo": 2,
            pick(_WRONG): 12,
            "n = 2; while (true) { n *= n }": 1,
        }
        return self._chance.choices(list(weighted), list(weighted.values()))[0]
