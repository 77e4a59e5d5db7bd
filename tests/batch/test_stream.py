import base64
import gzip
import io
import itertools
import json
import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import paralign
from paralign.batch import groups
from paralign.cli import main
from paralign.sentences.engine import Engine
from paralign.text.limits import Limits

COMMAND = [sys.executable, "-m", "paralign", "stream"]


@pytest.fixture
def texts(examples):
    story = [(examples / f"story.{side}.txt").read_text("utf-8").splitlines() for side in ("en", "es")]
    return [(story[0][k:], story[1][k:]) for k in range(4)]


@pytest.fixture
def stream(tmp_path, capsysbinary):
    """Runs the command on these bytes, and gives its status, its lines and its messages."""

    def run(content, *options):
        (tmp_path / "in").write_bytes(content)
        status = main(["stream", str(tmp_path / "in"), *map(str, options)])
        out, err = capsysbinary.readouterr()
        return status, out.split(b"\n")[:-1], err.decode()

    return run


def records_of(texts):
    return [{"id": k, "source": source, "target": target} for k, (source, target) in enumerate(texts)]


def jsonl(records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def in_jsonl_format(alignment, source, target, **options):
    written = io.BytesIO()
    paralign.write_alignment(alignment, source, target, written, format="jsonl", **options)
    return [json.loads(line) for line in written.getvalue().split(b"\n")[:-1]]


def test_records_learn_together_and_get_the_fields_of_the_jsonl_format(texts, stream):
    alignments = paralign.Aligner().align_many(texts)
    expected = [
        record | {"beads": in_jsonl_format(alignment, *pair)}
        for record, alignment, pair in zip(records_of(texts), alignments, texts, strict=True)
    ]
    assert list(paralign.align_stream(records_of(texts))) == expected
    for content in (jsonl(records_of(texts)), gzip.compress(jsonl(records_of(texts)))):
        status, lines, _ = stream(content)
        assert status == 0 and list(map(json.loads, lines)) == expected


odd = st.text(st.sampled_from('ab .\\"\0\x1f\n\t\r\ud800\u2028é中。'), max_size=12)


@pytest.mark.filterwarnings("ignore:the texts do not seem")
@settings(max_examples=60)
@given(st.lists(odd, max_size=5), odd | st.lists(odd, max_size=5), st.sampled_from([None, 0.6]))
def test_any_text_comes_out_as_the_jsonl_format_has_it(sentences, other, min_score):
    record = {"source": sentences, "target": other}
    (answer,) = paralign.align_stream([record], min_score=min_score)
    pair = (
        sentences,
        other if isinstance(other, list) else paralign.parse_document(other, format="plain", input="text"),
    )
    assert answer["beads"] == in_jsonl_format(paralign.align(*pair), *pair, min_score=min_score)


def test_offsets_point_into_the_string():
    text = "It rains. We stay in.\nThe end."
    for input, n_sentences in (("text", 3), ("lines", 2), ("paragraphs", 2)):
        (answer,) = paralign.align_stream([{"source": text, "target": []}], input=input)
        assert len(answer["beads"]) == n_sentences
        assert all(text[slice(*bead["source_offsets"])] == bead["source"] for bead in answer["beads"])


def test_abbreviations_end_no_sentence():
    records = [{"source": "Ask the skipper. Nobody else knows.", "target": []}]
    for abbreviations, n_sentences in (([], 2), (["skipper."], 1)):
        assert len(next(paralign.align_stream(records, abbreviations=abbreviations))["beads"]) == n_sentences


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"{", "not JSON"),
        (b"[1]", "must be an object"),
        (b"{}", "has no source"),
        (b'{"source": "a"}', "has no target"),
        (b'{"source": null, "target": "a"}', "neither a string nor a list"),
        (b'{"source": ["a", 1], "target": "a"}', "is not a string"),
        (b'{"source": "\xff", "target": "a"}', "not UTF-8"),
        pytest.param(b"[" * 100_000, "JSON", id="nested"),
        pytest.param(b"x" * 400_000, "over the limit", id="long"),
    ],
)
def test_a_bad_record_gets_an_error_and_changes_no_other(texts, stream, line, cause, monkeypatch):
    monkeypatch.setattr(Limits, "file_bytes", 200_000)
    first, second = jsonl(records_of(texts[:2])).splitlines()
    status, lines, messages = stream(b"\n".join([first, line, b" ", second]), "-q")
    assert status == 1 and "line 2: " in messages and "1 of 3 pairs failed" in messages
    assert cause in json.loads(lines.pop(1))["error"]
    assert lines == stream(b"\xef\xbb\xbf" + first + b"\r\n" + second + b"\r\n")[1]


def test_other_fields_keep_their_spelling_and_old_answers_go(stream):
    kept = b'{"n":1.10,"big":1e400,"source":"Yes.","target":"S\\u00ed."'
    _, (first, second), _ = stream(kept + b'}\n{"source":"a","target":"b","error":"old","beads":1}')
    assert first.startswith(kept + b', "beads": [')
    assert list(json.loads(second)) == ["source", "target", "beads"] and second.count(b'"beads"') == 1


