"""The examples in deploy/, run on loopback with nothing but their ports and paths replaced."""

import os
import re
import shlex
import signal
import socket
import ssl
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from string import Template

from qa.site.tablets.certificates import _new_authority
from tests.faults.processes import PATIENCE_S, wait_until
from tests.support.ports import reserved_port
from tests.support.programs import ROOT, need

_AUTHORITY = _new_authority(["localhost", "127.0.0.1"], 1)
AUTHORITY_PEM = ssl.DER_cert_to_PEM_cert(_AUTHORITY.der)
_PROGRAMS = Path(sys.executable).parent
# As much of a distribution's own nginx.conf as the example needs around it.
_AROUND = """daemon off; pid nginx.pid; error_log stderr; events {}
http { access_log default.log; client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
       uwsgi_temp_path uwsgi; scgi_temp_path scgi; include siteqa.conf; }"""


def example(name, replacements):
    text = (ROOT / "deploy" / name).read_text(encoding="utf-8")
    assert all(each in text for each in replacements)
    return re.sub("|".join(map(re.escape, replacements)), lambda found: str(replacements[found[0]]), text)


def unit():
    return example("siteqa.service", {"/opt/siteqa/.venv/bin": _PROGRAMS, "/opt/siteqa": ROOT})


def _assignments(text):
    return dict(re.findall(r"^(\w+)='?(.*?)'?$", text, re.M))


class _Process:
    """In a group of its own, with all that it prints in a file. It ends if the test's process does."""

    def __init__(self, command, output, **options):
        self.output, command = output, [need("setpriv"), "--pdeathsig", "TERM", *command]
        with output.open("ab") as file:
            self.process = subprocess.Popen(command, stdout=file, stderr=file, start_new_session=True, **options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def kill(self):
        with suppress(ProcessLookupError):
            if self.process.returncode is None:
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def stop(self):
        self.process.terminate()
        return self.process.wait(PATIENCE_S)

    def printed(self):
        return self.output.read_text(encoding="utf-8")

    def runs(self):
        assert self.process.poll() is None, self.printed()
        return True

    def wait_for_port(self, port):
        def is_open():
            with socket.socket() as probe:
                return self.runs() and probe.connect_ex(("127.0.0.1", port)) == 0

        wait_until(is_open, f"port {port}")


class Service(_Process):
    """The unit's command, or another, with the example's settings. Its `disk` is its data, home and /tmp."""

    def __init__(self, folder, database_url, port, command=None, **more_settings):
        self.port, self.disk = port, folder / "disk"
        self.disk.mkdir(parents=True)
        replacements = {":8000": f":{port}", "/var/lib/siteqa": self.disk, "#SITEQA_DATABASE": "SITEQA_DATABASE"}
        replacements["postgresql://siteqa:PASSWORD@db.example.com/siteqa"] = database_url
        self.settings_file = folder / "siteqa.env"
        self.settings_file.write_text(example("siteqa.env", replacements))
        settings = _assignments(self.settings_file.read_text()) | dict.fromkeys(("HOME", "TMPDIR"), str(self.disk))
        service = _assignments(unit())
        command = command or shlex.split(Template(service["ExecStart"]).substitute(settings))
        environment = os.environ | settings | more_settings
        super().__init__(command, folder / "output", env=environment, cwd=service["WorkingDirectory"])

    def wait_until_ready(self):
        self.wait_for_port(self.port)

    def siteqa(self, *arguments, stdin=""):
        """What the administrator's command prints, with this server's settings."""
        script = example("siteqa", {"/etc/siteqa.env": self.settings_file, "/opt/siteqa/.venv/bin": _PROGRAMS})
        ran = subprocess.run(["sh", "-c", script, "siteqa", *arguments], input=stdin, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stdout + ran.stderr
        return ran.stdout


class Nginx(_Process):
    def __init__(self, folder, server_ports, changes=()):
        self.folder, self.server_ports = folder, server_ports
        self.port, self.plain_port = reserved_port(), reserved_port()
        self.address = f"https://127.0.0.1:{self.port}"
        folder.mkdir()
        issued = _AUTHORITY.issue()
        for name in ("fullchain.pem", "key.pem"):
            (folder / name).write_bytes(issued)
        replacements = {
            "listen 80;": f"listen 127.0.0.1:{self.plain_port};",
            "listen 443 ": f"listen 127.0.0.1:{self.port} ",
            **{f":{old} ": f":{new} " for old, new in zip((8000, 8001), server_ports, strict=True)},
            **dict.fromkeys(("/etc/ssl/siteqa", "/var/log/nginx"), folder),
            **dict(changes),
        }
        (folder / "siteqa.conf").write_text(example("nginx.conf", replacements), encoding="utf-8")
        # Started by root, its workers would become nobody, who may not enter pytest's folders.
        (folder / "nginx.conf").write_text(("user root; " if os.geteuid() == 0 else "") + _AROUND)
        command = [need("nginx", folders=["/usr/sbin"]), "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"]
        checked = subprocess.run([*command, "-t"], capture_output=True, text=True)
        assert checked.returncode == 0 and "[warn]" not in checked.stderr, checked.stderr
        super().__init__(command, folder / "output")

    def __enter__(self):
        self.wait_for_port(self.port)
        return self

    def logs(self):
        return self.printed() + "".join(each.read_text(errors="replace") for each in self.folder.glob("*.log"))

    def line_of(self, request_id):
        """It is written after the reply has gone."""
        return wait_until(lambda: re.search(f".* {request_id} .*", self.logs()), "a line in nginx's log")[0]

    def who_answered(self, reply):
        """0 or 1."""
        line = self.line_of(reply.headers["X-Request-ID"])
        return self.server_ports.index(int(re.search(r'(\d+)" answered=', line)[1]))
