"""The part of the screen that is redrawn: the input, its hints, the panel and the status bar."""

from collections.abc import Callable

from prompt_toolkit.application import get_app
from prompt_toolkit.data_structures import Size
from prompt_toolkit.document import Document
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.filters import Condition, vi_navigation_mode
from prompt_toolkit.formatted_text import StyleAndTextTuples, split_lines
from prompt_toolkit.layout import BufferControl, Dimension, FormattedTextControl, HSplit, Layout, Window
from prompt_toolkit.layout.containers import AnyContainer, ConditionalContainer
from prompt_toolkit.layout.mouse_handlers import MouseHandlers
from prompt_toolkit.layout.processors import (
    HighlightMatchingBracketProcessor,
    Processor,
    TabsProcessor,
    Transformation,
    TransformationInput,
)
from prompt_toolkit.layout.screen import Screen, WritePosition
from prompt_toolkit.layout.utils import explode_text_fragments
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.widgets import SearchToolbar

from repl.terminal.assistant import Assistant
from repl.terminal.editor import INDENT, Editor
from repl.terminal.hints import hint_lines
from repl.terminal.panel import panel_lines, status_line
from repl.terminal.theme import coloured, joined, margin
from repl.terminal.transcript import Transcript
from repl.terminal.worker import Worker

_HINT_ROWS = 2
_WAITING_ROWS = 3
_LEAST_ROWS_FOR_HINTS = 6


class View:
    def __init__(self, editor: Editor, assistant: Assistant, worker: Worker, transcript: Transcript) -> None:
        self._editor, self._assistant, self._worker = editor, assistant, worker
        self.shows_panel = True
        self.note = ""
        """For the status bar."""
        search = SearchToolbar(
            backward_search_prompt="search back: ", forward_search_prompt="search on: ", ignore_case=True
        )
        control = BufferControl(
            editor.buffer,
            lexer=_LanguageLexer(worker),
            input_processors=[
                _Underline(assistant),
                HighlightMatchingBracketProcessor("()[]{}"),
                TabsProcessor(len(INDENT), " ", " "),
            ],
            search_buffer_control=search.control,
            preview_search=True,
        )
        text = Window(
            control,
            height=Dimension(min=1),
            wrap_lines=True,
            dont_extend_height=True,
            get_line_prefix=lambda line, wraps: margin(worker.language, line + wraps),
        )
        above: list[AnyContainer] = [_rows(self._waiting), text, search, _rows(self._hints)]
        frame = _Frame(
            [*above, Window(height=Dimension(preferred=0)), _rows(self._panel), _rows(self._status)]
        )
        transcript.on_written = frame.give_up
        self.layout = Layout(frame, text)

    def _waiting(self, size: Size) -> list[StyleAndTextTuples]:
        waiting = list(self._editor.waiting)[-min(_WAITING_ROWS, size.rows // 8 + 1) :]
        return [[("class:quiet", "> " + text[: size.columns].partition("\n")[0])] for text in waiting]

    def _hints(self, size: Size) -> list[StyleAndTextTuples]:
        if size.rows < _LEAST_ROWS_FOR_HINTS:
            return []
        state = self._editor.buffer.complete_state
        lines = hint_lines(self._assistant.insight, state.complete_index if state else None, size.columns)
        return lines + [[]] * (_HINT_ROWS - len(lines))

    def _panel(self, size: Size) -> list[StyleAndTextTuples]:
        snapshot = self._worker.snapshot
        return panel_lines(snapshot, size.columns, size.rows * 5 // 12) if self._has_panel(size) else []

    def _has_panel(self, size: Size) -> bool:
        return self.shows_panel and size.rows >= 2 * _LEAST_ROWS_FOR_HINTS

    def _status(self, size: Size) -> list[StyleAndTextTuples]:
        notes = [self.note] if self.note else []
        if self._worker.is_busy and self._worker.console:
            notes.append("running")
        if get_app().editing_mode is EditingMode.VI:
            notes.append("vi normal" if vi_navigation_mode() else "vi insert")
        return [status_line(self._worker.snapshot, size.columns, notes, not self._has_panel(size))]


def _rows(draw: Callable[[Size], list[StyleAndTextTuples]]) -> ConditionalContainer:
    """A window just as high as what is drawn in it."""
    drawn: dict[int, list[StyleAndTextTuples]] = {}

    def lines() -> list[StyleAndTextTuples]:
        app = get_app()
        if app.render_counter not in drawn:
            drawn.clear()
            drawn[app.render_counter] = draw(app.output.get_size())
        return drawn[app.render_counter]

    window = Window(FormattedTextControl(lambda: joined(lines())), height=lambda: len(lines()))
    return ConditionalContainer(window, Condition(lambda: bool(lines())))


class _Frame(HSplit):
    """Reaches to the foot of the screen. It counts the rows that it has left, as asking the terminal would flicker."""

    _rows_left = 0
    _size: Size | None = None

    def give_up(self, rows: int) -> None:
        """The transcript has taken so many."""
        self._rows_left = max(0, self._rows_left - rows)

    def preferred_height(self, width: int, max_available_height: int) -> Dimension:
        if (size := get_app().output.get_size()) != self._size:
            self._size, self._rows_left = size, 0
        needed = super().preferred_height(width, max_available_height)
        return Dimension(min=needed.min, preferred=max(needed.preferred, self._rows_left))

    def write_to_screen(
        self,
        screen: Screen,
        mouse_handlers: MouseHandlers,
        write_position: WritePosition,
        parent_style: str,
        erase_bg: bool,
        z_index: int | None,
    ) -> None:
        self._rows_left = write_position.height
        super().write_to_screen(screen, mouse_handlers, write_position, parent_style, erase_bg, z_index)


class _LanguageLexer(Lexer):
    def __init__(self, worker: Worker) -> None:
        self._worker = worker

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        lines = list(split_lines(coloured(document.text, self._worker.language)))
        return lambda number: lines[number] if number < len(lines) else []

    def invalidation_hash(self) -> str:
        return self._worker.language


class _Underline(Processor):
    def __init__(self, assistant: Assistant) -> None:
        self._assistant = assistant

    def apply_transformation(self, transformation_input: TransformationInput) -> Transformation:
        line, mistake = transformation_input, self._assistant.insight.mistake
        if mistake is None or mistake.line != line.lineno:
            return Transformation(line.fragments)
        cells = explode_text_fragments([*line.fragments, ("", " ")])
        for column in range(len(cells))[mistake.first : mistake.end]:
            cells[column] = (f"{cells[column][0]} class:mistake", cells[column][1])
        return Transformation(cells)
