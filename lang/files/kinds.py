"""Tells what a file is by how it begins, to explain why it cannot be read."""

import re

_BEGINNINGS = {
    rb"MThd\0|RIFF....RMID": "a MIDI file",
    rb"RIFF....WAVE": "WAV audio",
    rb"FORM....AIF": "AIFF audio",
    rb"fLaC[\0\x80]": "FLAC audio",
    rb"OggS\0": "Ogg audio",
    rb"ID3[\x02-\x04]|\xff[\xfb\xf3]": "MP3 audio",
    rb"\0...ftyp": "MP4 audio or video",
    rb"RIFF....sfbk": "a SoundFont",
    rb"SMF2CLIP": "a MIDI 2.0 clip",
    rb"PK\x03\x04": "a zip archive, or a word processor's document",
    rb"\x1f\x8b": "a gzip archive",
    rb"\xd0\xcf\x11\xe0": "a word processor's document",
    rb"\{\\rtf": "rich text (RTF)",
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\x7fELF": "a compiled program",
    rb"(?i)\s{0,20}<(!doctype html|html)": "a web page",
    rb"<\?xml": "XML",
    rb"version https://git-lfs": "a Git LFS pointer",
}


def kind_of(data: bytes) -> str | None:
    return next((kind for start, kind in _BEGINNINGS.items() if re.match(start, data, re.DOTALL)), None)
