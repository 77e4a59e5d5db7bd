"""The marks that translation services and plug-ins leave in a page's HTML."""

from __future__ import annotations

import re

# A name, a string without which the page need not be parsed, and the elements that bear the mark.
# They are looked for in the markup alone, so that an article about a plug-in is not taken for its work.
_MARKS = (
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


def find_traces(markup: str) -> list[str]:
    """The names of the marks in a page."""
    lowered = markup.lower()
    suspects = [(name, selector) for name, trace, selector in _MARKS if trace in lowered]
    if not suspects:
        return []

    from selectolax.lexbor import LexborHTMLParser

    page = LexborHTMLParser(markup.encode("utf-8", "replace").decode())
    names = [name for name, selector in suspects if page.css_first(selector) is not None]
    if _COMMENT.search(markup):
        names.append("gtranslate")
    return list(dict.fromkeys(names))
