"""What must hold for any bytes given to a reader. The fuzzer and the cases that it found share these."""

import contextlib

from containers import CONTAINER, word_part, zipped
from scratch import saved

from paralign.errors import InputError
from paralign.lexicon.dictionary import read_dictionary
from paralign.text.anchor_files import read_anchors
from paralign.text.decoding import iter_lines, read_text, split_lines
from paralign.text.jobs import read_jobs
from paralign.text.reading import read_document
from paralign.text.splitting import split_text


def check(reader, content, folder):
    """The reader gives a sound result, or refuses with one line that names a file."""
    message = None
    try:
        READERS[reader](content, folder)
    except InputError as error:
        message = str(error)
    assert message is None or (len(message.splitlines()) == 1 and message.startswith(str(folder)))


def _letters(text):
    return "".join(text.split()).replace("-", "").replace("\u00ad", "")


def _named(name, **options):
    """The check of the reader that takes files of this name."""
    return lambda content, folder: _sound(read_document(saved(folder, content, name), **options))


def _sound(document):
    """Unless a note says that something was left out, only white space and hyphens may be missing."""
    assert all(0 <= start <= stop <= len(document.text) for start, stop in document.spans())
    if not any("left out" in note for note in document.notes):
        assert _letters("".join(document)) == _letters(document.text)
        for sentence, (start, stop) in zip(document, document.spans(), strict=True):
            assert _letters(sentence) == _letters(document.text[start:stop])
    assert all(0 <= k < len(document) for k in [*document.verse, *dict(document.headings)])
    assert document.times is None or len(document.times) == len(document)
    assert list(document.paragraphs) == sorted(set(document.paragraphs) & set(range(len(document))))


def _splitter(content, _):
    text = content.decode("utf-8", "surrogateescape")
    for margin in (None, 12):
        document = split_text(text, margin=margin)
        _sound(document)
        assert all(sentence.splitlines() == [sentence.strip()] for sentence in document)


def _document(content, folder):
    path = saved(folder, content)
    document = read_document(path)
    _sound(document)
    document.text.encode()  # Writers need text without lone surrogates.
    if document.format == "plain":
        with contextlib.suppress(InputError):
            assert list(iter_lines(path)) == split_lines(read_text(path)[0])


def _html(content, folder):
    _sound(read_document(saved(folder, content, "page.html"), encoding="latin-1"))


def _parts(content, folder):
    """The bytes stand for a part of a sound zip file, since few changes to a zip file pass its checksums."""
    members = {"META-INF/container.xml": CONTAINER, "OPS/book.opf": content, "OPS/a": "<p>Text."}
    if b"<w:" in content:
        members = {"word/document.xml": word_part("").encode().replace(b"<w:body>", b"<w:body>" + content)}
    _sound(read_document(saved(folder, zipped(members))))


def _entries(dictionary):
    assert all(source.strip() and target.strip() for source, target in dictionary)


def _dictionary(content, folder):
    _entries(read_dictionary(saved(folder, content), encoding="utf-8"))


def _dictd(content, folder):
    index, _, body = content.partition(b"\0")
    saved(folder, body, "words.dict")
    _entries(read_dictionary(saved(folder, index, "words.index"), encoding="utf-8"))


def _jobs(content, folder):
    for n_fields in (2, 3):
        for job in read_jobs(saved(folder, content), n_fields, "utf-8"):
            assert len(job) == n_fields
            assert all(job)


def _anchors(content, folder):
    text = split_text("One day. It rained\nall day.\n\nThe end.", margin=18)
    path = saved(folder, content.decode("utf-8", "ignore"))
    assert all(0 <= number < len(text) for anchor in read_anchors(path, text, text) for number in anchor)


READERS = {
    "splitter": _splitter,
    "document": _document,
    "html": _html,
    "plain": _named("a.txt", input="text", encoding="utf-8"),
    "pdf": _named("a.pdf"),
    "subtitles": _named("a.srt", encoding="utf-8"),
    "xml": _named("a.xml", encoding="utf-8"),
    "markdown": _named("a.md", encoding="utf-8"),
    "parts": _parts,
    "dictionary": _dictionary,
    "dictd": _dictd,
    "jobs": _jobs,
    "anchors": _anchors,
}
