"""Subtitles: what is spoken, with sentences put together across cues."""

from __future__ import annotations

import re

from paralign.text.draft import Draft
from paralign.text.limits import LIMITS
from paralign.text.readers.cues import Cue, read_cues
from paralign.text.splitter import TITLES
from paralign.text.streams import check_size

_MAX_PAUSE = 3.0  # No sentence goes on after a pause of more seconds than this,
_MAX_MARKED_PAUSE = 8.0  # or than this after a comma or an ellipsis.
_PUNCTUATED = 0.2  # Where this share of the cues end with a full stop, one without a mark goes on.
_MAX_CUES = 8  # A sentence is put together from at most this many cues.

_SOUND = re.compile(
    r"\[[^\[\]]{0,200}\]|\([^()]{0,200}\)|（[^（）]{0,200}）|［[^［］]{0,200}］|【[^【】]{0,200}】|(?m:^\*[^*]{1,200}\*$)"
)
_MUSIC = re.compile(r"[♪♫♬]+|(?m:^# | #$)")
_TURN = re.compile(r"(?m)^[ \t]*(?:>>+|[-‐–—―－](?!-|\d))[ \t]*|(?<=[.!?…]) [-–] ?(?=[^\W\d])")
_LABEL = re.compile(r"(?m)^([^\W\d_][\w .'#-]{1,24}):(?:\s+|$)")
_FINISHED = re.compile(r"[.!?…。！？؟।۔։።][\"'”’»」』)]*$")
_FULL_STOP = re.compile(r"(?<!\.)[.。।۔։።]$")
_PAUSED = (",", ";", ":", "，", "、", "،")
_ELLIPSES = ("...", "…", "--", "—")
_UNSPACED = re.compile("[\u3000-\u30ff\u3400-\u9fff\uff01-\uff9f]")
_INNER_WORD = re.compile(r"(?<=[\w,] )\w+")


def read_subtitles(text: str, name: str, format: str, *, by_cue: bool = False) -> Draft:
    """With `by_cue`, each cue is one paragraph.

    Else a paragraph ends where a cue or a turn ends a sentence.
    """
    check_size(len(text), LIMITS.markup_bytes, name, "subtitles")
    draft = Draft(format)
    draft.cues = []
    cues = read_cues(text, name, draft)
    has_case = sum(cue.text.isupper() for cue in cues) < len(cues) / 2
    turns = [turn for cue in cues for turn in _turns(cue, draft, by_cue, has_case)]
    is_punctuated = sum(bool(_FULL_STOP.search(turn.text)) for turn, _ in turns) >= _PUNCTUATED * len(turns)
    inner_words = {word for turn, _ in turns for word in _INNER_WORD.findall(turn.text)}
    last, n_joined = None, 0
    for turn, is_new in turns:
        gap = "\n\n"
        if last and not is_new and n_joined < _MAX_CUES and _goes_on(last, turn, is_punctuated, inner_words):
            gap = "" if _UNSPACED.match(last.text[-1]) or _UNSPACED.match(turn.text) else " "
        n_joined = 1 if gap == "\n\n" else n_joined + 1
        start = draft.append(turn.text, gap)
        draft.cues.append((start, draft.size, turn.start, turn.stop))
        last = turn
    return draft


def _turns(cue: Cue, draft: Draft, by_cue: bool, has_case: bool) -> list[tuple[Cue, bool]]:
    """What each speaker says in the cue, with a share of its time, and whether it is marked as a new turn."""
    text, n_sounds = _SOUND.subn("", cue.text)
    draft.leave_out("sound descriptions", n_sounds)
    spoken = []
    for k, part in enumerate(_TURN.split(_MUSIC.sub("", text))):
        part, is_new = part.strip().removeprefix(":").strip(), k > 0
        if has_case and (label := _LABEL.match(part)) and label[1].isupper():
            part, is_new = part[label.end() :], True
            draft.leave_out("speakers' names")
        # In Chinese and Japanese subtitles a space stands for a comma, and so does a line break.
        if any(map(str.isalnum, part)):
            spoken.append((" ".join(part.split()), is_new))
    if by_cue and spoken:
        spoken = [(" ".join([part for part, _ in spoken]), True)]
    pace = max(cue.stop - cue.start, 0) / max(sum(len(part) for part, _ in spoken), 1)
    turns, start = [], cue.start
    for part, is_new in spoken:
        turns.append((Cue(start, start + pace * len(part), part, cue.voice), is_new))
        start += pace * len(part)
    return turns


def _goes_on(last: Cue, turn: Cue, is_punctuated: bool, inner_words: set[str]) -> bool:
    pause, first = turn.start - last.stop, turn.text.lstrip("\"'“‘«¿¡")[:1]
    if last.voice != turn.voice or pause > _MAX_MARKED_PAUSE:
        return False
    if last.text.endswith(_ELLIPSES):
        return turn.text.startswith(_ELLIPSES) or (first.islower() and pause <= _MAX_PAUSE)
    if last.text.endswith(_PAUSED):
        return True
    if pause > _MAX_PAUSE:
        return False
    if _FINISHED.search(last.text):
        word = last.text.split()[-1]
        return word.istitle() and word.lower().removesuffix(".") in TITLES.split()
    if first.isupper() and not turn.text.isupper():
        word = re.split(r"\W", turn.text)[0]
        return is_punctuated and word in inner_words
    return is_punctuated or (first.islower() and not last.text.islower())
