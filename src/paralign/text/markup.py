"""HTML to text, with a blank line between blocks."""

from __future__ import annotations

import re
from collections import Counter

from selectolax.lexbor import LexborHTMLParser, LexborNode

from paralign.errors import InputError
from paralign.text.decoding import decode
from paralign.text.limits import LIMITS
from paralign.text.streams import check_size


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


_BLOCKS = _names(
    "address article aside blockquote button caption center dd details dialog dir div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol optgroup "
    "option p pre section select summary table tbody td textarea tfoot th thead tr ul"
)
_UNSEEN = _names("head iframe noembed noframes noscript rp rt script style svg template title annotation")
_VOID = _names("area base br col embed frame hr img input link meta param source track wbr")
_END_OPTIONAL = _names("body colgroup dd dt head html li option p rp rt tbody td tfoot th thead tr")

_DECLARATION = re.compile(
    rb"""<(?:meta\s[^<>]{0,200}?charset|\?xml\s[^<>]{0,200}?encoding)\s*=\s*["']?([\w.:-]{1,40})""", re.I
)
# The parser copies an unclosed formatting element into every later block, which can take any amount of
# memory. These elements say nothing about the text, so they are turned into one that is always empty.
_FORMATTING = re.compile(r"<(/?)(?:a|b|big|code|em|font|i|nobr|s|small|strike|strong|tt|u)(?=[\s/>])", re.I)
# XHTML closes any element this way, and an HTML parser would leave it open.
_SELF_CLOSED = re.compile(
    r"<(?!br\b)([a-z][a-z0-9]*+)((?:\s[^<>]*+)?)(?<=/)>|<(?!br\b)([a-z][a-z0-9]*+)/>", re.I
)
_RAW_OR_TAG = re.compile(
    r"""<!--.*?(?:-->|\Z)|<(script|style)(?=[\s>]).*?(?:</\1|\Z)"""
    r"""|<(/?)([a-z][^\s/>]*+)((?:[^>=]++|=\s*+"[^"]*+"?|=\s*+'[^']*+'?|=)*+)""",
    re.I | re.S,
)
_QUOTED = re.compile(r"""=\s*+(?:"[^"]*+"|'[^']*+')""")
_SPACES = re.compile(r"[ \t\n\r\f]+")
_WRAPPED_IDEOGRAPHS = re.compile(r"(?<=[\u3001-\u9fff\uff01-\uff9f])[ \t\r]*+\n\s*+(?=[\u3001-\u9fff])")


def decode_markup(content: bytes, name: str, encoding: str | None) -> tuple[str, list[str]]:
    """As `decoding.decode`, heeding the encoding that the markup declares."""
    check_size(len(content), LIMITS.markup_bytes, name, "HTML")
    declaration = _DECLARATION.search(content, 0, 8192)
    return decode(content, name, encoding, declaration[1].decode() if declaration else None)


def too_deep(name: str) -> InputError:
    """The refusal of markup that is nested past the limit."""
    return InputError(f"{name}: its markup is nested deeper than the limit of {LIMITS.nesting:,}")


def html_text(markup: str, name: str) -> str:
    """The text that a browser would show for the file `name`. Nothing is fetched or run."""
    if markup.count("<") > LIMITS.n_tags:
        raise InputError(f"{name}: over the limit of {LIMITS.n_tags:,} tags for HTML; cut it into parts")
    markup = _FORMATTING.sub(r"<\1wbr", markup)
    if "/>" in markup:
        markup = _SELF_CLOSED.sub(r"<\1\3\2></\1\3>", markup)
    _check_tags(markup, name)
    body = LexborHTMLParser(markup).body
    blocks = _Blocks()
    path: list[LexborNode] = []
    node = body.first_child if body else None
    while node is not None or path:
        if node is None:
            node = path.pop()
            blocks.cross(node.tag, -1)
        elif node.is_text_node:
            blocks.add(node.text_content or "")
        elif node.is_element_node and node.tag not in _UNSEEN and "hidden" not in node.attrs:
            if len(path) >= LIMITS.nesting:
                raise too_deep(name)
            blocks.cross(node.tag, 1)
            path.append(node)
            node = node.first_child
            continue
        node = node.next
    blocks.cross("p", -1)
    return "\n\n".join(blocks.done)


class _Blocks:
    """Gathers text, with white space collapsed except in ``<pre>``."""

    def __init__(self) -> None:
        self.done: list[str] = []
        self._parts: list[str] = []
        self._n_open_pre = 0

    def add(self, text: str) -> None:
        if not self._n_open_pre:
            text = _SPACES.sub(" ", text if text.isascii() else _WRAPPED_IDEOGRAPHS.sub("", text))
        self._parts.append(text)

    def cross(self, tag: str | None, step: int) -> None:
        """Enters an element if `step` is 1, and leaves it if -1."""
        if tag == "br" and step == 1:
            self._parts.append("\n")
        elif tag in _BLOCKS:
            self._n_open_pre += step * (tag == "pre")
            lines = "".join(self._parts).split("\n")
            if block := "\n".join([_SPACES.sub(" ", line).strip() for line in lines]).strip():
                self.done.append(block)
            self._parts.clear()


def _check_tags(markup: str, name: str) -> None:
    """Applies the limits before parsing, which takes time quadratic in depth and in attributes."""
    stack: list[str] = []
    n_open: Counter[str] = Counter()
    for match in _RAW_OR_TAG.finditer(markup):
        _, closing, tag, attributes = match.groups("")
        if len(attributes) > LIMITS.n_attributes:
            n_attributes = len(
                _QUOTED.sub(" ", attributes).replace("/", " ").split(None, LIMITS.n_attributes)
            )
            if n_attributes > LIMITS.n_attributes:
                raise InputError(f"{name}: a tag is over the limit of {LIMITS.n_attributes:,} attributes")
        tag = tag.lower()
        if not tag or tag in _VOID or tag in _END_OPTIONAL:
            # The end of a paragraph, item or cell also ends the spans that were left open in it.
            while tag in _BLOCKS and tag not in _VOID and stack and stack[-1] == "span":
                n_open[stack.pop()] -= 1
        elif not closing:
            stack.append(tag)
            n_open[tag] += 1
            if len(stack) > LIMITS.nesting:
                raise too_deep(name)
        elif n_open[tag] and (tag in _BLOCKS or stack[-1] not in _BLOCKS):
            while (top := stack.pop()) != tag:
                n_open[top] -= 1
            n_open[tag] -= 1
