"""Messages between two of our own processes, over a socket on which neither ever waits."""

import contextlib
import pickle
import socket
import struct
from typing import Any

_LENGTH = struct.Struct("=I")
_GULP = 1 << 16


class Channel:
    def __init__(self, end: socket.socket) -> None:
        self.socket = end
        end.setblocking(False)
        with contextlib.suppress(OSError):
            end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 21)
        self.closed = False
        """The other end has gone."""
        self.unsent = bytearray()
        self._received = bytearray()

    def send(self, message: object) -> None:
        data = pickle.dumps(message)
        self.unsent += _LENGTH.pack(len(data)) + data
        self._flush()

    def receive(self) -> list[Any]:
        self._flush()
        try:
            while data := self.socket.recv(_GULP):
                self._received += data
            self.closed = True
        except BlockingIOError:
            pass
        except OSError:
            self.closed = True
        messages = []
        while len(self._received) >= _LENGTH.size:
            end = _LENGTH.size + _LENGTH.unpack_from(self._received)[0]
            if len(self._received) < end:
                break
            messages.append(pickle.loads(self._received[_LENGTH.size : end]))
            del self._received[:end]
        return messages

    def _flush(self) -> None:
        try:
            if self.unsent:
                del self.unsent[: self.socket.send(self.unsent)]
        except BlockingIOError:
            pass
        except OSError:  # The other end has gone, which receive() finds out.
            self.unsent.clear()
