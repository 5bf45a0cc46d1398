"""stretto ports"""

from argparse import Namespace

from repl.host import print_text


def run(arguments: Namespace) -> int:
    print_text(listing())
    return 0


def listing() -> str:
    from scheduler.midi.system import MidiSystem
    from synth.devices import AudioUnavailable, list_devices

    midi = MidiSystem()
    try:
        devices = list_devices()
    except AudioUnavailable as error:
        devices = [f"none: {error}"]
    sections = {
        "MIDI outputs": midi.outputs() or [f"none: {midi.complaint or 'nothing is connected'}"],
        "Audio": devices,
    }
    return "".join(
        f"{title}\n" + "".join(f"  {name}\n" for name in names) for title, names in sections.items()
    )
