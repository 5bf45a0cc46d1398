"""A private JACK server on the dummy driver, and clients that listen to it."""

import os
import shutil
import subprocess
import time
import uuid
from contextlib import contextmanager

import numpy as np
import pytest


def _client(name, env):
    import jack

    jack.set_error_function(lambda message: None)
    jack.set_info_function(lambda message: None)
    return jack.Client(name, servername=env["JACK_DEFAULT_SERVER"], no_start_server=True)


def wait_until(condition, seconds=10.0):
    """Returns the first true value of `condition()`, and fails the test if none comes in time."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.01)
    return value


@contextmanager
def jack_server(rate=48000, period=256, name=None):
    """Yields the environment variables that lead a process to the server."""
    if not shutil.which("jackd"):
        pytest.skip("needs jackd (Debian: jackd2)")
    import jack

    name = name or f"stretto-{uuid.uuid4().hex[:8]}"
    env = {"JACK_DEFAULT_SERVER": name, "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1"}
    server = subprocess.Popen(
        ["jackd", "-n", name, "-R", "-S", "-d", "dummy", "-r", str(rate), "-p", str(period)],
        env=os.environ | env,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )

    def answers():
        assert server.poll() is None, "jackd did not start"
        try:
            _client(f"probe-{name}", env).close()
        except jack.JackError:
            return False
        return True

    try:
        wait_until(answers)
        yield env
    finally:
        server.terminate()
        try:
            server.wait(10)
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()


class _Listener:
    def __enter__(self):
        self.client.set_process_callback(self._process)
        self.client.activate()
        return self

    def __exit__(self, *error):
        self.client.deactivate()
        self.client.close()


class MidiListener(_Listener):
    """Offers the MIDI port `NAME:in`. `messages` holds (seconds on JACK's frame clock, bytes)."""

    def __init__(self, env, name="listener"):
        self.client = _client(name, env)
        self.port = self.client.midi_inports.register("in")
        self.messages = []

    def _process(self, frames):
        start, rate = self.client.last_frame_time, self.client.samplerate
        for offset, data in self.port.incoming_midi_events():
            self.messages.append(((start + offset) / rate, bytes(data)))

    def connect(self, pattern):
        """Listens to another client's output, such as a virtual port, once it appears."""
        ports = wait_until(lambda: self.client.get_ports(pattern, is_midi=True, is_output=True))
        self.client.connect(ports[0], self.port)


class AudioCapture(_Listener):
    """Records what a client plays: call `connect()`, and later `audio()`."""

    def __init__(self, env, name="capture"):
        self.client = _client(name, env)
        self.rate = self.client.samplerate
        self.ports = [self.client.inports.register(side) for side in ("left", "right")]
        self.blocks = []

    def _process(self, frames):
        self.blocks.append(np.stack([port.get_array() for port in self.ports], axis=1))

    def connect(self, seconds=90.0):
        """Waits for a client to play to the speakers, which may first have to compile, and taps it."""
        for number, port in enumerate(self.ports, 1):
            speaker = self.client.get_port_by_name(f"system:playback_{number}")
            sources = wait_until(lambda speaker=speaker: self.client.get_all_connections(speaker), seconds)
            self.client.connect(sources[0], port)

    def audio(self):
        """Everything so far, as frames by two channels."""
        return np.concatenate([np.zeros((0, 2), np.float32), *self.blocks])
