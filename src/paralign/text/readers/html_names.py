"""What the tags, attributes and classes of HTML mean for its text.

`_core/text/html_names.pxi` has the traits.
"""

from __future__ import annotations

from html.entities import html5

from paralign._core import text as kernel

_TAGS = {
    kernel.BLOCK: (
        "address article aside blockquote button caption center dd details dialog dir div dl dt fieldset "
        "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr "
        "legend li main menu nav ol optgroup "
        "option p pre search section select summary table tbody td textarea tfoot th thead tr ul"
    ),
    kernel.VOID: "area base br col embed frame hr img input link meta param source track wbr",
    kernel.RAW: "iframe noembed noframes noscript script style title",
    kernel.UNSEEN: (
        "annotation annotation-xml audio canvas datalist epub:case m:annotation "
        "m:annotation-xml rp svg svg:svg "
        "template video"
    ),
    kernel.RUBY: "rt rtc",
    kernel.RAISED: "sup",
    kernel.BREAK: "br",
    kernel.PREFORMATTED: "pre",
    kernel.MENU: "aside footer nav",
    kernel.BANNER: "header",
    kernel.MAIN: "article main",
    kernel.CELL: "caption table tbody td tfoot th thead tr",
    kernel.TABLE: "table",
    kernel.LOOSE: "address div p ruby",  # With a trait, <ruby> is kept track of, and its end ends a reading.
    kernel.CLOSED: "dialog",
    kernel.REPORTED: "body head html",
    kernel.PARAGRAPHS << kernel.FAMILY_SHIFT: "p",
    kernel.ITEMS << kernel.FAMILY_SHIFT: "dd dt li option",
    kernel.CELLS << kernel.FAMILY_SHIFT: "caption td th",
    kernel.ROWS << kernel.FAMILY_SHIFT: "tr",
    kernel.ANCHORS << kernel.FAMILY_SHIFT: "a",
    kernel.READINGS << kernel.FAMILY_SHIFT: "rb rp rt",
    **{level << kernel.LEVEL_SHIFT: f"h{level}" for level in range(1, 7)},
}
_ATTRIBUTES = {kernel.HIDDEN: "hidden", kernel.OPENED: "open", kernel.REPORTED: "hreflang http-equiv"}
_VALUES = {
    kernel.NAMES_VALUE: "class epub:type role",
    kernel.ADDRESS_VALUE: "href",
    kernel.STYLE_VALUE: "style",
    kernel.ID_VALUE: "id",
}
# These are the types of EPUB, the roles of ARIA, and the classes of Project Gutenberg, Wikipedia and common
# themes.
_CLASSES = {
    kernel.NOTE_REFERENCE: (
        "backlink doc-backlink doc-noteref fnanchor footnote-back footnote-backref footnote-ref "
        "footnote-reference mw-cite-backlink MsoEndnoteReference MsoFootnoteReference noteref"
    ),
    kernel.PAGE_NUMBER: "doc-pagebreak linenum page-number pagebreak pageno pagenum x-ebookmaker-pageno",
    kernel.HIDDEN: "mw-editsection screen-reader-text sr-only visually-hidden",
    kernel.NOTE: "doc-footnote footnote marginnote sidenote",
    kernel.STANZA: "linegroup stanza",
    kernel.VERSE: "linegroup poem poetry stanza z3998:poem z3998:song z3998:verse",
    kernel.ASIDE: "colophon copyright-page doc-colophon doc-pagelist imprint page-list pg-boilerplate",
    kernel.MENU: "banner complementary contentinfo navigation search",
}


def _by_name(lists: dict[int, str]) -> dict[str, int]:
    traits: dict[str, int] = {}
    for trait, names in lists.items():
        for name in names.split():
            traits[name] = traits.get(name, 0) | trait
    return traits


DIALECT = kernel.Dialect(
    _by_name(_TAGS),
    _by_name(_ATTRIBUTES),
    _by_name(_VALUES),
    _by_name(_CLASSES),
    html5,
    "".join([bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)]),
)
