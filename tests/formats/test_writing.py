import gzip
import io
import json
import sys
import zipfile
from array import array
from types import SimpleNamespace
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sample_beads import ALIGNMENT, LINE_BREAKS, SOURCE, TARGET, aligned_texts, from_shapes, links
from translate.storage.tmx import tmxfile

from paralign import Alignment, InputError
from paralign._core import formats as columns
from paralign.formats import FORMATS, INDEX_FORMATS, TEXT_FORMATS, tsv, xlsx
from paralign.formats.destination import Destination, format_of
from paralign.formats.pairs import SentencePair, pairs_of
from paralign.formats.places import PLACE_FIELDS
from paralign.formats.reading import READABLE, AlignmentFile
from paralign.formats.summary import Summary, score_name
from paralign.formats.table import BeadTable
from paralign.formats.writing import write_alignment, write_pairs
from paralign.text.document import Document

LANGUAGES = {"source_lang": "en", "target_lang": "es"}
CROSSING = links(((0,), (1,), 0.5), ((1,), (0,), 0.5), ((2, 4), (2,), 0.5))


def written(format, alignment=ALIGNMENT, source=SOURCE, target=TARGET, **options):
    stream = io.BytesIO()
    write_alignment(alignment, source, target, stream, format=format, **options)
    return stream.getvalue().decode()


def one_to_one(n):
    return from_shapes([(1, 1)] * n, [1.0] * n)


def plain_segment(sentences, numbers, replaced):
    text = " ".join(sentences[k] for k in numbers if sentences[k])
    return "".join(" " if character in replaced else character for character in text)


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        (
            "tsv",
            "One. Two.\tUno y dos.\t0.980\nThree.\tTres.\t0.900\n"
            "Only here.\t\t0.250\nFive.\tCin- co.\t0.600\n",
        ),
        ("beads", "[0, 1]:[0]:0.980\n[2]:[1]:0.900\n[3]:[]:0.250\n[4]:[2, 3]:0.600\n"),
        ("ladder", "0\t0\t0.980\n2\t1\t0.900\n3\t2\t0.250\n4\t2\t0.600\n5\t4\t0.000\n"),
        ("champollion", "1,2 <=> 1\n3 <=> 2\n4 <=> omitted\n5 <=> 3,4\n"),
    ],
)
def test_line_formats_look_as_their_readers_expect(format, expected):
    assert written(format) == expected


@given(aligned_texts())
def test_bulk_tsv_equals_a_plain_loop_and_the_stream_of_pairs(case):
    alignment, source, target = case
    expected = "".join(
        f"{plain_segment(source, bead.source, LINE_BREAKS + chr(9))}\t"
        f"{plain_segment(target, bead.target, LINE_BREAKS + chr(9))}\t{bead.score:.3f}\n"
        for bead in alignment
    )
    stream = io.BytesIO()
    write_pairs(pairs_of(BeadTable.of(alignment), source, target), Destination(stream))
    assert written("tsv", *case) == stream.getvalue().decode() == expected


@given(st.lists(st.floats(-1e9, 1e9, width=32)))
@example([0.0625, 0.1875, 0.9995, -0.0001])
def test_scores_round_as_python_does(values):
    scores = array("f", values)
    assert columns.scores(scores, b"", b"").decode().split() == [f"{score:z.3f}" for score in scores]


def test_beads_are_written_alike_across_chunks():
    alignment = from_shapes([(1, 1), (2, 1), (0, 1), (1, 0), (1, 3)] * 1000, [0.5] * 5000)
    source, target = [f"s{k}" for k in range(5000)], [f"t{k}" for k in range(6000)]
    case = (alignment, source, target)
    assert written("beads", *case).splitlines() == [
        f"{list(b.source)}:{list(b.target)}:0.500" for b in alignment
    ]
    assert [row.split("\t")[1] for row in written("tsv", *case).splitlines()] == [
        plain_segment(target, bead.target, "") for bead in alignment
    ]
    assert written("ladder", *case).splitlines()[-2:] == ["4999\t5997\t0.500", "5000\t6000\t0.000"]


