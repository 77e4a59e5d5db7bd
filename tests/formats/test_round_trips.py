"""Pairs through tables and translation memories, ours and other programs'."""

import csv
import gzip
import io
import json
import tracemalloc

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sample_beads import ALIGNMENT, AWKWARD, SOURCE, TARGET, from_shapes
from translate.storage.xliff import xlifffile

from paralign import InputError, write_alignment
from paralign.cli import main
from paralign.formats.reading import AlignmentFile, pair_lines

LANGUAGES = {"source_lang": "en", "target_lang": "es"}


def write(path, source, target):
    write_alignment(
        from_shapes([(1, 1)] * len(source), [0.5] * len(source)), source, target, path, **LANGUAGES
    )
    return path


def texts(path, content=None, **options):
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return [(pair.source, pair.target) for pair in AlignmentFile(path, **options).pairs()]


def tmx(*units, header='srclang="en"'):
    body = "".join(
        "<tu>" + "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in unit) + "</tu>\n"
        for unit in units
    )
    return f'<!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx version="1.4"><header {header}/><body>{body}</body></tmx>'


@pytest.mark.parametrize("format", ["tsv", "csv", "xlsx", "tmx", "xliff", "jsonl", "tmx.gz"])
def test_awkward_text_comes_back_the_same(tmp_path, format):
    path = write(tmp_path / f"a.{format}", AWKWARD, AWKWARD[::-1]).rename(tmp_path / "unnamed")
    lines = [line for line in pair_lines(path, None, []) if line != "source\ttarget\tscore"]
    assert [line.split("\t")[:2] for line in lines] == list(
        map(list, zip(AWKWARD, AWKWARD[::-1], strict=True))
    )
    assert {pair.score for pair in AlignmentFile(path).pairs()} == {0.5}


@given(st.lists(st.text("'\"=-,; 1e.a", min_size=1, max_size=5).filter(str.strip), min_size=1, max_size=4))
def test_no_cell_of_csv_starts_a_formula_and_each_comes_back(tmp_path_factory, sentences):
    path = write(tmp_path_factory.getbasetemp() / "a.csv", sentences, sentences)
    rows = list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))
    assert not any(cell.lstrip().startswith(("=", "-")) for row in rows for cell in row)
    assert texts(path) == list(zip(sentences, sentences, strict=True))


def test_xliff_is_read_by_translate_toolkit_and_counts_what_it_leaves_out(tmp_path):
    notes = write_alignment(ALIGNMENT, ["<a> &", "\v", *SOURCE[2:]], TARGET, tmp_path / "a.xlf", **LANGUAGES)
    store = xlifffile.parsefile(str(tmp_path / "a.xlf"))
    assert [(unit.source, unit.target) for unit in store.units][::2] == [
        ("<a> &  ", "Uno y dos."),
        ("Five.", "Cin- co."),
    ]
    assert (store.sourcelanguage, store.targetlanguage) == ("en", "es")
    assert notes == ["xliff holds only pairs; untranslated segments left out: 1"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('"""Stop,"" he said."\t"""Para"", dijo."\t0.98\n', [('"Stop," he said.', '"Para", dijo.')]),
        ('"Yes."\t"Sí."\t"0.98"\n', [("Yes.", "Sí.")]),
        ('"source"\t"target"\n"Yes."\t"Sí."\n', [("Yes.", "Sí.")]),
        ('"a, b"\tc\t0.9\n' * 5, [("a, b", "c")] * 5),
        ('"a ""b""\nc"\td\t0,9\n', [('a "b" c', "d")]),
        ('"a\nb"\tc\t0.900\n', [("a b", "c")]),
        # These are paralign's own.
        ("a\tb\nTarget\tSource\nc\td\n", [("a", "b"), ("Target", "Source"), ("c", "d")]),
        ('"Yes."\t"Sí."\t0.980\n' * 9, [('"Yes."', '"Sí."')] * 9),
        ('"Yes.""No."\t"Sí."\t0.980\n', [('"Yes.""No."', '"Sí."')]),
        ('"Stop.\tPara.\t0.9\nNow."\tYa.\t0.9\n', [('"Stop.', "Para."), ('Now."', "Ya.")]),
    ],
)
def test_a_spreadsheets_quoting_is_undone_and_a_writers_is_not(tmp_path, content, expected):
    assert texts(tmp_path / "a.tsv", content) == expected


@pytest.mark.parametrize(
    "content",
    [
        'Yes; no,"Sí, no",0.5\n',
        '"Yes; no";Sí, no;0,5\r\n',
        'sep=;\nTarget;note;Source\nSí, no;x;"Yes; no"\n;;\n',
        'My book,,\n\nsource, target, score\nYes; no, "Sí, no", 1\n',
        "Yes; no\tSí, no\t0.500\n",
        'source,target\n"Yes;\nno","Sí, no"'.encode("utf-16"),
    ],
)
def test_csv_is_read_as_people_save_it(tmp_path, content):
    assert texts(tmp_path / "a.csv", content) == [("Yes; no", "Sí, no")]


