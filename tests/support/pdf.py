"""Reads a PDF back with poppler, as a viewer would."""

import subprocess

from tests.support.programs import need


def pages_of(pdf):
    text = subprocess.run([need("pdftotext"), "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    return [squeezed(page) for page in text.decode().split("\f")[:-1]]


def text_of(pdf):
    return "".join(pages_of(pdf))


def squeezed(text):
    """Without white space, which depends on where lines break."""
    return "".join(text.split())