@pytest.mark.parametrize("offsets", [[0, 5], [0, 1, -3, 1], [-(2**31), 2**31 - 1]])
def test_kernels_refuse_offsets_that_do_not_fit(offsets):
    with pytest.raises(ValueError):
        columns.numbers(array("i", [1]), array("i", offsets), 0, b",", b"")
    with pytest.raises(ValueError):
        columns.segments(b"a\n", array("i", offsets), b"\1", True)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("alignment", "source", "target"),
    [(one_to_one(0), [], []), (one_to_one(2), ["", "\ud800\0"], ["", "\uffff\udc80"])],
)
def test_every_format_takes_empty_and_broken_text(tmp_path, format, alignment, source, target):
    write_alignment(alignment, source, target, tmp_path / f"out.{format}", **LANGUAGES)
    names = {path.name for path in tmp_path.iterdir()}
    several = {"moses": {"out.en", "out.es"}, "xces": {"out.xces", "out.en.xml", "out.es.xml"}}
    assert names == several.get(format, {f"out.{format}"})


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("a.TMX", "tmx"),
        ("a.htm", "html"),
        ("a.jsonl.gz", "jsonl"),
        ("a.txt", "tsv"),
        ("-", "tsv"),
        (None, "tsv"),
    ],
)
def test_the_extension_chooses_the_format(name, format):
    assert format_of(name) == format
    assert format_of(name, "beads") == "beads"


def test_a_gz_name_is_compressed(tmp_path):
    write_alignment(ALIGNMENT, None, None, tmp_path / "out.beads.gz")
    assert gzip.decompress((tmp_path / "out.beads.gz").read_bytes()).decode() == written("beads")


def test_min_score_compares_the_printed_score():
    assert ALIGNMENT[1].score < 0.9
    assert written("beads", min_score=0.9) == "[0, 1]:[0]:0.980\n[2]:[1]:0.900\n"


def test_one_to_one_leaves_out_merges_and_omissions():
    assert written("tsv", one_to_one=True, header=True) == "source\ttarget\tscore\nThree.\tTres.\t0.900\n"


def test_running_text_without_spaces_gains_none():
    source = Document("你好。再见。 好。", ["你好。", "再见。", "好。"], [0, 3, 3, 6, 7, 9], [0])
    assert (
        written("tsv", Alignment([0, 3], [0, 1], [1]), source, ["Hi."]) == "你好。再见。 好。\tHi.\t1.000\n"
    )


def test_links_that_cross_are_written_where_the_format_can_say_so():
    assert written("champollion", CROSSING) == "1 <=> 2\n2 <=> 1\n3,5 <=> 3\n"
    assert written("tsv", CROSSING).splitlines()[2] == "Three. Five.\tCin-\t0.500"
    for beads in (CROSSING[:2], CROSSING[2:]):
        with pytest.raises(InputError, match="ladder cannot hold"):
            written("ladder", beads)


def test_a_ladder_gives_each_sentence_left_out_a_step_of_its_own():
    rungs = [line.split("\t")[:2] for line in written("ladder", links(((1, 2), (0,), 0.5))).splitlines()]
    assert ["".join(rung) for rung in rungs] == ["00", "10", "31", "41", "51", "52", "53", "54"]


def test_a_ladder_keeps_the_order_of_untranslated_lines():
    beads = links(((), (0,), 0.1), ((0,), (), 0.2), ((1, 2), (), 0.3), ((3,), (1,), 0.4))
    assert written("ladder", beads, None, None) == (
        "0\t0\t0.100\n0\t1\t0.200\n1\t1\t0.300\n3\t1\t0.400\n4\t2\t0.000\n"
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "ladder", "min_score": 0.5}, "cannot leave beads out"),
        ({"format": "tmx", "source_lang": "en"}, "--target-lang"),
        ({"format": "tmx", "source_lang": "*all*", "target_lang": "es"}, "not a language code"),
        ({"format": "moses", "source_lang": "../en"}, "not a language code"),
        ({"format": "moses"}, "needs -o"),
        ({"format": "docx"}, "not a format"),
        ({"format": "tsv", "source": None}, "needs the two texts"),
        ({"format": "tsv", "target": TARGET[:3]}, "has 3 sentences, but the alignment needs 4"),
    ],
)
def test_what_cannot_be_written_is_refused_with_the_reason(options, message):
    with pytest.raises(InputError, match=message):
        written(**options)


def test_wrong_types_are_refused():
    with pytest.raises(TypeError, match="binary stream"):
        write_alignment(ALIGNMENT, SOURCE, TARGET, io.StringIO())
    with pytest.raises(TypeError, match="not one string"):
        written("tsv", source="a long string")
    with pytest.raises(ValueError, match="start at 0"):
        written("tsv", links(((-1,), (0,), 1.0)))


