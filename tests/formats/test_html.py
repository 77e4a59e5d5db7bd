import io
import json

import pytest
from sample_beads import ALIGNMENT, SOURCE, TARGET, from_shapes, links
from selectolax.lexbor import LexborHTMLParser

from paralign import Alignment
from paralign.formats import html, page
from paralign.formats.writing import write_alignment
from paralign.text.document import Document

MARKUP = '</td><script>document.title="x"</script><img src="a.png"> &amp;'


def report(alignment=ALIGNMENT, source=SOURCE, target=TARGET, **options):
    stream = io.BytesIO()
    write_alignment(alignment, source, target, stream, format="html", **options)
    return LexborHTMLParser(stream.getvalue().decode())


def listed(tree, name):
    return [(link.attributes["href"], link.css_first("span").text()) for link in tree.css(f"#{name} a")]


def test_rows_show_both_texts_and_are_shaded_by_probability():
    rows = report().css(".block tr")
    assert [cell.text() for cell in rows[0].css("td")] == ["1–2", "One. Two.", "1", "Uno y dos.", "0.98"]
    assert [row.attributes.get("class") for row in rows] == [None, None, "alone", "unsure"]


def test_doubtful_regions_are_listed_worst_first():
    scores = [1, 0.6, 1, 1, 1, 1, 0.3, 1, 0.4, 1]
    tree = report(from_shapes([(1, 1)] * 10, scores), ["a"] * 10, ["b"] * 10)
    assert listed(tree, "doubts") == [("#b6", "source 7–9"), ("#b1", "source 2")]


def test_the_map_has_the_path_its_anchors_and_untranslated_stretches():
    alignment = Alignment([0, 1, 1, 1, 2], [0, 1, 2, 3, 4], [1] * 4, anchors=[(0, 0)])
    tree = report(alignment, ["a"] * 2, ["b"] * 4)
    drawn = {path.attributes["class"]: path.attributes["d"] for path in tree.css(".map path")}
    assert drawn == {
        "path": "M0 0L500 250L500 500L500 750L1000 1000",
        "gaps": "M500 250L500 500L500 750",
        "anchors": "M250 125h0",
    }
    assert listed(tree, "gaps") == [("#b1", "target 2–3")]


@pytest.mark.parametrize("options", [{}, {"min_score": 0.5}, {"one_to_one": True}])
def test_every_link_leads_to_a_row_and_nothing_is_loaded(options):
    tree = report(source=["", "", *SOURCE[2:]], target=["", *TARGET[1:]], **options)
    rows = {f"#{row.id}" for row in tree.css(".block tr")}
    assert {link.attributes["href"] for link in tree.css("body [href]")} <= rows
    assert not tree.css("[src]")
    assert "url(" not in tree.css_first("style").text()


def test_links_that_cross_are_shown():
    tree = report(links(((0,), (1,), 0.5), ((1, 3), (0,), 0.5)))
    assert [row.css_first("td").text() for row in tree.css(".block tr")] == ["1", "2, 4"]


def test_markup_in_sentences_names_and_notes_stays_text():
    source = Document(MARKUP, [MARKUP])
    source.name = '<img src="a">.txt'
    tree = report(Alignment([0, 1], [0, 1], [1], notes=[MARKUP], signature=MARKUP), source, ["x"])
    assert not tree.css("img")
    assert len(tree.css("script")) == 2
    assert json.loads(tree.css_first("#data").text())["packed"][0][0][0]["text"] == MARKUP
    assert tree.css(".block td")[1].text() == tree.css_first(".remark").text() == MARKUP
    assert not LexborHTMLParser(page.table([MARKUP], [[MARKUP]]) + page.figures([(MARKUP, MARKUP)])).css(
        "img"
    )


def test_moved_text_and_the_place_that_it_left_link_to_each_other():
    beads = links(*(((i,), (j,), 1) for i, j in enumerate([0, 4, 5, 1, 2, 3, 6])))
    rows = report(beads, list("abcdefg"), list("tuvwxyz")).css(".block tr")
    assert [row.id for row in rows if row.css(".moved")] == ["b1", "b2"]
    assert [(row.id, link.attributes["href"], link.text()) for row in rows for link in row.css("a")] == [
        ("b1", "#b5", "Moved: the translation has 5–6 further on"),
        ("b5", "#b1", "Here the translation goes on with 5–6, shown above"),
    ]


def test_a_report_that_is_too_long_to_edit_is_still_whole(monkeypatch):
    monkeypatch.setattr(html, "_MOST_EDITED", 2)
    tree = report()
    assert (len(tree.css(".block tr")), tree.css("script")) == (4, [])
