"""The 128 General MIDI programs, by name."""

from lang.errors import ProgramError, did_you_mean

_FAMILIES = (
    "Acoustic Grand Piano, Bright Acoustic Piano, Electric Grand Piano, Honky-tonk Piano, "
    "Electric Piano 1, Electric Piano 2, Harpsichord, Clavinet",
    "Celesta, Glockenspiel, Music Box, Vibraphone, Marimba, Xylophone, Tubular Bells, Dulcimer",
    "Drawbar Organ, Percussive Organ, Rock Organ, Church Organ, "
    "Reed Organ, Accordion, Harmonica, Tango Accordion",
    "Acoustic Guitar (nylon), Acoustic Guitar (steel), Electric Guitar (jazz), Electric Guitar (clean), "
    "Electric Guitar (muted), Overdriven Guitar, Distortion Guitar, Guitar Harmonics",
    "Acoustic Bass, Electric Bass (finger), Electric Bass (pick), Fretless Bass, "
    "Slap Bass 1, Slap Bass 2, Synth Bass 1, Synth Bass 2",
    "Violin, Viola, Cello, Contrabass, Tremolo Strings, Pizzicato Strings, Orchestral Harp, Timpani",
    "String Ensemble 1, String Ensemble 2, Synth Strings 1, Synth Strings 2, "
    "Choir Aahs, Voice Oohs, Synth Voice, Orchestra Hit",
    "Trumpet, Trombone, Tuba, Muted Trumpet, French Horn, Brass Section, Synth Brass 1, Synth Brass 2",
    "Soprano Sax, Alto Sax, Tenor Sax, Baritone Sax, Oboe, English Horn, Bassoon, Clarinet",
    "Piccolo, Flute, Recorder, Pan Flute, Blown Bottle, Shakuhachi, Whistle, Ocarina",
    "Lead 1 (square), Lead 2 (sawtooth), Lead 3 (calliope), Lead 4 (chiff), "
    "Lead 5 (charang), Lead 6 (voice), Lead 7 (fifths), Lead 8 (bass + lead)",
    "Pad 1 (new age), Pad 2 (warm), Pad 3 (polysynth), Pad 4 (choir), "
    "Pad 5 (bowed), Pad 6 (metallic), Pad 7 (halo), Pad 8 (sweep)",
    "FX 1 (rain), FX 2 (soundtrack), FX 3 (crystal), FX 4 (atmosphere), "
    "FX 5 (brightness), FX 6 (goblins), FX 7 (echoes), FX 8 (sci-fi)",
    "Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shanai",
    "Tinkle Bell, Agogo, Steel Drums, Woodblock, Taiko Drum, Melodic Tom, Synth Drum, Reverse Cymbal",
    "Guitar Fret Noise, Breath Noise, Seashore, Bird Tweet, Telephone Ring, Helicopter, Applause, Gunshot",
)
PROGRAM_NAMES = tuple(name for family in _FAMILIES for name in family.split(", "))
"""In order: a program's number is its index."""

# What people and other instruments call them, where shortening the name itself would not find it.
_OTHER_NAMES = {
    "Piano": 0, "Grand Piano": 0, "Bright Piano": 1, "Rhodes": 4, "Clavi": 7, "Vibes": 11, "Bells": 14,
    "Organ": 16, "Hammond Organ": 16, "Pipe Organ": 19, "Bandoneon": 23,
    "Guitar": 24, "Nylon Guitar": 24, "Nylon String Guitar": 24, "Steel Guitar": 25,
    "Steel String Guitar": 25, "Jazz Guitar": 26, "Clean Guitar": 27, "Muted Guitar": 28,
    "Bass": 32, "Fingered Bass": 33, "Picked Bass": 34, "Double Bass": 43, "Harp": 46,
    "Strings": 48, "Slow Strings": 49, "Choir": 52, "Voice": 53, "Synth Choir": 54, "Horn": 60,
    "Sax": 65, "Saxophone": 65, "Bottle Blow": 76, "Square Wave": 80, "Saw Wave": 81, "Warm Pad": 89,
}  # fmt: skip


def program_named(name: str) -> int:
    """From 0 to 127. Letter case, spaces and punctuation do not count, and a name's first words will do."""
    wanted = _plain(name)
    if wanted not in _NUMBERS:
        hint = did_you_mean(name, [*PROGRAM_NAMES, *_OTHER_NAMES])
        raise ProgramError(f"there is no General MIDI instrument called '{name[:80]}'{hint}")
    return _NUMBERS[wanted]


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def _numbers() -> dict[str, int]:
    numbers = {_plain(name): number for number, name in enumerate(PROGRAM_NAMES)}
    numbers |= {_plain(name): number for name, number in _OTHER_NAMES.items()}
    for number, name in enumerate(PROGRAM_NAMES):
        words = name.split()
        shorter = ["".join(words[:count]) for count in range(1, len(words))]
        if words[0] in ("Lead", "Pad", "FX"):
            shorter.append("".join(words[2:]))
        for each in shorter:
            numbers.setdefault(_plain(each), number)
    return numbers


_NUMBERS = _numbers()
