"""stretto demo"""

from argparse import Namespace
from pathlib import Path

from lang.core.guard import make_room_for_recursion
from repl.commands.play import play
from repl.host import SystemHost, tell
from repl.programs import Program
from repl.progress import ProgressBar
from repl.rendering import Rendering

_NAME = "techno.stretto"
_PACKAGE = Path(__file__).parent.parent


def run(arguments: Namespace) -> int:
    from synth.devices import AudioUnavailable, choose, list_devices

    make_room_for_recursion()
    # A wheel carries the set inside this package; a checkout has it in sessions/.
    path = next(each for each in (_PACKAGE / _NAME, _PACKAGE.parent / "sessions" / _NAME) if each.exists())
    host = SystemHost()
    program = Program.read(str(path), host, seed=arguments.seed)
    try:
        if arguments.midi is None:
            choose(arguments.audio, list_devices())
    except AudioUnavailable as error:
        output = _free_name()
        tell(f"{error}\nrendering the demo instead")
        with ProgressBar() as progress:
            Rendering(program, host.warn, show_progress=progress.show).write(str(output))
        tell(f"wrote {output.resolve()}")
        return 0
    tell(f"playing {path}; Ctrl-C stops it")
    return play(program, Namespace(**vars(arguments), bars=None, first_bar=1))


def _free_name() -> Path:
    path, number = Path("stretto-demo.wav"), 1
    while path.exists():
        number += 1
        path = Path(f"stretto-demo-{number}.wav")
    return path
