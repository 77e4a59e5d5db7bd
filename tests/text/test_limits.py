"""Each file is read in a process of its own, under caps on memory and processor time."""

import gzip
import os
import subprocess
import sys

import pytest
from containers import docx, epub
from scratch import saved

from paralign.text.limits import LIMITS

SCRIPT = """
import resource, sys
from paralign.errors import InputError
from paralign.text.decoding import iter_lines
from paralign.text.reading import read_document
resource.setrlimit(resource.RLIMIT_AS, (700 << 20, 700 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
try:
    print(len(read_document(sys.argv[1]) if sys.argv[2] == "whole" else list(iter_lines(sys.argv[1]))))
except InputError as error:
    print(error)
"""
pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or "asan" in os.environ.get("LD_PRELOAD", ""),
    reason="the cap on memory needs Linux, and no AddressSanitizer",
)


def outcome(path, how="whole"):
    return subprocess.check_output([sys.executable, "-c", SCRIPT, path, how], text=True).strip()


def packed(unit, n_megabytes):
    return gzip.compress(unit * ((1 << 20) // len(unit))) * n_megabytes


CASES = {
    "gzip": (lambda: packed(b"Some words.\n", 5000), "200 MB for unpacked text"),
    "line": (lambda: packed(b"a", 21), "20,000,000 characters"),
    "lines": (lambda: packed(b"\n", 150), "10,000,000 lines"),
    "spine": (lambda: epub({"a": "word " * 200_000}, [0] * 1000), "200 MB for unpacked text"),
    "html": (lambda: gzip.compress(b"<html>") + packed(b"word ", 60), "50 MB for HTML"),
    "tags": (lambda: b"<html>" + b"<p>" * 2_100_000, "2,000,000 tags"),
    "html nesting": (lambda: b"<html>" + b"<div>" * 200_000, "nested deeper"),
    "list nesting": (lambda: b"<html>" + b"<ul><li>" * 200_000, "nested deeper"),
    "crossed nesting": (lambda: b"<html>" + b"<span><div></span>" * 200_000, "nested deeper"),
    "xml nesting": (lambda: docx("<w:p>" * 200_000), "nested deeper"),
    "entities": (lambda: docx("&b;", '<!DOCTYPE d [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>'), "entities"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_file_past_a_limit_is_refused_by_name(tmp_path, case):
    make, cause = CASES[case]
    path = saved(tmp_path, make())
    message = outcome(path)
    assert message.startswith(f"{path}: ")
    assert cause in message


def test_a_huge_file_is_refused_unread(tmp_path):
    path = saved(tmp_path, "")
    os.truncate(path, LIMITS.file_bytes + 1)
    assert "500 MB for a file" in outcome(path)


def test_streaming_refuses_an_endless_line(tmp_path):
    assert "20,000,000 characters" in outcome(saved(tmp_path, packed(b"a", 5000)), "streaming")


def test_formatting_left_open_does_not_multiply(tmp_path):
    page = "<html><p>" + "".join(f"<b id={k}>" for k in range(900)) + "<p>Word." * 20_000
    assert outcome(saved(tmp_path, page)) == "20000"
