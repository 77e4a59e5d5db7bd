"""What the core does to the process that hosts it. Each test starts a process of its own."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads the process's size in /proc")
PRELUDE = """
import os, paralign
from bitexts import ciphered
def size(field): return int(open("/proc/self/statm").read().split()[field]) * os.sysconf("SC_PAGE_SIZE")
"""


def start(script, **environment):
    variables = os.environ | {"PYTHONPATH": str(Path(__file__).parent), **environment}
    return subprocess.Popen(
        [sys.executable, "-c", PRELUDE + script], env=variables, stdout=subprocess.PIPE, text=True
    )


def output_of(script, **environment):
    with start(script, **environment) as process:
        output = process.stdout.read()
    assert process.returncode == 0
    return output


def test_the_baseline_build_gives_the_same_bits_as_the_one_for_this_processor():
    script = "print([(b.source, b.target, b.score.hex()) for b in paralign.align(*ciphered(1500)[:2])])"
    assert output_of(script) == output_of(script, PARALIGN_BASELINE="1")


@on_linux
def test_thousands_of_calls_do_not_grow_the_process():
    script = """
source, target, _ = ciphered(6)
aligner = paralign.Aligner(dictionary={source[0][:9]: target[0][:9]}).fit([(source, target)])
for k in range(4_500):
    if k == 500:
        before = size(1)
    aligner.align(source, target)
print(size(1) - before)
"""
    assert int(output_of(script)) < 200_000


@on_linux
@pytest.mark.parametrize("threads", [1, 2])
def test_running_out_of_memory_raises_and_the_aligner_works_afterwards(threads):
    script = f"""
import resource
source, target, _ = ciphered(6000)
aligner = paralign.Aligner(threads={threads})
small, n_failed = aligner.align(source[:50], target[:50]), 0
for spare in range(0, 30_000_000, 500_000):
    resource.setrlimit(resource.RLIMIT_AS, (size(0) + spare, -1))
    try:
        aligner.align(source, target)
    except MemoryError:
        n_failed += 1
    else:
        break
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
print(n_failed > 1, aligner.align(source[:50], target[:50]) == small)
"""
    assert output_of(script) == "True True\n"


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_stops_a_run_between_two_of_its_tasks():
    script = """
from paralign.sentences.pairs import Pair
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
source, target, _ = ciphered(3000)
shares = []
def report(share):
    shares.append(share)
    print("running", flush=True)
try:
    paralign.Aligner(threads=2)._engine.run([Pair(source * 30, target * 30)], report)
except KeyboardInterrupt:
    print("stopped at", shares)
"""
    with start(script) as process:
        assert process.stdout.readline() == "running\n"
        process.send_signal(signal.SIGINT)
        assert process.stdout.read() == "stopped at [0.5]\n"
