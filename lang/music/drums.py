"""The words for General MIDI percussion keys."""

DRUMS = {"bd": 36, "rim": 37, "sd": 38, "cp": 39, "hh": 42, "lt": 45, "oh": 46, "mt": 47, "cr": 49, "ht": 50}
