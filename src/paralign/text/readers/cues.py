"""The cues of SRT, WebVTT and ASS subtitles, as plain text with times.

SRT and WebVTT are parsed here, because pysubs2 lets the comments and cue names of WebVTT into the text.
"""

from __future__ import annotations

import re
import warnings
from html import unescape
from typing import NamedTuple

from paralign.errors import InputError
from paralign.text.draft import RUBY, Draft

_TIME = r"(?:(\d{1,4}):)?(\d{1,2}):(\d{1,2})(?:[,.:](\d{1,3}))?"
_TIMING = re.compile(rf"\s*{_TIME}\s*-{{1,2}}>\s*{_TIME}(?!\S)")
_READING = re.compile(r"<rt\b[^<>]*>[^<]*")
_VOICE = re.compile(r"<v[ .]")
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>|<[\d:.]+>|\{\\[^{}]*\}|\{[Yy]:[^{}]*\}")
_LINE_END = re.compile(r"\r\n|\r|\n")


class Cue(NamedTuple):
    start: float
    stop: float
    text: str
    voice: str = ""  # A change of voice starts a new sentence.


def read_cues(text: str, name: str, draft: Draft) -> list[Cue]:
    """The cues of a file in the draft's format, by their start."""
    cues = _ass_cues(text, name) if draft.format == "ASS" else _timed_cues(text, name, draft)
    if not cues and text.strip() and draft.format != "WebVTT":
        raise InputError(
            f"{name}: no subtitles were found in it; if it is plain text, give it the extension .txt"
        )
    return sorted(cues, key=lambda cue: cue.start)


def _timed_cues(text: str, name: str, draft: Draft) -> list[Cue]:
    is_srt = draft.format == "SRT"
    blocks: list[tuple[re.Match[str], list[str]]] = []
    in_cue = False
    for number, line in enumerate(_LINE_END.split(text), 1):
        if timing := _TIMING.match(line):
            # The number of this cue has been taken for text of the last, which only a blank line may prevent.
            if in_cue and blocks[-1][1] and blocks[-1][1][-1].strip("\ufeff \t").isdecimal():
                blocks[-1][1].pop()
            blocks.append((timing, []))
            in_cue = True
        elif "-->" in line and line.strip()[:1].isdigit() and ":" in line.partition("-->")[0]:
            raise InputError(f"{name}: line {number}: the times of this cue are damaged")
        elif not (line.strip() if is_srt else line):
            in_cue = in_cue and is_srt
        elif in_cue:
            blocks[-1][1].append(line)
    cues = []
    for timing, lines in blocks:
        payload, n_readings = _READING.subn("", "\n".join(lines))
        draft.leave_out(RUBY, n_readings)
        payload = _TAG.sub("", _VOICE.sub("\n- <v ", payload))
        payload = payload.replace("\\N", "\n") if is_srt else payload
        cues.append(
            Cue(_seconds(*timing.groups("0")[:4]), _seconds(*timing.groups("0")[4:]), unescape(payload))
        )
    return cues


def _seconds(hours: str, minutes: str, seconds: str, fraction: str) -> float:
    return 3600 * int(hours) + 60 * int(minutes) + int(seconds) + float(f"0.{fraction}")


def _ass_cues(text: str, name: str) -> list[Cue]:
    import pysubs2

    try:
        with warnings.catch_warnings():  # Its warnings are of fields that are not read, such as margins.
            warnings.simplefilter("ignore", RuntimeWarning)
            events = pysubs2.SSAFile.from_string(text, "ass" if "V4+" in text or "v4.00+" in text else "ssa")
        spoken = [event for event in events if not (event.is_comment or event.is_drawing)]
        cues = [Cue(event.start / 1000, event.end / 1000, event.plaintext, event.name) for event in spoken]
    except (
        pysubs2.exceptions.Pysubs2Error,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
    ):
        raise InputError(f"{name}: these ASS subtitles are damaged") from None
    # A line is often given once for each layer of its outline and shadow.
    return list(dict.fromkeys(cues))
