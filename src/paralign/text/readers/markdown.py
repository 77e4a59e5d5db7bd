"""Markdown, as CommonMark with tables and footnotes: the text of the page that it renders to."""

from __future__ import annotations

import re

from markdown_it import MarkdownIt

from paralign.text.draft import NOTE_MARKS, Draft
from paralign.text.limits import LIMITS
from paralign.text.readers.html import read_html
from paralign.text.streams import check_size

_FRONT_MATTER = re.compile(r"(---|\+\+\+)[ \t]*\n(?=[\w\"'-]+ ?[:=]).*?\n(?:\1|\.\.\.)[ \t]*(?:\n|\Z)", re.S)
_NOTE = re.compile(r"(?m)^ {0,3}\[\^([^\]\s]{1,60})\]:[ \t]*")
_NOTE_MARK = re.compile(r"\[\^([^\]\s]{1,60})\]")
_HEADING_ID = re.compile(r"\{[ ]*#[\w:.-]{1,200}[ ]*\}(?=</h[1-6]>)")
_CODE = re.compile(r"(<code[ >][^<]*</code>)")
_PARSER = MarkdownIt("commonmark", {"maxNesting": 100}).enable(["table", "strikethrough"])


def read_markdown(text: str, name: str) -> Draft:
    check_size(len(text), LIMITS.markup_bytes, name, "Markdown")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    front = _FRONT_MATTER.match(text)
    # A note becomes a paragraph where it stands. Its label would else make it the definition of a link.
    page = _PARSER.render(_NOTE.sub("\n", text[front.end() if front else 0 :]))
    pieces, n_marks = _CODE.split(_HEADING_ID.sub("", page)), 0
    for k in range(0, len(pieces), 2):
        pieces[k], n = _NOTE_MARK.subn("", pieces[k])
        n_marks += n
    draft = read_html("".join(pieces), name)
    draft.format, draft.markup = "Markdown", None
    draft.leave_out(NOTE_MARKS, n_marks)
    draft.leave_out("blocks of front matter", bool(front))
    return draft
