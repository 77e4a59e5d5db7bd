import pytest
from containers import epub
from hypothesis import given
from hypothesis import strategies as st
from selectolax.lexbor import LexborHTMLParser

from paralign import parse_document


def read(markup):
    return "|".join(parse_document(markup, format="HTML"))


CASES = {
    'In 1950<a epub:type="noteref" href="n#2"><sup>2</sup></a> it froze.': "In 1950 it froze.",
    'It froze.<sup><a href="#n1">[1]</a></sup> We left.<a href="#n2">2</a> So.': "It froze.|We left.|So.",
    "In 1950<sup>2</sup> it had 5 m<sup>2</sup> and 10<sup>-3</sup> g.": "In 1950 it had 5 m² and 10⁻³ g.",
    'See part <a href="#p3">3</a> or <a href="#r">[1]</a>, 2<sup>nd</sup>.': "See part 3 or [1], 2nd.",
    '<p><a href="#r">[1]</a> A note. <a href="#r">↩</a><h2>End<a href="#e">¶</a></h2>': "A note.|End",
    'The fisher<span class="pagenum">[Pg 12]</span>men went.': "The fishermen went.",
    '<p>It<span class="footnote">A note.</span> froze.<p>Next.': "It froze.|A note.|Next.",
    'A<span style="DISPLAY : none">x<span>y</span>z</span> b<a hidden>x</a><dialog>x</dialog> c.': "A b c.",
    "<dialog open>A</dialog><video><p>No.</video><p hidden>No.<p>B<li hidden>No.<li>C": "A|B|C",
    "<style>.a, i#b{display:none} .t{display:none} .t.on{display:block} @media "
    "print{.p{display:none}}</style>"
    '<p class="x a">No.<p class=t>Tab.<p class=p>Screen.<i id=b>No.</i>': "Tab.|Screen.",
    "<table><tr><td hidden>No<td><ruby>雨<rp>(<rt>あめ<rp>)</ruby>だ</table>": "雨だ",
    "&copy 1 &notit; &#x41;&#150;&#0; &nosuch; a < b &NotEqualTilde;": "© 1 ¬it; A–\ufffd &nosuch; a < b ≂̸",
}


@pytest.mark.parametrize("markup", CASES, ids=range(len(CASES)))
def test_only_the_text_of_sentences_is_read(markup):
    assert read(markup) == CASES[markup]


PIECES = (
    "<p>|</p>|<div>|</div>|<b>|</b>|<span "
    "a='>'>|</span>|<li>|<ul>|</ul>|<br>|<!-- <p> -->|<!-->|<?x>|&amp;|&lt|&#x3b1;"
    '|&| < |one| |two\n|é|<script>a</b>c</script>|<STYLE>p{}</style >|<a href=x/y>|</a>|<img alt="a>b">|</>'
)


@given(st.lists(st.sampled_from(PIECES.split("|")), max_size=25))
def test_the_characters_are_those_of_a_full_html_parser(pieces):
    markup = "<body>" + "".join(pieces)
    tree = LexborHTMLParser(markup)
    tree.strip_tags(["script", "style"])
    assert "".join(parse_document(markup, format="HTML").text.split()) == "".join(tree.body.text().split())


def test_the_structure_of_a_page_is_kept():
    document = parse_document(
        '<html lang="de-AT"><link rel=alternate hreflang=en href="/en?a&amp;b"><nav>Home</nav><main><header>'
        "<h1>Title</h1></header><p>One. Two.<h3>Part</h3>"
        '<div class="stanza"><p>I saw the sea<p>and it saw me.</div>'
        "</main><footer>Contact</footer>"
    )
    assert document.sentences == [
        "Home",
        "Title",
        "One.",
        "Two.",
        "Part",
        "I saw the sea and it saw me.",
        "Contact",
    ]
    assert (document.headings, document.menus) == ([(1, 1), (4, 3)], [range(1), range(6, 7)])
    assert (document.language, document.alternates) == ("de-AT", [("en", "/en?a&b")])
    assert document.verse == {5: (0, 14)}


@pytest.mark.parametrize(
    ("head", "encoding"),
    [
        ('<!-- <meta charset="iso-8859-1"> --><meta charset="windows-1251">', "cp1251"),
        ('<meta charset="x-mac-cyrillic">', "mac-cyrillic"),
        (
            '<?xml version="1.0" encoding="iso-8859-1"?><html><meta content="text/html; charset=koi8-r">',
            "koi8-r",
        ),
    ],
)
def test_the_encoding_is_the_one_that_a_browser_takes(head, encoding):
    assert read(f"{head}<p>Часы".encode(encoding)) == "Часы"


def test_the_names_of_encodings_mean_what_they_do_to_a_browser():
    assert parse_document(b"\x93a\xf1o\x94\x81", encoding="iso-8859-1").text == "“año”\x81"
    assert parse_document("“นา”".encode("cp874"), encoding="windows-874").text == "“นา”"
    assert parse_document(b"<html><meta charset=cp1252>\xe4\xe0", declared_encoding="cp1251").text == "да"


def test_an_epub_is_read_as_xhtml():
    switch = "<epub:case><p>Case.</p></epub:case><epub:default><p>Default.</p></epub:default>"
    chapters = {
        "a": f"<h1>One</h1><p>Before <![CDATA[a < b]]> after.</p><epub:switch>{switch}</epub:switch>"
        + "<div>Line.<o:p/></div>" * 1100,
        "b": '<section epub:type="colophon"><p>Set in 2020.</p></section>',
    }
    document = parse_document(epub(chapters))
    assert document[:4] == ["One", "Before a < b after.", "Default.", "Line."]
    assert (document.headings, document.asides) == ([(0, 1)], [range(1103, 1104)])


def test_names_in_a_zip_file_are_utf8_without_its_flag():
    book = epub(
        {"capXXtulo": "<p>Hola.</p>"},
        more={"OPS/book.opf": '<p><item id="a" href="capítulo"/><itemref idref="a"/></p>'},
    )
    assert parse_document(book.replace(b"capXXtulo", "capítulo".encode())).sentences == ["Hola."]
