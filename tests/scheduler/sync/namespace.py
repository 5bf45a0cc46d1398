"""Link announces itself on every network, so it is only ever run in a namespace with nothing but loopback."""

import os
import subprocess
import sys

_ENTER = ["unshare", "-n"] if sys.platform == "linux" and os.geteuid() == 0 else ["unshare", "-rn"]
_OUTER = "STRETTO_OUTER_NETWORK"


def in_own_network(*command):
    return [
        *_ENTER,
        "sh",
        "-c",
        'ip link set lo up && exec "$@"',
        "sh",
        "env",
        f"{_OUTER}={_identity()}",
        *command,
    ]


def is_allowed():
    try:
        return subprocess.run(in_own_network("true"), capture_output=True).returncode == 0
    except OSError:
        return False


def is_inside():
    return os.environ.get(_OUTER) not in (None, _identity())


def _identity():
    return os.readlink("/proc/self/ns/net")
