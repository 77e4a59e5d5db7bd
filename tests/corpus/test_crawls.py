import base64
import bz2
import gzip
import json
import lzma
from collections import Counter
from pathlib import Path

import pytest

from paralign import build_corpus
from paralign.corpus import crawls

PAGES = {
    "en": [
        "The ferry leaves the harbour at 7 in the morning.\nIt carries 120 people and 30 cars.\n"
        "Tickets cost 14 euros.",
        "The library in Bonn opened in 1921.\nIt holds 50000 books.\nOn Sundays it is closed.",
    ],
    "de": [
        "Die Fähre verlässt den Hafen um 7 Uhr morgens.\nSie fasst 120 Personen und 30 Autos.\n"
        "Fahrkarten kosten 14 Euro.",
        "Die Bibliothek in Bonn wurde 1921 eröffnet.\nSie besitzt 50000 Bücher.\n"
        "Sonntags ist sie geschlossen.",
    ],
}
EXPECTED = sorted(zip(*("\n".join(PAGES[code]).split("\n") for code in ("en", "de")), strict=True))


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("crawl").mkdir()


def html(text, head=""):
    paragraphs = "".join(f"<p>{line}</p>" for line in text.split("\n"))
    return f"<html><head>{head}</head><body>{paragraphs}</body></html>"


def warc_record(url, body, headers="Content-Type: text/html", status="200 OK"):
    block = f"HTTP/1.1 {status}\r\n{headers}\r\n\r\n".encode() + body
    head = (
        f"WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: {url}\r\nContent-Length: {len(block)}\r\n\r\n"
    )
    return head.encode() + block + b"\r\n\r\n"


def json_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def files_of(kind, code):
    urls, texts = [f"http://a.example/{code}/{k}" for k in (0, 1)], PAGES[code]
    pages = list(zip(urls, texts, strict=True))
    if kind == "warc":
        return {f"{code}.warc": b"".join(warc_record(url, html(text).encode()) for url, text in pages)}
    if kind == "warc2text":
        encoded = b"".join(base64.b64encode(text.encode()) + b"\n" for text in texts)
        return {
            f"{code}/text": encoded,
            f"{code}/url": "\n".join(urls).encode(),
            f"{code}/mime": b"text/html\n" * 2,
        }
    if kind == "short keys":
        return {code: json_lines({"u": url, "l": code, "p": text} for url, text in pages)}
    return {f"{code}.jsonl": json_lines({"url": url, "html": html(text)} for url, text in pages)}


def rows(name):
    return [tuple(line.split("\t")) for line in Path("out", name).read_text("utf-8").splitlines()]


def read(content, name="file"):
    Path(name).write_bytes(content)
    skipped = Counter()
    return list(crawls.records(name, name, crawls.kind_of(name)[0], None, skipped)), skipped


@pytest.mark.parametrize("kind", ["warc", "warc2text", "short keys", "html"])
@pytest.mark.parametrize(("suffix", "pack"), [("", bytes), (".gz", gzip.compress)])
def test_each_container_gives_its_sentence_pairs(kind, suffix, pack):
    for code in PAGES:
        for name, content in files_of(kind, code).items():
            Path("crawl", name).parent.mkdir(exist_ok=True)
            Path("crawl", name + suffix).write_bytes(pack(content))
    corpus = build_corpus("crawl", "out", source_lang="en", target_lang="de")
    assert sorted(row[:2] for row in rows("corpus.tsv")) == EXPECTED
    assert rows("origins.tsv")[0] == ("http://a.example/en/0", "http://a.example/de/0", "0", "0")
    assert corpus.counts["files"] == 4 and not any("warning" in note for note in corpus.notes)


@pytest.mark.parametrize("module", [gzip, bz2, lzma, "zstd"])
def test_a_compressed_file_that_is_cut_short_says_so(module):
    if module == "zstd":
        module = pytest.importorskip("backports.zstd")
    packed = module.compress(json_lines({"url": f"u{k}", "text": str(7**k)} for k in range(2000)))
    whole, _ = read(packed, "a.jsonl")
    assert [record.name for record in whole] == [f"u{k}" for k in range(2000)]
    cut, _ = read(packed[:-1000], "a.jsonl")
    assert "cut short" in cut[-1].failure and cut[:-1] == whole[: len(cut) - 1]


def test_a_warc_is_read_as_a_browser_would_have():
    body = gzip.compress("<p>Füße</p>".encode("latin-1"))
    headers = (
        "Content-Type: text/html; charset=ISO-8859-1\r\nContent-Encoding: gzip\r\nTransfer-Encoding: chunked"
    )
    content = warc_record("http://a/1", b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body), headers)
    content += warc_record("http://a/2", b"GIF", "Content-Type: image/gif")
    content += warc_record("http://a/3", b"<p>Gone</p>", status="404 Not Found")
    (record,), skipped = read(content)
    assert record.content.decode(record.charset) == "<p>Füße</p>" and skipped.total() == 2
    for damaged in (content[:-12], content + b"rubbish\r\n" * 3):
        assert "damaged or cut short" in read(damaged)[0][-1].failure


def test_spans_of_any_size_give_each_line_once():
    Path("a.jsonl").write_bytes(content := json_lines({"url": "u" * k, "text": ""} for k in range(1, 9)))
    for size in range(1, 70):
        spans = [(start, start + size) for start in range(0, len(content), size)]
        found = [
            record
            for span in spans
            for record in crawls.records("a.jsonl", "a", crawls.JSON_LINES, span, Counter())
        ]
        assert [len(record.name) for record in found] == list(range(1, 9))


def test_bad_records_are_named_and_stop_nothing():
    good = b"".join(content for code in PAGES for content in files_of("html", code).values())
    Path("crawl/a.jsonl").write_bytes(
        b'{"url": "http://a.example/x", "text": 3}\n[1]\n{"te\n\xff\n\n' + good + good[: good.index(b"\n")]
    )
    assert build_corpus("crawl", "out").counts["unreadable"] == 4
    assert sorted(row[:2] for row in rows("corpus.tsv")) == EXPECTED
    reasons = dict(rows("rejected-documents.tsv"))
    assert reasons["a.jsonl: line 3"] == "unreadable: not JSON"
    assert reasons["http://a.example/en/0 (2)"] == "duplicate of http://a.example/en/0"


def test_links_between_versions_pair_pages_on_different_hosts():
    texts = [
        ("Welcome to our bakery.", "Willkommen in unserer Bäckerei."),
        ("Write to us today.", "Schreiben Sie uns heute."),
    ]
    records, expected = [], []
    for k, sides in enumerate(texts):
        urls = f"https://bread.example/{k}", f"https://brot.example/{9 - k}"
        head = "".join(
            f'<link rel="alternate" hreflang="{code}" href="{url}">'
            for code, url in zip(PAGES, urls, strict=True)
        )
        records += [{"url": url, "html": html(text, head)} for url, text in zip(urls, sides, strict=True)]
        expected.append(urls)
    Path("crawl/a.jsonl").write_bytes(json_lines(records))
    build_corpus("crawl", "out", source_lang="en", target_lang="de")
    assert [row[:2] for row in rows("pairs.tsv")] == expected
