"""stretto render"""

import gc
import os
from argparse import Namespace
from pathlib import Path

from lang.core.guard import make_room_for_recursion
from lang.errors import ProgramError
from repl.disk import write_file
from repl.formats import AUDIO_ENDINGS, ENDINGS, SOURCE_ENDING, ending_of
from repl.host import SystemHost, print_text, tell
from repl.programs import Program
from repl.progress import ProgressBar
from repl.rendering import Rendering

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def run(arguments: Namespace) -> int:
    make_room_for_recursion()
    # Music holds no cycles, and looking for them among a million notes would take most of the time.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 50, 1000)
    host = SystemHost()
    program = Program.read(arguments.files[0], host, arguments.lang, arguments.seed)
    output = _output(program, arguments)
    if not program.is_session:
        program.changes[0][1].print = print_text
    with ProgressBar() as progress:
        rendering = Rendering(
            program,
            host.warn,
            print_text,
            arguments.bars,
            arguments.midi,
            arguments.rate,
            arguments.stems,
            progress.show,
        )
        if output is None:
            rendering.take()
        elif ending_of(output) == SOURCE_ENDING:
            from repl.transcription import source_of_take

            write_file(output, source_of_take(rendering.take()).encode())
        else:
            rendering.write(output)
    if not rendering.note_count:
        host.warn(
            ProgramError(f"{program.path} plays nothing" + (f", so {output} is empty" if output else ""))
        )
    if arguments.output is None:
        for path in dict.fromkeys([*host.written, *filter(None, [output])]):
            tell(f"wrote {path}")
    return rendering.exit_status


def _output(program: Program, arguments: Namespace) -> str | None:
    output: str | None = arguments.output
    if output is None and program.default_output:
        output = str(Path(program.path).with_suffix(program.default_output))
    if output is None:
        return None
    if ending_of(output) not in (*ENDINGS, SOURCE_ENDING):
        raise ProgramError(
            f"cannot write {output}: the name must end in {', '.join(ENDINGS)} or {SOURCE_ENDING}"
        )
    if os.path.exists(output) and os.path.samefile(output, program.path):
        raise ProgramError(f"cannot write {output}: it is the file being rendered")
    if arguments.stems and ending_of(output) not in AUDIO_ENDINGS:
        raise ProgramError("--stems needs a .wav or .flac file to write")
    return output
