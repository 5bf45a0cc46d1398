"""The words for General MIDI percussion keys."""

from lang.errors import ProgramError, did_you_mean

FIRST_KEY = 35
_GENERAL_MIDI = """
    acoustic_bass_drum bass_drum side_stick acoustic_snare hand_clap electric_snare low_floor_tom
    closed_hihat high_floor_tom pedal_hihat low_tom open_hihat low_mid_tom high_mid_tom crash_cymbal
    high_tom ride_cymbal chinese_cymbal ride_bell tambourine splash_cymbal cowbell crash_cymbal_2
    vibraslap ride_cymbal_2 high_bongo low_bongo mute_high_conga open_high_conga low_conga high_timbale
    low_timbale high_agogo low_agogo cabasa maracas short_whistle long_whistle short_guiro long_guiro
    claves high_wood_block low_wood_block mute_cuica open_cuica mute_triangle open_triangle
"""
_SHORT = {"bd": 36, "rim": 37, "sd": 38, "cp": 39, "hh": 42, "ph": 44, "lt": 45, "oh": 46, "mt": 47}
_SHORT |= {"cr": 49, "ht": 50, "rd": 51, "tb": 54, "cb": 56, "perc": 63, "sh": 70}
_OTHERS = {"kick": 36, "rs": 37, "sn": 38, "snare": 38, "clap": 39, "ch": 42, "hc": 42, "hat": 42, "ho": 46}
_OTHERS |= {"crash": 49, "ride": 51, "china": 52, "splash": 55, "shaker": 70}

DRUMS = _SHORT | {word: key for key, word in enumerate(_GENERAL_MIDI.split(), FIRST_KEY)} | _OTHERS
"""Of a key's words, the first is the one to show."""


def drum_key(word: str) -> int:
    if word not in DRUMS:
        raise ProgramError(f"there is no drum called '{word[:40]}'{did_you_mean(word, DRUMS)}")
    return DRUMS[word]
