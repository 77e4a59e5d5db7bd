"""What holds for every command."""

import io
import os
import subprocess
import sys

import pytest

from paralign import __version__
from paralign.cli import COMMANDS, main, terminal

PARALIGN = [sys.executable, "-m", "paralign"]


class Screen(io.StringIO):
    def isatty(self):
        return True


def test_help_lists_every_command(capsys):
    assert main(["--help"]) == 0
    shown = capsys.readouterr().out
    assert all(f"\n  {name} " in shown for name in COMMANDS)
    assert main([]) == 2
    assert capsys.readouterr() == ("", shown)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_help_with_an_example(capsys, name):
    assert main([name, "--help"]) == 0
    assert f"  paralign {name} " in capsys.readouterr().out


def test_the_version_is_printed(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"paralign {__version__}\n"


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        (["aling"], "did you mean 'align'?"),
        (["align", "a"], "required: TARGET"),
        (["align", "a", "b", "--nonsense"], "--nonsense"),
        (["align", "a", "b", "--threads", "0"], "'0' is not a whole number from 1"),
        (["align", "a", "b", "--min-score", "90"], "'90' is not a number from 0 to 1"),
        (["align", "a", "b", "--min-score", "nan"], "'nan' is not a number from 0 to 1"),
        (["align", "a", "b", "--encoding", "utf-8,klingon"], "'klingon' is not a known encoding"),
        (["align", "a", "b", "--encoding", "base64"], "'base64' is not a known encoding"),
    ],
)
def test_a_mistake_in_the_command_line_gets_one_line_and_status_2(capsys, argv, message):
    assert main(argv) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_a_message_is_one_inert_line(capsys):
    terminal.complain("a\nb\x1b[2J.txt: é")
    assert capsys.readouterr().err == "paralign: a\\nb\\x1b[2J.txt: é\n"


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [(KeyboardInterrupt, 130, ""), (MemoryError, 1, "paralign: out of memory\n")],
)
def test_expected_failures_show_no_traceback(capsys, failure, status, message):
    def command():
        raise failure

    assert terminal.exit_status(command) == status
    assert capsys.readouterr().err == message


@pytest.mark.parametrize(
    ("stream", "quiet", "delay", "is_shown"),
    [
        (Screen, False, 0, True),
        (Screen, True, 0, False),
        (Screen, False, 60, False),
        (io.StringIO, False, 0, False),
    ],
)
def test_progress_shows_only_for_long_work_on_a_terminal(monkeypatch, stream, quiet, delay, is_shown):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(terminal.Progress, "DELAY", delay)
    with terminal.Progress("aligning", quiet=quiet) as progress:
        progress(0.5)
    shown = sys.stderr.getvalue()
    assert "aligning  50%" in shown if is_shown else shown == ""


def test_a_closed_pipe_is_no_error(tmp_path):
    (tmp_path / "long").write_text("".join(f"{k} {k}\n" for k in range(30_000)))
    command = [*PARALIGN, "convert", tmp_path / "long", "--format", "beads"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"[0]:[0]\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_standard_output_is_an_error(examples):
    with open("/dev/full", "wb") as full:
        command = [*PARALIGN, "convert", examples / "story.gold", "--format", "beads"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1
    assert result.stderr == "paralign: standard output: cannot write: No space left on device\n"


def test_output_is_utf8_whatever_the_locale(tmp_path):
    (tmp_path / "a").write_bytes("钟\tчасы\t0.900\n".encode())
    (tmp_path / "b").write_bytes("钟".encode())
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": "latin-1"}
    good, bad = (
        subprocess.run([*PARALIGN, "convert", tmp_path / name], capture_output=True, env=os.environ | locale)
        for name in "ab"
    )
    assert good.stdout == (tmp_path / "a").read_bytes()
    assert "'钟'".encode() in bad.stderr