def test_cells_that_a_spreadsheet_typed_become_text(tmp_path):
    book = openpyxl.Workbook()
    for row in ([1984, "1984.", 1], [], ["alone"], ["a\nb", "c"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert texts(tmp_path / "a.xlsx") == [("1984", "1984."), ("alone", ""), ("a b", "c")]


def test_the_languages_of_a_memory_are_chosen_and_counted(tmp_path):
    units = [("de", "Ja"), ("EN-GB", "Yes"), ("es", "Sí")], [("en-US", "No"), ("es", "Nada")]
    path = tmp_path / "a.tmx"
    assert texts(path, tmx(*units), languages=("es", "en")) == [("Sí", "Yes"), ("Nada", "No")]
    file = AlignmentFile(path)
    assert [(pair.source, pair.target) for pair in file.pairs()] == [("Yes", "Ja")]
    assert file.languages == ("EN-GB", "de")
    assert [note.split(": ", 1)[1][:24] for note in file.notes] == [
        "units left out because t",
        "has de, EN-GB, es, en-US",
    ]
    with pytest.raises(InputError, match="no unit has en and fr; it has de"):
        texts(path, languages=("en", "fr"))


@pytest.mark.parametrize(
    "content",
    [
        tmx([("en", "A <bpt>&lt;b></bpt><hi>big</hi><ept>&lt;/b></ept>\n   cat"), ("ja", "猫<ph/>")]),
        tmx([("en", "A big cat"), ("ja", "猫")], header='srclang="*all*"').encode("utf-16"),
        ('<?xml version="1.0" encoding="Shift_JIS"?>' + tmx([("en", "A big cat"), ("ja", "猫")])).encode(
            "sjis"
        ),
        '<xliff><file source-language="en"><group><trans-unit><source>A <g>big</g> cat</source>'
        "<target>猫</target><alt-trans><source>x</source><target>y</target></alt-trans>"
        "</trans-unit></group></file></xliff>",
        '<xliff><file><trans-unit><source>x</source><seg-source><mrk mtype="seg" mid="1">A big cat</mrk>'
        '</seg-source><target><mrk mtype="seg" mid="1">猫</mrk></target></trans-unit></file></xliff>',
        '<x:xliff xmlns:x="urn:oasis:names:tc:xliff:document:2.0" srcLang="en" trgLang="ja">'
        "<x:unit><x:segment>"
        "<x:source>A <x:pc>big</x:pc> cat</x:source><x:target>猫</x:target></x:segment></x:unit></x:xliff>",
    ],
)
def test_memories_of_other_tools_give_their_text(tmp_path, content):
    assert texts(tmp_path / "a", content) == [("A big cat", "猫")]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.tmx", tmx([("en", "a"), ("es", "b")])[:-9], "line 2: the XML is damaged"),
        ("a.tmx", '<!DOCTYPE tmx [<!ENTITY a "b">]><tmx/>', "the entity 'a'"),
        ("a.tmx", tmx([("en", "&nbsp;"), ("es", "b")]), "the entity 'nbsp'"),
        ("a.csv", 'a,b\n"c,d\n', "line 2: a quotation mark"),
        ("a.xlsx", "PK\x03\x04 cut short", "damaged"),
        ("a.jsonl", '{"source": "", "target": "", "source_sentences": [], "version": 2}', "a later release"),
    ],
)
def test_a_damaged_file_gets_one_line(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=f"{name}: .*{cause}.*$"):
        texts(tmp_path / name, content)


def test_a_large_memory_is_streamed(tmp_path):
    content = tmx(*[[("en", "a" * 5000), ("es", "b" * 5000)]] * 4000).encode()
    (tmp_path / "a.tmx.gz").write_bytes(gzip.compress(content, 1))
    tracemalloc.start()
    n_pairs = sum(1 for _ in AlignmentFile(tmp_path / "a.tmx.gz").pairs())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert n_pairs == 4000
    assert peak < len(content) / 3


def test_convert_takes_the_languages_from_the_memory(tmp_path):
    write(tmp_path / "a.tmx", ["Yes."], ["Sí."])
    assert main(["convert", str(tmp_path / "a.tmx"), "-o", str(tmp_path / "b.xliff")]) == 0
    assert AlignmentFile(tmp_path / "b.xliff").languages == ("en", "es")


def test_a_checked_row_passes_any_least_score_and_the_others_are_counted(tmp_path, capsys):
    rows = [
        {"source": "a", "target": "b", "score": 0.2, "checked": is_checked} for is_checked in (True, False)
    ]
    (tmp_path / "a").write_text("\n".join(map(json.dumps, rows)))
    assert main(["convert", str(tmp_path / "a"), "--min-score", "0.9"]) == 0
    assert capsys.readouterr() == (
        "a\tb\t1.000\n",
        "paralign: beads left out because they score under 0.9: 1\n",
    )


@pytest.mark.parametrize("format", ["tmx", "xliff", "csv", "xlsx"])
def test_filter_and_lexicon_take_what_convert_takes(tmp_path, capsys, format):
    source = [f"the {word} {thing}" for word in ("red", "old", "big") for thing in ("house", "cat", "boat")]
    target = [
        f"el {thing} {word}" for word in ("rojo", "viejo", "gran") for thing in ("hogar", "gato", "bote")
    ]
    path = str(write(tmp_path / f"a.{format}", source, target))
    assert main(["filter", path]) == 0
    assert [line.split("\t")[0] for line in capsys.readouterr().out.splitlines()] == source
    assert main(["lexicon", "--aligned", path]) == 0
    assert "cat\tgato\t" in capsys.readouterr().out
