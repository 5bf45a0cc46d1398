"""MIDI ports, and the bytes that go through them."""
