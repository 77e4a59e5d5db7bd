import pytest
from containers import docx, paragraph, word_part

from paralign import parse_document


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def between(middle):
    return f"<w:p>{run('In 1950')}{middle}{run(' it froze.')}</w:p>"


def either(choice, fallback):
    branches = f"<mc:Choice>{choice}</mc:Choice><mc:Fallback>{fallback}</mc:Fallback>"
    return f"<w:r><mc:AlternateContent>{branches}</mc:AlternateContent></w:r>"


STYLES = (
    '<w:style w:styleId="Secret"><w:rPr><w:vanish/></w:rPr></w:style>'
    '<w:style w:styleId="Mine"><w:basedOn w:val="Secret"/></w:style>'
    '<w:style w:styleId="berschrift2"><w:name w:val="heading 2"/></w:style>'
)
INSIDE = {
    '<w:r><w:sym w:font="Symbol" w:char="F06D"/></w:r>': "μ",
    run("\uf0b1a", '<w:rFonts w:ascii="Symbol"/>'): "±α",
    either('<w16se:symEx w16se:char="2705"/>', "<w:t>✅</w:t>"): "✅",
    either("<w:unknown/>", "<w:t>x</w:t>"): "x",
    run("hidden", "<w:vanish/>"): "",
    run("hidden", '<w:rStyle w:val="Mine"/>'): "",
    run("s", '<w:rStyle w:val="Mine"/><w:vanish w:val="0"/>'): "s",
    run("s", "<w:rPrChange><w:rPr><w:vanish/></w:rPr></w:rPrChange>"): "s",
    '<w:r><w:footnoteReference w:customMarkFollows="1"/><w:t>*</w:t></w:r>': "",
    run("2", '<w:rStyle w:val="FootnoteReference"/>'): "",
    run("2", '<w:vertAlign w:val="superscript"/>'): "²",
}


def read(body):
    return parse_document(docx(body, more={"word/styles.xml": word_part(STYLES)}))


@pytest.mark.parametrize("middle", INSIDE, ids=range(len(INSIDE)))
def test_a_run_gives_what_word_shows(middle):
    assert read(between(middle)).sentences == [f"In 1950{INSIDE[middle]} it froze."]


@pytest.mark.parametrize(
    "properties", ["<w:rPr><w:del/></w:rPr>", "<w:rPr><w:vanish/></w:rPr>", '<w:framePr w:dropCap="drop"/>']
)
def test_a_paragraph_without_a_visible_end_runs_on(properties):
    assert read(f"<w:p><w:pPr>{properties}</w:pPr>{run('N')}</w:p>{paragraph('obody came.')}").sentences == [
        "Nobody came."
    ]


def test_headings_are_known_by_their_style():
    heading = f'<w:p><w:pPr><w:pStyle w:val="berschrift2"/></w:pPr>{run("Die Fähre")}</w:p>'
    assert read(paragraph("Eins.") + heading).headings == [(1, 2)]
