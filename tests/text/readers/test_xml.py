import pytest
from containers import zipped

from paralign import InputError, parse_document

FB2 = """<?xml version="1.0" encoding="windows-1251"?>
<FictionBook xmlns:l="http://www.w3.org/1999/xlink"><description><lang>ru</lang></description><body><section>
<title><p>Глава 1</p><p>Паром</p></title>
<p>В 1950<a l:href="#n1" type="note">[1]</a> году <emphasis>река</emphasis> замёрзла.</p>
<poem><stanza><v>Лёд и снег</v><v>И ветер.</v></stanza></poem></section></body>
<body name="notes"><section id="n1"><title><p>1</p></title><p>Зимой.</p></section></body>
<binary id="c">AAAA</binary></FictionBook>""".encode("cp1251")
TEI = """<TEI xml:lang="en"><teiHeader><title>No</title></teiHeader><text><body><div><head>One</head>
<p>The <choice><sic>bote</sic><corr>boat</corr></choice><note>A ferry.</note> came<pb/><fw>12</fw>
<del>never</del> la<lb break="no"/> te.
It&nbsp;sank.</p><div><head>Two</head><sp><speaker>Marta.</speaker><p>Who is it?</p></sp>
<lg><l>I saw the sea</l><l>and it saw me.</l></lg>
<s><w>We</w><w>left</w><pc>.</pc></s></div></div></body></text></TEI>"""


@pytest.mark.parametrize("content", [FB2, zipped({"a.fb2": FB2})], ids=["plain", "zipped"])
def test_fictionbook(content):
    document = parse_document(content)
    assert document.sentences == [
        "Глава 1 Паром",
        "В 1950 году река замёрзла.",
        "Лёд и снег И ветер.",
        "Зимой.",
    ]
    assert (document.format, document.headings, document.verse) == ("FB2", [(0, 1)], {2: (0, 11)})


def test_tei():
    document = parse_document(TEI)
    assert "|".join(document) == (
        "One|The boat came late.|It\xa0sank.|A ferry.|Two|Marta. Who is it?|I "
        "saw the sea and it saw me.|We left."
    )
    assert (document.format, document.language, document.headings) == ("TEI", "en", [(0, 1), (4, 2)])


def test_other_xml_is_read_by_its_text():
    text = "<book><name>The Ferry</name><r>It <x>came</x><fn>So.</fn> late.</r><r>Gone</r></book>"
    assert parse_document(text).sentences == ["The Ferry", "It came late.", "So.", "Gone"]


def test_markdown():
    text = (
        "---\ntitle: No\n---\n# The *Ferry* {#top}\n\nIn 1950[^a] "
        "it\n[froze](http://a.example). Use `a[^b]`.\n\n"
        "- One\n- Two\n\n| A | B |\n|---|---|\n| 1 | 2 |\n\n<!-- no -->\n\n[^a]: A note.\n"
    )
    document = parse_document(text, name="a.md")
    assert "|".join(document) == "The Ferry|In 1950 it froze.|Use a[^b].|One|Two|A|B|1|2|A note."
    assert document.headings == [(0, 1)]
    assert parse_document(text.replace("\n", "\r"), name="a.md").sentences == document.sentences
    assert parse_document(text, name="a.md", input="lines").sentences == text.splitlines()


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.fb2", "<FictionBook><body><p>Cut", "not valid XML"),
        ("a.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "declares XML entities"),
        ("a.xml", "<a>" * 2000, "nested deeper"),
        ("a", '<?xml version="1.0"?><tmx/>', "paralign convert"),
        ("a", '{"text": "One."}\n{"text": "Two."}\n', "JSON Lines"),
        ("a", '[\n  {"text": "One."}\n]', "JSON"),
        ("a", "\\documentclass{book}\n", "pandoc"),
        ("a", 'msgid "One"\nmsgstr "Uno"\n', "gettext"),
        ("a", "{1}{25}One.\n", "MicroDVD"),
        ("a.yml", "one: Uno\n", "YAML"),
        ("a.csv", "1,One\n2,Two\n3,Three\n", "a table"),
    ],
    ids=range(11),
)
def test_damaged_and_other_structured_files_are_refused_with_advice(name, text, cause):
    with pytest.raises(InputError, match=f"^{name}: .*{cause}"):
        parse_document(text, name=name)


@pytest.mark.parametrize(
    "line", ["[1] A note.", '["Yes," he said.]', "{a} is a set.", "<p>", "% of what?", "a --> b"]
)
def test_text_that_only_looks_structured_is_read(line):
    assert parse_document(f"{line}\nMore.\n").sentences == [line, "More."]
