import pytest

from paralign import InputError, parse_document

SRT = """1
00:00:01,000 --> 00:00:02,000
<i>It is too dark</i>

2
00:00:02,000 --> 00:00:04,000 X1:1
{\\an8}to find the
lock. [door creaks]

3
00:00:05,000 --> 00:00:06,000
- Who is it?
- BRUNO: Tom &amp; me.
4
00:00:07,000 --> 00:00:08,000
♪ (music) ♪

5
01:00:09,500 --> 01:00:10,000
1984
"""
VTT = """WEBVTT - a film

STYLE
::cue { color: red }

intro
00:01.000 --> 00:02.000 align:start
<c.loud>It is too dark</c>

NOTE not spoken

second
00:02.000 --> 00:04.000
to find <00:03.000>the lock.

00:05.000 --> 00:06.000
<v Ann>Who is it?</v> <v Bruno>Tom &amp; me.

01:00:09.500 --> 01:00:10.000
1984
"""
ASS = r"""[Script Info]
ScriptType: v4.00+

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Dialogue: 0,1:00:09.50,1:00:10.00,Default,,0,0,0,,1984
Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{\i1}It is too dark{\i0}
Dialogue: 1,0:00:01.00,0:00:02.00,Default,,0,0,0,,It is too dark
Comment: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,Not spoken
Dialogue: 0,0:00:02.00,0:00:04.00,Default,,0,0,0,,to find the\Nlock.
Dialogue: 0,0:00:02.00,0:00:04.00,Default,,0,0,0,,{\p1}m 0 0 l 9 9
Dialogue: 0,0:00:05.00,0:00:06.00,Default,,0,0,0,,- Who is it?\N- Tom & me.
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(("text", "format"), [(SRT, "SRT"), (VTT, "WebVTT"), (ASS, "ASS")], ids=range(3))
def test_only_speech_is_read_with_its_times(text, format, line_end):
    document = parse_document(text.replace("\n", line_end))
    assert document.format == format
    assert document.sentences == ["It is too dark to find the lock.", "Who is it?", "Tom & me.", "1984"]
    assert document.times == [(1, 4), (5, 5.526), (5.526, 6), (3609.5, 3610)]


def test_as_lines_each_cue_is_a_sentence():
    document = parse_document(SRT, input="lines")
    assert (document[2], document.times[2]) == ("Who is it? Tom & me.", (5, 6))


def test_without_full_stops_each_cue_ends_a_sentence():
    lines = ["危ない！", "ケガはないか？", "わしは平気だ", "僕はただ、", "行こう"]
    text = "".join(f"00:00:0{k},000 --> 00:00:0{k},900\n{line}\n\n" for k, line in enumerate(lines))
    assert parse_document(text).sentences == [*lines[:3], "僕はただ、行こう"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SRT.replace("00:00:06,000", "soon"), "line 11: the times"),
        (ASS.replace("0:00:05.00", "soon"), "damaged"),
        ("No cues.", "no subtitles"),
    ],
    ids=range(3),
)
def test_a_damaged_file_is_refused(text, cause):
    with pytest.raises(InputError, match=rf"^a\.srt: .*{cause}"):
        parse_document(text, name="a.srt")