def test_jsonl_offsets_point_into_the_text():
    source = Document("\r\n".join(SOURCE), SOURCE)
    records = [json.loads(line) for line in written("jsonl", source=source).splitlines()]
    assert records[0] == {
        "source": "One. Two.",
        "target": "Uno y dos.",
        "score": 0.98,
        "source_indices": [0, 1],
        "target_indices": [0],
        "source_offsets": [0, 10],
        "target_offsets": [0, 10],
        "signature": "paralign test",
    }
    assert source.text[slice(*records[2]["source_offsets"])] == "Only here."
    assert records[2]["target_offsets"] is None


def test_moses_files_stay_parallel_whatever_a_segment_holds(tmp_path):
    source = [*(f"a{character}b" for character in LINE_BREAKS + "\t"), "alone", "last"]
    target = [*"0123456789x", " ", "último"]
    notes = write_alignment(one_to_one(13), source, target, tmp_path / "out", format="moses", **LANGUAGES)
    sides = [(tmp_path / f"out.{code}").read_bytes().decode().splitlines() for code in ("en", "es")]
    assert sides == [["a b"] * 11 + ["last"], [*"0123456789x", "último"]]
    assert notes == ["moses holds only pairs; untranslated segments left out: 1"]


def test_tmx_is_read_back_by_translate_toolkit():
    source = ["</seg> &amp; <b>", "]]>", "from\vWord", "Only here.", "Five."]
    content = written("tmx", source=source, source_lang="en", target_lang="pt_BR").encode()
    units = tmxfile.parsestring(content).units
    assert [(unit.source, unit.target) for unit in units] == [
        ("</seg> &amp; <b> ]]>", "Uno y dos."),
        ("from Word", "Tres."),
        ("Five.", "Cin- co."),
    ]
    assert content.startswith(b"<?xml")
    root = ElementTree.fromstring(content)
    required = {"creationtool", "creationtoolversion", "segtype", "o-tmf", "adminlang", "srclang", "datatype"}
    assert root.get("version") == "1.4"
    assert set(root[0].attrib) == required
    assert root[0].get("srclang") == "en"
    assert [list(tuv.attrib.values()) for tuv in root.iter("tuv")] == [["en"], ["pt-BR"]] * 3


@given(aligned_texts())
def test_tmx_is_well_formed_and_has_no_unit_with_one_side(case):
    for unit in ElementTree.fromstring(written("tmx", *case, **LANGUAGES)).iter("tu"):
        assert [len(seg.text.strip().splitlines()) for seg in unit.iter("seg")] == [1, 1]


def test_tmx_warns_of_what_translation_tools_refuse(tmp_path):
    case = (one_to_one(2), ["a" * 2001, "a" * 2000], ["b", "c"])
    long, code = write_alignment(*case, tmp_path / "a.tmx", source_lang="en", target_lang="spa")
    assert "2,000 characters" in long
    assert long.endswith(": 1")
    assert code.endswith(": spa")


def test_spreadsheet_cells_stay_text(tmp_path):
    source = ["=1+1", "{=SUM(A1)}", "007", "http://example.invalid", "<r><t>a & b</t></r>", " a\tb "]
    write_alignment(one_to_one(6), source, source, tmp_path / "a.xlsx")
    titles, *rows = openpyxl.load_workbook(tmp_path / "a.xlsx").active.rows
    assert [cell.value for cell in titles] == ["source", "target", "score"]
    assert [(row[0].value, row[0].data_type, row[0].hyperlink, row[2].value) for row in rows] == [
        (text, "s", None, 1) for text in source
    ]


