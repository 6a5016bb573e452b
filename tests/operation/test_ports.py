"""Two programs that are given one port answer for each other, and fail a test once in a long while."""

import socket
import subprocess
import sys
from itertools import cycle

from tests.support import ports
from tests.support.programs import ROOT


def test_no_port_is_given_twice_here_or_in_another_process():
    ours = [ports.reserved_port() for _ in range(20)]
    program = "from tests.support.ports import reserved_port; print(*(reserved_port() for _ in range(20)))"
    theirs = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT).split()
    assert len({*ours, *map(int, theirs)}) == 40


def test_a_port_in_use_is_passed_over(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        taken = busy.getsockname()[1]
        monkeypatch.setattr(ports, "_candidates", cycle([taken, *ports.PORTS]))
        assert ports.reserved_port() in ports.PORTS
