"""The traces that translation services and plug-ins leave in a page's HTML."""

from __future__ import annotations

import re
from collections.abc import Sequence

# Each trace has a name, a string without which the page need not be parsed, and the elements that bear it.
# They are looked for in the markup alone, so that an article about a plug-in is not taken for its work.
_TRACES = (
    ("machine-translated-from", "machine-translated-from", '[rel*="machine-translated-from" i]'),
    ("x-mtfrom", "-x-mtfrom-", '[lang*="-x-mtfrom-" i]'),
    ("x-translated-by", "x-translated-by", 'meta[http-equiv="x-translated-by" i]'),
    ("google-translate", "translated-ltr", "html.translated-ltr"),
    ("google-translate", "translated-rtl", "html.translated-rtl"),
    ("google-translate", "google-src-text", ".google-src-text"),
    ("microsoft-translator", "_msttexthash", "[_msttexthash]"),
    (
        "gtranslate",
        "gtranslate",
        '[id^="gtranslate" i], [class*="gtranslate" i], script[src*="gtranslate" i], '
        'link[href*="gtranslate" i], meta[content*="gtranslate" i][name="generator" i]',
    ),
    ("transposh", "translation-stats", 'meta[name="translation-stats" i]'),
    ("weglot", "weglot", 'script[src*="weglot" i], link[href*="weglot" i]'),
)
_COMMENT = re.compile(r"<!--[^<>]{0,200}\bgtranslate\b", re.IGNORECASE)
_DELIVERED = re.compile(r"<!--\s*delivered by gtranslate\b", re.IGNORECASE)
# These plug-ins put their language switcher on the original page too.
_SWITCHERS = ("gtranslate", "weglot")


def find_traces(markup: str) -> list[str]:
    """The names of the traces in a page."""
    lowered = markup.lower()
    suspects = [(name, selector) for name, sign, selector in _TRACES if sign in lowered]
    if not suspects:
        return []

    from selectolax.lexbor import LexborHTMLParser

    page = LexborHTMLParser(markup.encode("utf-8", "replace").decode())
    names = [name for name, selector in suspects if page.css_first(selector) is not None]
    if _COMMENT.search(markup):
        names.append("gtranslate")
    if _DELIVERED.search(markup):
        names.append("delivered-by-gtranslate")
    return list(dict.fromkeys(names))


def telling_traces(pages: Sequence[Sequence[str]]) -> tuple[str, ...]:
    """Of the traces in each page of a pair, those which show that one of them was translated by machine.

    A plug-in's output keeps the switcher of its original. So a switcher on one page alone shows that the
    other was made in some other way.
    """
    names = dict.fromkeys(name for page in pages for name in page)
    return tuple(name for name in names if name not in _SWITCHERS or all(name in page for page in pages))
