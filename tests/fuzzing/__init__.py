"""Makes up programs and MIDI files, and tries them. tests/lang/test_fuzz.py and benchmarks/fuzz.py drive it."""
