"""Keeps each port that is wanted open, by name, through unplugging and replugging."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from multiprocessing.connection import Connection

from scheduler.midi.cues import Cue
from scheduler.midi.jobs import Open, Opened, hold_input, hold_output
from scheduler.midi.names import JACK, OWN_PORT, PortError, PortName, is_own, match_port, normalised
from scheduler.midi.scout import CRASHED, Listing, scout
from scheduler.worker import Worker

_RETRY_SECONDS = 1.0
_PARTING_SECONDS = 2.0


@dataclass(eq=False)
class Cable:
    """An open port, which several names may mean."""

    port: PortName | None
    is_input: bool
    worker: Worker
    is_open: bool = False
    batch: list[tuple[float, Cue]] = field(default_factory=list)


@dataclass(eq=False)
class Plug:
    """A name that the user gave, and the port that it means just now."""

    wanted: str
    is_input: bool
    cable: Cable | None = None
    known_as: str = ""
    """Once it has meant one device, it never means another."""
    complaint: str = ""
    not_before: float = 0.0
    failures: int = 0


class Lost:
    pass


class Back:
    """The port has opened, after a time in which it was missing."""


Event = tuple[Plug, object]


class Patchbay:
    def __init__(
        self, tell: Callable[[str], None], own_port: Worker | None = None, has_own_port: bool = True
    ) -> None:
        self._tell = tell
        self.listing: Listing | None = None
        self.cables: list[Cable] = []
        self._plugs: dict[tuple[str, bool], Plug] = {}
        self._scout = Worker.start(scout)
        self._spare = Worker.start(hold_output, False) if has_own_port else None
        self._parting: list[tuple[float, Worker]] = []
        self._events: list[Event] = []
        self._next_round = 0.0
        self._is_dozing = self._has_dozed = False
        self._own = Plug("", False)
        self._is_own_wanted = False
        self._own.cable = self._lay(None, False, own_port) if has_own_port else None
        self._unasked = [self._own] if has_own_port else []

    @property
    def connections(self) -> list[Connection]:
        workers = self._scout, *(cable.worker for cable in self.cables)
        return [worker.connection for worker in workers if worker.is_alive]

    @property
    def is_settled(self) -> bool:
        """Each port that is wanted is open, or known to be missing."""
        return all(plug.cable.is_open if plug.cable else plug.complaint for plug in self._plugs.values())

    @property
    def _all_plugs(self) -> list[Plug]:
        return list(dict.fromkeys([*self._unasked, *self._plugs.values()]))

    def plug(self, wanted: str, is_input: bool = False) -> Plug:
        if (plug := self._plugs.get((wanted, is_input))) is None:
            plug = self._own if is_own(wanted) and not is_input else Plug(wanted, is_input)
            self._plugs[wanted, is_input] = plug
            if plug is self._own and not self._is_own_wanted:
                self._is_own_wanted, plug.complaint, plug.not_before = True, "", 0
            self._connect(plug)
        return plug

    def poll(self, ready: Sequence[Connection]) -> list[Event]:
        """Lost, Back, and whatever the ports' workers have said."""
        if self._scout.connection in ready:
            for listing in self._scout.receive():
                self._adopt(listing)
        for cable in list(self.cables):
            for message in cable.worker.receive() if cable.worker.connection in ready else ():
                self._hear(cable, message)
            if not cable.worker.is_alive and cable in self.cables:
                self._pull(cable, "stopped answering")
        if time.perf_counter() >= self._next_round:
            self._make_a_round()
        events, self._events = self._events, []
        return events

    def doze(self, may_doze: bool) -> None:
        """A JACK client wakes for every period, so those that only stand by are let go while nothing plays."""
        is_costly = self.listing is not None and JACK in self.listing.apis
        is_dozing = may_doze and is_costly and self._all_plugs == [self._own] and self._own.cable is not None
        if is_dozing and not self._is_dozing:
            self._part_with(self._scout)
            self._part_with(self._spare)
            self._spare, self._has_dozed = None, True
        elif self._is_dozing and not is_dozing:
            self._next_round = 0
        self._is_dozing = is_dozing

    def flush(self) -> None:
        for cable in self.cables:
            if cable.batch:
                cable.worker.send(cable.batch)
                cable.batch = []

    def close(self) -> None:
        for worker in (self._scout, self._spare, *(cable.worker for cable in self.cables)):
            self._part_with(worker)
        for deadline, worker in self._parting:
            worker.end_within(max(0, deadline - time.perf_counter()))

    def _adopt(self, listing: Listing) -> None:
        before, self.listing = self.listing, listing
        if listing.complaint and not (before and before.complaint):
            self._tell(listing.complaint)
        has_new_systems = before is not None and before.apis != listing.apis
        if self._has_dozed:  # JACK may have been restarted meanwhile, without our port.
            has_new_systems |= not any(port.name.startswith(OWN_PORT) for port in listing.inputs)
            self._has_dozed = False
        if has_new_systems:
            self._part_with(self._spare)
            self._spare = None
        for cable in list(self.cables):
            if cable.port is None and has_new_systems:
                self._pull(cable, "")
            elif cable.port and cable.port not in (listing.inputs if cable.is_input else listing.outputs):
                self._pull(cable, "was unplugged")
        for plug in self._all_plugs:
            plug.not_before = 0
        self._next_round = 0

    def _make_a_round(self) -> None:
        now = time.perf_counter()
        self._next_round = now + _RETRY_SECONDS
        while self._parting and self._parting[0][0] < now:
            self._parting.pop(0)[1].end_within(0)
        if self._is_dozing:
            return
        if not self._scout.is_alive:
            self._part_with(self._scout)
            self._scout = Worker.start(scout)
            if self.listing is None:
                self._adopt(Listing(complaint=CRASHED))
        for plug in self._all_plugs:
            self._connect(plug)
        if (
            self._spare is None
            and self._unasked
            and self.listing
            and (self.listing.outputs or self._has_dozed)
        ):
            self._spare = Worker.start(hold_output, False)

    def _connect(self, plug: Plug) -> None:
        if plug.cable or self.listing is None or self._has_dozed or time.perf_counter() < plug.not_before:
            return
        if self.listing.complaint:
            plug.complaint = plug.complaint or self.listing.complaint
            return
        try:
            port = None if is_own(plug.wanted) else _find(plug, self.listing)
        except PortError as error:
            self._complain(plug, f"{error}{_advice(plug)}")
            return
        laid = (cable for cable in self.cables if (cable.port, cable.is_input) == (port, plug.is_input))
        plug.cable = next(laid, None) or self._lay(port, plug.is_input)
        plug.known_as = normalised(port.name) if port else ""
        if plug.cable.is_open:
            self._welcome(plug)

    def _lay(self, port: PortName | None, is_input: bool, worker: Worker | None = None) -> Cable:
        if port and not is_input:
            worker, self._spare, self._next_round = self._spare, None, 0
        worker = worker or Worker.start(hold_input if is_input else hold_output, port is None)
        worker.send(Open(port))
        self.cables.append(Cable(port, is_input, worker))
        return self.cables[-1]

    def _hear(self, cable: Cable, message: object) -> None:
        plugs = self._plugs_on(cable)
        if not isinstance(message, Opened):
            self._events += [(plug, message) for plug in (plugs if cable.is_input else plugs[:1])]
        elif message.complaint:
            for plug in plugs:
                self._complain(plug, message.complaint)
            self._pull(cable, "")
        elif not cable.is_open:
            cable.is_open = True
            for plug in plugs:
                self._welcome(plug)

    def _welcome(self, plug: Plug) -> None:
        if plug.complaint:
            self._events.append((plug, Back()))
            if plug.cable and plug.cable.port:
                self._tell(f'the MIDI port "{plug.cable.port.name}" is connected')
        plug.complaint = ""

    def _pull(self, cable: Cable, what_happened: str) -> None:
        if cable.port and what_happened and not all(plug.complaint for plug in self._plugs_on(cable)):
            self._tell(
                f'the MIDI port "{cable.port.name}" {what_happened}; the rest plays on until it is back'
            )
        for plug in self._plugs_on(cable):
            # A port that keeps failing is tried less and less often.
            plug.failures = 0 if cable.is_open else min(plug.failures + 1, 6)
            plug.not_before = time.perf_counter() + _RETRY_SECONDS * (2**plug.failures - 1)
            plug.cable, plug.complaint = (
                None,
                plug.complaint or f'the MIDI port "{plug.wanted or OWN_PORT}" is lost',
            )
            self._events.append((plug, Lost()))
        self.cables.remove(cable)
        self._part_with(cable.worker)

    def _complain(self, plug: Plug, complaint: str) -> None:
        # Our own port is opened unasked, so its failure matters only once music is sent there.
        if not plug.complaint and (plug is not self._own or self._is_own_wanted):
            self._tell(complaint)
        plug.complaint = plug.complaint or complaint

    def _plugs_on(self, cable: Cable) -> list[Plug]:
        return [plug for plug in self._all_plugs if plug.cable is cable]

    def _part_with(self, worker: Worker | None) -> None:
        if worker:
            worker.dismiss()
            self._parting.append((time.perf_counter() + _PARTING_SECONDS, worker))


def _find(plug: Plug, listing: Listing) -> PortName:
    ports = listing.inputs if plug.is_input else listing.outputs
    candidates = [port for port in ports if plug.known_as in ("", normalised(port.name))]
    return candidates[match_port(plug.wanted, [port.name for port in candidates])]


def _advice(plug: Plug) -> str:
    if plug.is_input:
        return ""
    return f'. To hear its part meanwhile, type reroute("{plug.wanted}", "synth") or start with --reroute'
