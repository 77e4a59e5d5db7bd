import codecs

import pytest
from hypothesis import given
from sample_beads import ALIGNMENT, SOURCE, TARGET, alignments

from paralign import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.reading import AlignmentFile
from paralign.formats.writing import write_alignment


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("alignments") / "some.file"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [(list(source), list(target)) for source, target, _ in AlignmentFile(path, **options).beads()]

    return read


@pytest.mark.parametrize("format", [*INDEX_FORMATS, "jsonl"])
@given(alignments())
def test_what_is_written_is_read_back(tmp_path_factory, format, alignment):
    path = tmp_path_factory.getbasetemp() / "round-trip"
    texts = (["x"] * sum(len(getattr(bead, side)) for bead in alignment) for side in ("source", "target"))
    write_alignment(alignment, *texts, path, format=format)
    rows = list(AlignmentFile(path).beads())
    assert [(list(s), list(t)) for s, t, _ in rows] == [(list(b.source), list(b.target)) for b in alignment]
    if format != "champollion":
        assert [row[2] for row in rows] == pytest.approx([bead.score for bead in alignment], abs=0.00051)


@pytest.mark.parametrize(
    "content",
    [
        "[0, 1]:[0]:0.156006\n[2]:[]:0.000000\n[3]:[1]:1e-05\n",
        "[0,1] : [0]\r\n\r\n[2]:[ ]\r\n [3]:[1]",
        "[0, 1]:[0]:0,9\r[2]:[]:nan\r[3]:[1]:\r",
        "0\t0\t0.2\n2\t1\t-0.3\n3\t1\t1.5\n4\t2\t0.3\n",
        "0 0\n2 1\n2 1\n3 1\n4 2\n",
        "1,2 <=> 1\n3 <=> omitted\n4 <=> 2\n",
        "1, 2\t<=>  1 \n3<=>omitted\n4 <=> 2",
        codecs.BOM_UTF8 + b"[0, 1]:[0]\n[2]:[]\n[3]:[1]\n",
        "1,2 <=> 1\r\n3 <=> omitted\r\n4 <=> 2\r\n".encode("utf-16"),
    ],
)
def test_files_of_other_tools_and_of_people_are_read(read, content):
    assert read(content) == [([0, 1], [0]), ([2], []), ([3], [1])]


def test_gold_may_cross_and_leave_sentences_out(read):
    assert read("[0]:[5]\n[7, 3]:[0]\n") == [([0], [5]), ([7, 3], [0])]


def test_a_ladder_need_not_start_at_the_top(read):
    assert read("3\t4\t0.5\n4\t6\t0.3\n") == [([3], [4, 5])]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Once upon a time\n", "line 1: 'Once upon a time' is in none of the formats"),
        ("[0]:[0]\n\n1 <=> 1\n", "line 3: '1 <=> 1' is not beads"),
        ("[0]:[-1]\n", "line 1: .* is not beads"),
        ("[0]:[٣]\n", "line 1: .* is not beads"),
        ("[0]:[0]:high\n", "the score 'high' is not a number"),
        ("0 <=> 1\n", "counts lines from 1"),
        ("1,omitted <=> 1\n", "none of the formats"),
        ("0 0\n5 5\n4 6\n", "line 3: the rung 4 6 is below"),
        ("0 0\n2000000000 1\n", "over the limit"),
        (f"[{'9' * 5000}]:[0]\n", "over the limit"),
        ("Hello.\tHola.\t0.9\n", "tsv has no sentence numbers"),
        ('{"source": "a", "target": "b"}\n', "no source_indices"),
        ('{"source": "a", "target": "b", "source_indices": [true], "target_indices": [0]}\n', "not jsonl"),
        ('{"source": "", "target": "", "source_indices": [4294967296], "target_indices": []}', "the limit"),
        ('{"source": ' + "[" * 100_000, "not jsonl"),
        ("1" + " " * 200_000 + "x\n", "none of the formats"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_gets_one_line_with_its_name_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=rf"some\.file: .*{message}") as caught:
        read(content)
    assert len(str(caught.value).splitlines()) == 1


def test_sentence_numbers_of_different_documents_are_not_mixed(read):
    record = (
        '{"source": "", "target": "", "source_indices": [0], "target_indices": [0], '
        '"source_document": "%s", "target_document": "x"}\n'
    )
    with pytest.raises(InputError, match="line 2: a second pair of documents"):
        read(record % "a" + record % "b")


@pytest.mark.parametrize("format", ["tsv", "jsonl"])
def test_text_formats_give_their_pairs_back(tmp_path, format):
    write_alignment(ALIGNMENT, SOURCE, TARGET, tmp_path / "a", format=format, header=True)
    pairs = [(pair.source, pair.target, pair.score) for pair in AlignmentFile(tmp_path / "a").pairs()]
    assert pairs[::2] == [("One. Two.", "Uno y dos.", 0.98), ("Only here.", "", 0.25)]


def test_the_format_can_be_named_where_tsv_looks_like_a_ladder(tmp_path):
    (tmp_path / "a").write_text("1984\t1984\t0.9\nIt was.\tEra.\t0.8\n")
    with pytest.raises(InputError, match="--from tsv"):
        AlignmentFile(tmp_path / "a").beads()
    assert [pair.source for pair in AlignmentFile(tmp_path / "a", format="tsv").pairs()] == [
        "1984",
        "It was.",
    ]
