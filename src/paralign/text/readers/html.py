"""HTML and XHTML: the text that a browser shows, with a blank line between blocks.

Nothing is fetched or run.
"""

from __future__ import annotations

import re
from functools import lru_cache
from html import unescape

from paralign._core import text as kernel
from paralign.errors import InputError
from paralign.text.decoding import decode
from paralign.text.draft import HIDDEN, NOTE_MARKS, PAGE_LINES, RUBY, Draft
from paralign.text.limits import LIMITS, too_deep
from paralign.text.readers.html_names import DIALECT
from paralign.text.streams import check_size

_HEAD = 8192  # A page declares its encoding within this many bytes.
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.S)
_META = re.compile(rb"""<meta\s[^<>]{0,200}?charset\s*=\s*["']?\s*([\w.:-]{1,40})""", re.I)
_PROLOG = re.compile(rb"""<\?xml\s[^<>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})""")
_ATTRIBUTE = re.compile(r"""(?<![\w:-])([\w:-]++)\s*+=\s*+(?:"([^"]*)"|'([^']*)'|([^\s>]+))""")

_STYLE = re.compile(r"<(?:style|STYLE)[^<>]*>([^<]*+(?:<(?!/|style|STYLE)[^<]*+)*+)")
_CSS_NOISE = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->|<!\[CDATA\[|\]\]>", re.S)
_CSS_PIECE = re.compile(r"([^{}]*+)([{}]|\Z)")
_HIDES = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden")
_SHOWS = re.compile(r"display\s*+:\s*+(?!none)|visibility\s*:\s*visible")
_RAISES = re.compile(r"vertical-align\s*:\s*super")
_SIMPLE_SELECTOR = re.compile(r"[a-z0-9]*([.#][\w-]+)")
_NAME = re.compile(r"[.#][\w-]+")


def decode_html(
    content: bytes, name: str, encoding: str | None, declared: str | None = None, *, xhtml: bool = False
) -> tuple[str, list[str]]:
    """As `decoding.decode`, heeding the encoding that the page declares. That of its server is `declared`."""
    check_size(len(content), LIMITS.markup_bytes, name, "XML" if xhtml else "HTML")
    if declared is None and not content.isascii():
        head = _COMMENT.sub(b"", content[:_HEAD])
        meta, prolog = _META.search(head), _PROLOG.search(head)
        if declaration := (prolog or meta) if xhtml else (meta or prolog):
            declared = declaration[1].decode()
    return decode(content, name, encoding, declared)


def read_html(markup: str, name: str, *, xhtml: bool = False, style_sheet: str = "") -> Draft:
    """The text of the page `name`. `style_sheet` is the CSS that applies to it besides its own."""
    check_size(len(markup), LIMITS.markup_bytes, name, "HTML")
    if len(markup) > LIMITS.n_tags and markup.count("<") > LIMITS.n_tags:
        raise InputError(f"{name}: over the limit of {LIMITS.n_tags:,} tags for HTML; cut it into parts")
    selectors = _selectors("\n".join([style_sheet, *_styles(markup)]))
    drawn = kernel.html_text(markup, DIALECT, selectors, xhtml or markup.startswith("<?xml"), LIMITS.nesting)
    if drawn is None:
        raise too_deep(name)
    text, regions, tags, counts = drawn
    draft = Draft("HTML", text)
    draft.markup = markup
    for what, n in zip((HIDDEN, RUBY, NOTE_MARKS, PAGE_LINES), counts, strict=True):
        draft.leave_out(what, n)
    for traits, start, stop in zip(regions[::3], regions[1::3], regions[2::3], strict=True):
        if level := traits >> kernel.LEVEL_SHIFT:
            draft.headings.append((start, level))
        for trait, stretches in (
            (kernel.VERSE, draft.verse),
            (kernel.ASIDE, draft.asides),
            (kernel.MENU, draft.menus),
        ):
            if traits & trait:
                stretches.append((start, stop))
    for start, stop in zip(tags[::2], tags[1::2], strict=True):
        _note_languages(markup[start:stop], draft)
    return draft


def _styles(markup: str) -> list[str]:
    """The page's own style sheets.

    They mostly stand near its start, so the slower search ends with the last.
    """
    stop = max(markup.rfind("</style"), markup.rfind("</STYLE"))
    return _STYLE.findall(markup, 0, stop) if stop > 0 else []


def _note_languages(tag: str, draft: Draft) -> None:
    attributes = {
        name.lower(): unescape("".join(values)).strip() for name, *values in _ATTRIBUTE.findall(tag)
    }
    if "hreflang" in attributes and "href" in attributes:
        draft.alternates.append((attributes["hreflang"], attributes["href"]))
    elif attributes.get("http-equiv", "").lower() == "content-language":
        draft.language = draft.language or attributes.get("content") or None
    else:
        draft.language = draft.language or attributes.get("lang") or attributes.get("xml:lang") or None


@lru_cache(maxsize=8)
def _selectors(css: str) -> kernel.Names:
    """The simple selectors that hide or raise text.

    What any rule shows again, such as a tab, is not hidden.
    """
    traits: dict[str, int] = {}
    shown: set[str] = set()
    if _HIDES.search(css) or _RAISES.search(css):
        preludes = []
        for piece, brace in _CSS_PIECE.findall(_CSS_NOISE.sub("", css)):
            if brace == "{":
                preludes.append(piece.rpartition(";")[2])
            elif preludes:
                prelude = preludes.pop()
                if _SHOWS.search(piece):
                    shown.update(_NAME.findall(prelude))
                trait = (
                    kernel.HIDDEN if _HIDES.search(piece) else kernel.RAISED if _RAISES.search(piece) else 0
                )
                # A rule inside another, such as @media print, does not always apply.
                if trait and not preludes:
                    traits.update(dict.fromkeys(map(str.strip, prelude.split(",")), trait))
    simple = {selector: _SIMPLE_SELECTOR.fullmatch(selector) for selector in traits}
    return kernel.Names(
        {key: traits[key] for key, match in simple.items() if match and match[1] not in shown}
    )
