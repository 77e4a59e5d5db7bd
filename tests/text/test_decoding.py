import gzip
import io
import os
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scratch import saved

from paralign.errors import InputError
from paralign.text.decoding import decode, iter_lines, read_text, split_lines

FRENCH = "Le garçon était déjà là, près de la fenêtre.\nSa sœur aînée préférait rester à côté du poêle.\n" * 3
POLISH = "Właśnie wróciłem z podróży i jestem śpiący.\nKsiążka leży na stole, obok świeżych kwiatów.\n" * 3
RUSSIAN = "Вчера вечером мы долго гуляли по старому городу.\nПотом начался дождь, и все пошли домой.\n"
CHINESE = "他们昨天晚上在城里走了很久。\n后来下雨了，大家就一起回家去了。\n我们都觉得这是一个好地方。\n"
TRADITIONAL = "他們昨天晚上在城裡走了很久。\n後來下雨了，大家就一起回家去了。\n我們都覺得這是一個好地方。\n"
JAPANESE = (
    "昨日の夜、私たちは古い町を長い間歩きました。\nそれから雨が降り始めたので、みんな家に帰りました。\n"
)
THAI = "เมื่อวานเราเดินเล่นในเมืองเก่า\nแล้วฝนก็ตก\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", [FRENCH, RUSSIAN, CHINESE, JAPANESE, THAI, "a\n", "Plain"], ids=range(7))
def test_unicode_is_read_with_or_without_a_mark(text, encoding, mark):
    decoded, notes = decode((mark + text).encode(encoding), "a.txt")
    assert decoded == text
    assert bool(notes) == (encoding != "utf-8" and not mark)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1250", POLISH),
        ("iso8859-2", POLISH),
        ("cp1252", FRENCH),
        ("iso8859-15", FRENCH),
        ("cp1251", RUSSIAN),
        ("koi8-r", RUSSIAN),
        ("iso8859-5", RUSSIAN),
        ("gb18030", CHINESE),
        ("big5", TRADITIONAL),
        ("shift_jis", JAPANESE),
        ("euc_jp", JAPANESE),
        ("iso2022_jp", JAPANESE),
    ],
    ids=lambda value: value if value.isascii() else "",
)
def test_a_code_page_is_guessed_and_named(encoding, text):
    decoded, (note,) = decode(text.encode(encoding), "a.txt")
    assert decoded == text
    assert note.startswith("a.txt: guessed the encoding ")
    assert "doubtful" not in note


def test_a_guess_from_one_letter_is_doubtful():
    assert "doubtful" in decode(b"k\xf8", "a.txt")[1][0]


def test_a_code_page_is_found_after_a_long_run_of_ascii(tmp_path):
    text = "Nothing to see here.\n" * 60_000 + RUSSIAN
    path, notes = saved(tmp_path, text.encode("koi8-r")), []
    assert read_text(path)[0] == text
    assert list(iter_lines(path, None, notes)) == text.splitlines()
    assert "koi8-r" in notes[0]


def test_a_given_encoding_overrides_the_guess():
    assert decode(RUSSIAN.encode("cp1251"), "a", "koi8-r") == (RUSSIAN.encode("cp1251").decode("koi8-r"), [])
    assert decode(RUSSIAN.encode("utf-16-be"), "a", "UTF-16") == (RUSSIAN, [])


@pytest.mark.parametrize("actual", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_code_page_meant_for_the_other_side_does_not_garble_unicode(actual):
    text, (note,) = decode(FRENCH.encode(actual), "a", "cp1251")
    assert text == FRENCH
    assert "not as cp1251" in note


@pytest.mark.parametrize("encoding", ["klingon", "hex", "unicode_escape", "", "a\0"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(InputError, match=r"a\.txt: unknown encoding"):
        decode(b"text", "a.txt", encoding)


def test_a_wrong_encoding_is_refused_with_the_line():
    with pytest.raises(InputError, match=r"a\.txt: line 2 is not valid utf-8"):
        decode(b"one\ncaf\xe9\n", "a.txt", "utf8")


def test_stray_bytes_do_not_spoil_utf8():
    text, (note,) = decode(RUSSIAN.encode() + b"caf\xe9\n", "a.txt")
    assert text == RUSSIAN + "café\n"
    assert "line 3" in note


@pytest.mark.parametrize("text", ["one\0two\nthree\n", "a\0b\n", FRENCH + "\0" + FRENCH, "\x1b[1mbold\n"])
def test_a_stray_control_character_is_kept(text):
    assert decode(text.encode(), "a") == (text, [])


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (b"%PDF-1.4\n1 0 obj", "pdftotext"),
        (b"{\\rtf1 Hello}", "DOCX"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "DOCX"),
        (b"\x89PNG\r\n", "OCR"),
        (b"\xfd7zXZ\0", "unpack"),
        (bytes(range(256)) * 20, "not text"),
        (bytes(5000), "not text"),
    ],
    ids=range(7),
)
def test_a_binary_gets_advice(content, advice):
    with pytest.raises(InputError, match=f"^book: .*{advice}"):
        decode(content, "book")


def test_only_line_feeds_end_lines_where_there_are_any():
    line = "a\u2028b\u2029c\x85d\fe\vf\rg\x1ch"
    assert split_lines(f"{line}\r\n\nlast") == [line, "", "last"]
    assert split_lines("a\r\rb\r") == ["a", "", "b"]
    assert split_lines("") == []


@given(st.text("ab \r\né语"), st.sampled_from(["utf-8", "utf-16"]))
def test_streaming_gives_the_lines_of_the_whole(tmp_path_factory, text, encoding):
    path = saved(tmp_path_factory.getbasetemp(), text.encode(encoding), "stream.txt")
    assert list(iter_lines(path)) == split_lines(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "gb18030"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_streaming_carries_characters_over_blocks(tmp_path, encoding, line_end):
    lines = ["x", *CHINESE.split() * 15_000]
    assert list(iter_lines(saved(tmp_path, line_end.join(lines).encode(encoding)))) == lines


def test_gzip_is_known_by_its_content_and_may_have_several_members(tmp_path):
    path = saved(tmp_path, gzip.compress(b"one\n") + gzip.compress(b"two\n" * 10**6) + bytes(9))
    assert read_text(path)[0] == "one\n" + "two\n" * 10**6


def test_damaged_gzip_is_refused(tmp_path):
    packed = gzip.compress(FRENCH.encode())
    with pytest.raises(InputError, match="cut short"):
        read_text(saved(tmp_path, packed[:-10]))
    with pytest.raises(InputError, match="damaged"):
        read_text(saved(tmp_path, packed[:-8] + bytes(8)))


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(FRENCH.encode("utf-16")))))
    assert read_text("-") == (FRENCH, [])


def test_an_unusable_path_is_named_with_the_cause(tmp_path):
    for path, cause in (
        (tmp_path / "gone.txt", r"gone\.txt: .*No such"),
        (tmp_path, "folder"),
        ("a\0", "name"),
    ):
        with pytest.raises(InputError, match=cause):
            read_text(path)


def test_the_null_device_is_an_empty_text():
    assert read_text(os.devnull) == ("", [])