def test_an_endless_stream_is_read_a_group_at_a_time(texts, monkeypatch):
    monkeypatch.setattr(groups.GroupSizes, "together", 1000)
    taught = paralign.Aligner().fit(texts[:1])
    for heavy in ({"source": texts[0][0], "target": texts[0][1]}, {"html": ["x" * 5000]}):
        counter = itertools.count()
        answers = paralign.align_stream(heavy | {"id": k} for k in counter)
        first, second = itertools.islice(answers, 2)
        assert (first["id"], second["id"], next(counter)) == (0, 1, 2)
    later = list(paralign.align_stream(records_of(texts[:2])))[1]
    assert later["beads"] == in_jsonl_format(taught.align(*texts[1]), *texts[1])


def test_a_record_that_exhausts_memory_fails_alone(texts, monkeypatch):
    run = Engine.run

    def run_unless_large(self, pairs, progress=None):
        if any(pair.source == texts[0][0] for pair in pairs):
            raise MemoryError
        return run(self, pairs, progress)

    monkeypatch.setattr(Engine, "run", run_unless_large)
    answers = paralign.align_stream(records_of(texts))
    assert [answer.get("error") for answer in answers] == ["out of memory", None, None, None]


def test_with_separate_each_answer_comes_before_the_next_question(texts):
    with subprocess.Popen(
        [*COMMAND, "--separate", "-q"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as child:
        for record, pair in zip(records_of(texts[:2]), texts, strict=False):
            child.stdin.write(b"oops\n" + jsonl([record]))
            child.stdin.flush()
            assert "error" in json.loads(child.stdout.readline())
            assert json.loads(child.stdout.readline())["beads"] == in_jsonl_format(
                paralign.align(*pair), *pair
            )
    assert child.returncode == 1


def test_the_saved_model_is_that_of_fit(texts, stream, tmp_path):
    assert stream(jsonl(records_of(texts)), "--save-model", tmp_path / "streamed")[0] == 0
    paralign.Aligner().fit(texts).save(tmp_path / "fitted")
    assert (tmp_path / "streamed").read_bytes() == (tmp_path / "fitted").read_bytes()


def test_stream_imports_nothing_heavy(tmp_path):
    (tmp_path / "in").write_text('{"source": "It rains.", "target": "Llueve."}')
    script = (
        "import sys; before = set(sys.modules); from paralign.cli import main\n"
        "main(['stream', 'in', '-o', 'out']); print(*set(sys.modules) - before)"
    )
    imported = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=tmp_path).split()
    assert "paralign.batch.records" in imported
    assert not {"numpy", "typing", "dataclasses", "pathlib"} & set(imported)


def bitextor_table(texts):
    def packed(lines):
        return base64.b64encode("".join(line + "\n" for line in lines).encode()).decode()

    kinds = ("url", "text", "tokenized", "metadata")
    rows = [[f"{side}_{kind}" for kind in kinds for side in ("src", "trg")]]
    for k, pair in enumerate(texts):
        notes = [[f"{side}{n}\tx" for n in range(len(text))] for side, text in zip("st", pair, strict=True)]
        rows.append([f"en/{k}", f"es/{k}", *map(packed, [*pair, *pair, *notes])])
    return "".join("\t".join(row) + "\n" for row in rows).encode()


def test_bitextor_gets_a_row_for_each_bead(texts, stream):
    pair = source, target = texts[0]
    table = bitextor_table([pair]) + b"a\tb\t?\t?\t\t\t\t\nshort\n"
    status, lines, messages = stream(table, "--protocol", "bitextor", "--metadata-header-fields", "id,kind")
    assert status == 1 and "line 3: src_text is not base64" in messages and "line 4: it has 1 of" in messages
    header, *rows = (line.decode().split("\t") for line in lines)
    assert (
        " ".join(header) == "src_url trg_url src_text trg_text hunalign_score src_id trg_id src_kind trg_kind"
    )
    assert [row[:7] for row in rows] == [
        [
            "en/0",
            "es/0",
            " ".join(source[k] for k in bead.source),
            " ".join(target[k] for k in bead.target),
            f"{bead.score:.3f}" if bead.source and bead.target else "-0.3",
            "+".join(f"s{k}" for k in bead.source),
            "+".join(f"t{k}" for k in bead.target),
        ]
        for bead in paralign.align(*pair)
    ]
    assert "-0.3" in [row[4] for row in rows]


def test_a_table_without_bitextors_header_is_refused_before_any_output(stream):
    status, lines, messages = stream(b"a\tb\tYQ==\tYQ==\n", "--protocol", "bitextor")
    assert (status, lines) == (1, []) and "has no column src_url" in messages


@pytest.mark.skipif("BITEXTOR" not in os.environ, reason="BITEXTOR does not name bitextor_align_segments.py")
def test_bitextors_own_script_writes_the_same_bytes_for_the_same_beads(texts, stream, tmp_path):
    aligner = tmp_path / "hunalign"
    aligner.write_text(
        f"#!{sys.executable}\nimport sys, paralign\n"
        "texts = [open(name, encoding='utf-8').read().splitlines() for name in sys.argv[-2:]]\n"
        "for b in paralign.align(*texts):\n"
        "    score = f'{b.score:.3f}' if b.source and b.target else -0.3\n"
        "    print(b.source.start, b.target.start, score, sep='\\t')\n"
        "print(*map(len, texts), 0, sep='\\t')"
    )
    aligner.chmod(0o755)
    options = ["--metadata-header-fields", "id,kind", "--print-sent-hash", "cksum"]
    _, lines, _ = stream(bitextor_table(texts[:2]), "--protocol", "bitextor", "--separate", *options)
    script = [sys.executable, os.environ["BITEXTOR"], "--hunalign", aligner, *options, tmp_path / "in"]
    assert subprocess.check_output(script).splitlines() == lines
