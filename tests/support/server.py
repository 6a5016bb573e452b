"""The real server, in a process of its own on a free loopback port."""

import os
import re
import subprocess
from contextlib import contextmanager


@contextmanager
def serving(command, data_folder, **options):
    """Yields its address, and a function that returns what it has printed up to a phrase."""
    environment = os.environ | {"SITEQA_DATA": str(data_folder)}
    with subprocess.Popen(
        [*command, "--port", "0"], env=environment, stdout=subprocess.PIPE, encoding="utf-8", **options
    ) as process:
        printed = []

        def printed_until(phrase):
            while phrase not in "".join(printed):
                printed.append(process.stdout.readline())
                assert printed[-1], "the server stopped"
            return "".join(printed)

        try:
            yield re.search(r"http://\S+", printed_until("SiteQA is at"))[0], printed_until
        finally:
            process.terminate()
