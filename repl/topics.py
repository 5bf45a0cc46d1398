"""The help on the language itself. The library's is in its declarations."""

from typing import NamedTuple


class Topic(NamedTuple):
    text: str
    """A line for each paragraph. One that starts with a blank is shown as it is."""
    example: str
    words: tuple[str, ...] = ()
    """The keywords that it explains."""


KEYS = {
    "Enter": "runs the input, or adds a line if it is unfinished",
    "Alt-Enter": "adds a line",
    "Tab": "completes; again for the next choice, Shift-Tab for the one before",
    "Up, Down": "earlier inputs that start with what is typed",
    "Ctrl-R": "searches earlier inputs",
    "Ctrl-C": "stops the statement that is running, or clears the line",
    "Ctrl-D": "quits, on an empty line",
    "F1": "help on the word or call at the cursor",
    "F2": "shows or hides the panel",
    "F3": "tap tempo: three taps or more",
    "F4": "switches between Emacs and vi keys",
    "F5": "mutes or unmutes all loops",
    "F6 1…9": "mutes or unmutes the loop in that row; so does Alt-1…9 in Emacs",
    "F8": "hush: stops everything at the bar line",
    "F9": "panic: silence now",
}

TOPICS = {
    "notes": Topic(
        "C4 is middle C; also F#3 and Bb2. A length makes it a note: w h q e s t, whole to thirty-second, "
        "and a dot adds half. Rq is a rest.\n"
        "a + b is one after the other, a & b together, a * 3 repeats, a + 7 transposes. "
        "A pitch widens to a note, a chord, a phrase and a pattern as needed.",
        "play (D4e + F4e) * 2 + Rq + (C4q & E4q & G4q)",
        ("pitch", "note", "chord", "phrase", "music"),
    ),
    "patterns": Topic(
        "Between backticks, the steps share one bar. Words are pitches (c4, eb3), drums (bd sd hh oh cp) "
        "or samples; numbers are degrees of the key.\n"
        "  ~       a rest            [a b]   two in one step    a, b    together\n"
        "  a*2     twice as fast     a/2     half as fast       <a b>   one each bar\n"
        "  a@3     three steps long  a!3     three times        a?      half the time\n"
        "  a(3,8)  3 hits over 8     a | b   one, by chance",
        "loop drums on kit = `bd(3,8), ~ sd, hh*8?`\nloop bass on acid = `c2 [~ c2] <eb2 g1> c3`",
        ("pattern",),
    ),
    "loops": Topic(
        "loop NAME [on TARGET] takes = and music, or a block that returns it. Enter it again to change it from "
        "the next bar line. It is worked out for each pass, and knows pass (from 0), bar (from 1) and last "
        "(its previous music). It reads variables, but cannot change them.",
        "loop lead on pluck {\n"
        "    riff = D4e + F4e + A4q + C5h\n"
        "    if (pass % 2 == 1) { return riff + 5 }\n"
        "    return riff\n"
        "}",
        ("loop", "pass", "bar", "last"),
    ),
    "play": Topic(
        "play MUSIC [on TARGET] sounds once: from the next bar line, or at once if nothing is playing. "
        "Plays on one target follow each other.",
        "play C4q + E4q + G4h on epiano",
    ),
    "mixing": Topic(
        "stop, mute, unmute, solo and unsolo take the names of loops. A muted loop keeps "
        "its place. hush stops everything, and end ends the piece.",
        "loop kick on kit = `bd*4`\nloop hats on kit = `hh*8`\nat +2 { solo hats }\nat +4 { unsolo hats }",
        ("stop", "mute", "unmute", "solo", "unsolo", "hush", "end"),
    ),
    "instruments": Topic(
        "on names where music goes. instrument NAME = … makes your own from one of these and some controls.",
        "instrument dark = saw.cutoff(600).release(0.4)\nplay C3q + Eb3q + G3h on dark",
        ("instrument", "on", "target"),
    ),
    "midi": Topic(
        'midi("PORT", CHANNEL) is a target. A part of the port\'s name is enough; :ports lists them, '
        "and Tab completes them.",
        'loop lead on midi("Minilogue", 2) = `c4 eb4 g4 bb4`',
    ),
    "signals": Topic(
        "A control takes a number, a pattern of numbers, or a signal, which moves by itself once a bar.",
        "loop bass on acid = `c2*8`.cutoff(sine.range(300, 2400).slow(4))",
        ("signal",),
    ),
    "words": Topic(
        "Where a function takes words, such as the names of chords or scales, give a string or a pattern of them.",
        "loop keys on epiano = chords(`<Dm7 G7 Cmaj7>`)",
    ),
    "time": Topic(
        "tempo is in quarter notes a minute; with over, it takes that many bars to get there. "
        "meter sets the bar. at 9 { … } runs as bar 9 begins, at 9:2.5 on a beat of it, "
        "and at +4 four bars from now.",
        "meter 3/4\nloop waltz on piano = C3q + (E4q & G4q) * 2\nat +2 { tempo 160 over 4 }",
        ("tempo", "over", "meter", "at"),
    ),
    "key": Topic(
        "key TONIC [SCALE] says what the numbers in patterns mean: 0 is the tonic. (:help keys is the keyboard.)",
        "key D dorian\nplay `0 2 4 6 7 5 3 1` on pluck",
    ),
    "seed": Topic(
        "All chance follows from the seed, the loop's name and its pass, so a take replays note for note.",
        "seed 7\nloop rain on bell = `[0 | 2 | 4 | 7]*8`",
    ),
    "variables": Topic(
        "x = 3 declares or assigns, and int x = 3 states the type. Besides music there are int, ratio (1/8 is "
        "exact), float, bool (true, false), string, and arrays of any type. Loops hear a change at the bar line.",
        "int up = 7\nratio step = 1/12\nplay (note(C4, step) + note(C4 + up, step)) * 6",
        ("types", "int", "ratio", "float", "bool", "true", "false", "string"),
    ),
    "functions": Topic(
        "def TYPE NAME(…) { … } defines one; void is the type of one that returns nothing. x.f(a) is f(x, a), "
        "for yours too. p => p + 12 is a function with no name.",
        "def phrase echoed(phrase call, int up) {\n    return call + (call + up)\n}\nplay (C4e + G4e).echoed(5)",
        ("def", "return", "void"),
    ),
    "flow": Topic(
        "if, else, while, do, for, break and continue are as in C. for (x in xs) goes through an array.",
        "phrase run\nfor (up in [0, 3, 7, 10]) {\n    if (up == 7) { run += Re } else { run += C4e + up }\n}\nplay run",
        ("if", "else", "while", "do", "for", "in", "break", "continue"),
    ),
    "undo": Topic(
        "undo takes back the last change from the next bar line, and redo makes it again. "
        "Each must be an input by itself.",
        "loop beat on kit = `bd*4`\nloop beat on kit = `bd*16`\nundo",
        ("redo",),
    ),
    "import": Topic(
        'import "FILE" [as NAME] reads a Stretto file, a MIDI file or a program in another language. '
        "NAME.music is what it plays, and NAME.f its function f.",
        'import "canon.stretto" as canon\nplay canon.music on piano',
        ("as",),
    ),
    "samples": Topic(
        'samples "FOLDER" makes its WAV, FLAC and OGG files words for patterns.',
        'samples "breaks"\nloop cut = `amen*2`',
    ),
    "sessions": Topic(
        ":save writes the take as a script: what you typed, in at blocks. :replay plays it back. "
        'In it, lang NAME { … } holds what was typed in another language, and file "NAME" { … } a copy of '
        "an import; each of their lines starts with |.",
        'file "tune.stretto" {\n    |play C4q + G4q\n}; import "tune.stretto" as tune\nplay tune.music',
        ("lang", "file"),
    ),
}
