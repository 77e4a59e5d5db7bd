"""A full disk or a kill leaves no half-written output."""

import os
import signal
import stat
import subprocess
import sys
import threading

import pytest

from paralign import InputError
from paralign.files import WholeFile
from paralign.formats import FORMATS

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or file types")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "out").write_bytes(b"old")
    return tmp_path / "out"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_old_file_stays_until_the_new_one_is_complete(old):
    with WholeFile(old) as stream:
        stream.write(b"new")
        stream.flush()
        assert old.read_bytes() == b"old"
    assert contents(old.parent) == {"out": b"new"}


@pytest.mark.parametrize("failure", [KeyboardInterrupt, MemoryError, InputError])
def test_a_failure_leaves_the_old_file_and_no_draft(old, failure):
    with pytest.raises(failure), WholeFile(old) as stream:
        stream.write(b"half")
        raise failure
    assert contents(old.parent) == {"out": b"old"}


@pytest.mark.parametrize("name", ["missing/out", "."])
def test_a_path_that_cannot_be_written_is_named(tmp_path, name):
    with pytest.raises(InputError, match="cannot write") as caught, WholeFile(tmp_path / name):
        pass
    assert str(tmp_path / name) in str(caught.value)


@posix_only
def test_links_and_permissions_are_kept(old):
    old.chmod(0o640)
    (old.parent / "link").symlink_to(old)
    with WholeFile(old.parent / "link") as stream:
        stream.write(b"new")
    assert (old.parent / "link").is_symlink()
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"new", 0o640)


@posix_only
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link", "/proc/self/fd/1", "/proc/{}/fd/{}"])
def test_a_file_that_is_named_by_its_descriptor_keeps_what_it_holds(old, name):
    if name.startswith("/proc") and sys.platform != "linux":
        pytest.skip("needs /proc")
    (old.parent / "link").symlink_to("/dev/stdout")
    (old.parent / "in.tsv").write_text("a\tb\t0.5\n")
    with old.open("ab") as stream:
        output = name.format(os.getpid(), stream.fileno())
        command = [sys.executable, "-m", "paralign", "convert", "in.tsv", "-o", output]
        subprocess.run(command, stdout=stream, cwd=old.parent, check=True)
    assert old.read_bytes() == b"olda\tb\t0.500\n"


@posix_only
def test_writing_by_descriptor_moves_its_position_and_leaves_it_open(old):
    with old.open("wb", buffering=0) as outer:
        outer.write(b"1")
        with WholeFile(f"/dev/fd/{outer.fileno()}") as stream:
            stream.write(b"2")
        outer.write(b"3")
    assert old.read_bytes() == b"123"


@posix_only
def test_a_named_pipe_is_written_and_not_replaced(tmp_path):
    pipe, received = tmp_path / "pipe", []
    os.mkfifo(pipe)
    reader = threading.Thread(target=lambda: received.append(pipe.read_bytes()), daemon=True)
    reader.start()
    with WholeFile(pipe) as stream:
        stream.write(b"through")
    reader.join()
    assert received == [b"through"]
    assert pipe.is_fifo()


@posix_only
@pytest.mark.parametrize("extension", [*FORMATS, "tsv.gz"])
def test_a_full_disk_leaves_the_old_output_and_one_line(tmp_path, examples, extension):
    import resource

    before = dict.fromkeys([f"out.{extension}", "out.en", "out.es"], b"old")
    for name, content in before.items():
        (tmp_path / name).write_bytes(content)
    inputs = [examples / f"story.{name}" for name in ("gold", "en.txt", "es.txt")]
    options = ["-o", tmp_path / f"out.{extension}", "--source-lang", "en", "--target-lang", "es"]
    result = subprocess.run(
        [sys.executable, "-B", "-m", "paralign", "convert", *inputs, *options],
        capture_output=True,
        text=True,
        # Writes fail past this size, as they do on a disk that fills up.
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert f"{tmp_path / 'out.'}" in line
    assert "cannot write" in line
    assert contents(tmp_path) == before


@posix_only
@pytest.mark.parametrize(("name", "status"), [("SIGKILL", -9), ("SIGTERM", 143), ("SIGINT", 130)])
def test_a_kill_in_mid_write_leaves_the_old_output(old, name, status):
    command = [sys.executable, "-m", "paralign", "convert", "-", "-o", old]
    with subprocess.Popen(
        command,
        bufsize=0,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        for _ in range(200):
            process.stdin.write(b"Hello.\tHola.\t0.9\n" * 10_000)
            if any(path.stat().st_size for path in old.parent.glob(".*.partial")):
                break
        else:
            pytest.fail("the output was never begun")
        process.send_signal(getattr(signal, name))
        assert process.communicate(timeout=60)[1] == b""
    assert process.returncode == status
    assert old.read_bytes() == b"old"
    if name != "SIGKILL":
        assert contents(old.parent) == {"out": b"old"}