def test_a_spreadsheet_loses_nothing_past_its_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx, "_ROWS_A_SHEET", 2)
    source = ["😀a" * 20_000, "b"]
    notes = write_alignment(one_to_one(2), source, ["x", "y"], tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = [row[0] for sheet in book for row in sheet.iter_rows(min_row=2, values_only=True)]
    assert "".join(cells) == "".join(source)
    assert len(book.worksheets) == 2
    assert "too long for a cell" in notes[0]


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    with pytest.raises(InputError, match=r"paralign\[xlsx\]"):
        Destination("a.xlsx")


@pytest.mark.parametrize("format", TEXT_FORMATS)
def test_pairs_of_many_documents_stream_into_one_output(tmp_path, format):
    pairs = (SentencePair(f"text{k}", "x", 0.5, documents=(f"<{k}>.en", f"{k}.es")) for k in range(3))
    destination = Destination(tmp_path / f"out.{format}", **LANGUAGES)
    assert write_pairs(pairs, destination) == []
    if format == "xlsx":
        content = str(list(openpyxl.load_workbook(destination.paths[0]).active.values))
    else:
        content = "".join((tmp_path / path).read_text(encoding="utf-8") for path in destination.paths)
    assert all(f"text{k}" in content for k in range(3))
    assert ("2.es" in content) == (format not in ("tsv", "moses"))


def test_a_table_has_one_line_for_each_row():
    stream = io.BytesIO()
    tsv.write_table([("a\tb\n", 3, 0.25, None), ("caf\udce9",)], stream, header=["x", "y"])
    assert stream.getvalue() == b"x\ty\na b \t3\t0.250\t\ncaf\xe9\n"


def test_jsonl_gives_chapters_paragraphs_and_times():
    source = Document("", SOURCE, paragraphs=[0, 2, 3])
    source.headings, source.times = [(2, 1)], [(k, k + 0.5) for k in range(5)]
    records = [json.loads(line) for line in written("jsonl", source=source).splitlines()]
    fields = [[record.get(f"source_{name}") for name in PLACE_FIELDS] for record in records]
    assert fields[:3] == [[0, 0, None, [0, 1.5]], [1, 1, 1, [2, 2.5]], [1, 2, None, [3, 3.5]]]
    assert records[0]["target_chapter"] is None


@pytest.mark.parametrize("format", sorted(set(FORMATS) - {"ladder"}))
def test_every_format_but_ladder_writes_links_that_cross_and_skip(tmp_path, format):
    write_alignment(CROSSING, SOURCE, TARGET, tmp_path / f"a.{format}", **LANGUAGES)
    if format in INDEX_FORMATS:
        assert [list(row[0]) for row in AlignmentFile(tmp_path / f"a.{format}").beads()] == [[0], [1], [2, 4]]
    elif format in READABLE:
        pairs = [(pair.source, pair.target) for pair in AlignmentFile(tmp_path / f"a.{format}").pairs()]
        assert pairs == [("One.", "Tres."), ("Two.", "Uno y dos."), ("Three. Five.", "Cin-")]
    elif format == "xces":
        assert 's3 s4;s3"' in (tmp_path / "a.xces").read_text()
    else:
        content = next(path for path in tmp_path.iterdir() if path.suffix != ".es").read_bytes()
        assert b"Three. Five." in (
            zipfile.ZipFile(io.BytesIO(content)).read("book/part1.xhtml") if format == "epub" else content
        )


def test_what_is_left_out_is_counted(tmp_path):
    beads, source = from_shapes([(1, 1), (2, 1), (1, 1), (1, 1), (1, 0)], [1, 1, 0.1, 1, 1]), [*"abcd\0", ""]
    notes = write_alignment(
        beads, source, list("wxyz"), tmp_path / "a.tmx", min_score=0.5, one_to_one=True, **LANGUAGES
    )
    assert notes == [
        "beads left out because they score under 0.5: 1",
        "beads left out because they are not one sentence a side: 1",
        "tmx holds only pairs; untranslated segments left out: 1",
    ]


def test_an_extension_that_promises_another_format_is_warned_of():
    assert "holds tab-separated text, not DOCX" in Destination("a.DOCX.gz").notes[0]
    assert Destination("a.txt").notes == Destination("a.docx", format="tsv").notes == []


def test_blank_lines_count_in_no_summary_and_make_no_row():
    case = (
        from_shapes([(1, 1), (1, 0), (1, 1), (2, 1)], [0.5, 1, 1, 0.7]),
        ["a", "", " ", "b", ""],
        ["c", "", ""],
    )
    summary = Summary.of(BeadTable.of(case[0]), *case[1:])
    assert summary.line("score") == "2 beads, 33.3% of sentences unaligned, mean score 0.60"
    assert "<dd>2 and 1</dd></div><div><dt>beads</dt><dd>2</dd>" in written("html", *case)
    assert written("html", *case).count("<tr id=") == len(written("csv", *case).splitlines()) - 1 == 2


def test_only_calibrated_links_have_probabilities():
    names = [score_name(SimpleNamespace(calibrated=is_calibrated)) for is_calibrated in (True, False)]
    assert names == ["probability", "score"]
