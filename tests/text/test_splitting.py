import re
import textwrap
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign.text.splitter import unwrapped
from paralign.text.splitting import split_text

# A bar stands for the space between two sentences, and a broken bar for a boundary without one.
CASES = [
    "It rained.|Did it?|Yes!|It did.",
    "Mr. Brown met Dr. J. K. Lee at St. Paul's.|They talked.",
    "It costs 3.50 at example.com today.|See No. 5, e.g. the last one.",
    '"Go away."|He went.|"Why?" she asked.|"Because!"',
    'They saw Tom there.|"Who is it?" Tom asked.|Nobody knew.',
    "I don't.|You can't.|It is Ann's.|Fine.",
    "He waited... and waited…|Nothing came.",
    "He waited . . . and left.|So did she.",
    "(It was late.)|We left.[12]|Nobody came.",
    "1. Open the door.|2. Walk in.",
    "The firm is in the U.S. and pays there.|The rest is in the U.K.|The end came in 1999.|Smith left.",
    "„Komm her!“, rief sie.|„Nein.“|»Warum nicht?«|Er schwieg.",
    "Im Winter kam der Brief.|Am 3. Mai fuhr der Vater, z.B. nach Bonn.|Er blieb bis zum 9. Juni.",
    "« Viens ici ! » dit-elle.|« Non. »|Il resta.|Pourquoi ?|M. Dupont le sait.",
    "—¿Vienes? —preguntó ella.|—¡No!|¿Por qué?|Vive en EE. UU. desde ayer.",
    "— Что? — спросил он.|— Ничего.|А. С. Пушкин жил на ул. Мира в 1830 г. и позже.",
    'He said , " Go home . "|Then he left .|" Why ? "',
    "他来了。¦“你好！”¦她说：“再见。”¦真的吗？¦是3.5元。",
    "雨が降った。¦「行こう。」と彼は言った。¦「本当？」¦そうだ。",
    "वह घर गया।|क्या तुम आओगे?|हाँ।",
    "ذهب إلى البيت.|هل عاد؟|نعم قال د. أحمد ذلك.",
    "وہ گھر گیا۔|پھر واپس آیا۔",
    "Τι κάνεις;|Είμαι καλά.|Εσύ;",
    "Նա գնաց տուն։|Հետո եկավ:|Լավ է։",
    "ወደ ቤት ሄደ።|ተመለሰ።",
    "네.|그는 집에 갔다.|비가 왔다.",
    "ის წავიდა.|მერე დაბრუნდა.",
    "the boat came in late.|nobody waited for it.|we went home.",
    "See para. 2 of the act.|It costs approx. 20 euros.|It rained.|20 people left.",
    "Je v odst. 2 zákona.|Stojí přibl. 20 eur.|Dohoda č. 5 platí.",
    "It opened in spring.4|It is long.[^a]|It is old.(2)|See Fig.4 Left for that.",
    "She was all tears.—¦Why did he go?--¦Nobody knew the U.S.-Soviet rule.",
    "The boat was late.¦The crew left.|Call System.Exit or see example.com now.",
    "ዛሬ ይዘንባል፡፡|እኛ ቤት ነን፡፡|ነገ እንሄዳለን::|አዎ።",
    "وہ گھر گیا-|پھر واپس آیا-",
    '"어디 가니?" 하고 그가 물었다.|나는 대답하지 않았다.',
    "ئۇ «سەن كىم؟ نەدىن كەلدىڭ؟» دەپ سورىدى.|مەن جاۋاب بەرمىدىم.",
    '"לאן אתה הולך?" שאל האיש.|לא עניתי.',
    "“你去哪儿？”他问。¦我没有回答。",
    "this has no capitals.|still it has sentences.|here is another.",
    "เมื่อวานนี้พวกเราไปเดินเล่นในเมืองเก่า และกลับบ้านตอนเย็นครับ|เขาบอกว่า พรุ่งนี้ฝนจะตกหนักตลอดทั้งวันในภาคเหนือ",
]
PROSE = [
    "The ferry left the harbour an hour before dawn, and nobody on the well-lit quay waved.",
    "Mr. Abara stood at the rail.",
    "He had crossed this water forty times, in every kind of weather, and he had never once been sick.",
    '"Is it far?" asked a child.',
    "It was not far.",
]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_sentences_end_where_a_reader_would_say(case, form):
    case = unicodedata.normalize(form, case)
    assert split_text(case.replace("|", " ").replace("¦", "")).sentences == re.split("[|¦]", case)


def test_a_bar_is_a_danda_after_an_indic_letter():
    assert split_text("वह घर गया| हम आए | a | b").sentences == ["वह घर गया|", "हम आए |", "a | b"]


def test_abbreviations_are_learned_from_the_text():
    sentence = "Vi møtte adv. Hansen der."
    assert len(split_text(sentence)) == 2
    assert split_text(f"{sentence} Hun er adv. og bor her.")[0] == sentence


def test_a_verb_that_always_ends_sentences_is_no_abbreviation():
    assert len(split_text("Gel dedi. Ali geldi. Git dedi. Ali gitti. Dur dedi. Ali durdu.")) == 6


@given(st.lists(st.lists(st.text("abé", min_size=7, max_size=9), min_size=1), min_size=1), st.data())
def test_plain_prose_is_cut_as_a_regular_expression_cuts_it(sentences, data):
    text = " ".join(" ".join(words).capitalize() + data.draw(st.sampled_from(".?!")) for words in sentences)
    assert split_text(text).sentences == re.split(r"(?<=[.?!]) ", text)


@given(
    st.text(st.sampled_from('aB1 \t\r\n.?"»(—…。中า\u0301\0\ud800😀')) | st.text(),
    st.sampled_from([None, 0, 9]),
)
def test_nothing_is_lost_and_spans_point_into_the_text(text, margin):
    document = split_text(text, margin=margin)
    assert "".join("".join(document).split()) == "".join(text.split())
    for sentence, (start, stop) in zip(document, document.spans(), strict=True):
        assert sentence.splitlines() == [sentence.strip()]
        assert "".join(sentence.split()) == "".join(text[start:stop].split())


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("between", "indent"), [("\n\n", ""), ("\n", "   ")])
@pytest.mark.parametrize("width", [40, 57, 72])
def test_wrapping_changes_neither_sentences_nor_paragraphs(width, between, indent, line_end):
    paragraph = textwrap.fill(" ".join(PROSE), width, initial_indent=indent)
    document = split_text(between.join(["CHAPTER ONE", *[paragraph] * 3]).replace("\n", line_end))
    assert document.sentences == ["CHAPTER ONE", *PROSE * 3]
    assert document.paragraphs == [0, 1, 6, 11]


def test_a_page_break_inside_a_sentence_is_bridged():
    text = textwrap.fill(" ".join(PROSE * 3), 50).replace("\n", "\n\n\f", 1)
    assert split_text(text).sentences == PROSE * 3


def test_wrapped_chinese_is_joined_without_spaces():
    sentences = ["他们昨天晚上在城里走了很久，后来下雨了。", "大家就一起回家去了。"] * 10
    assert split_text(textwrap.fill("".join(sentences), 23)).sentences == sentences


@pytest.mark.parametrize("unit", [".", ". ", '."', "a.", "1. ", " ", "\n", "(", "A? “", "。", "า "])
def test_a_long_run_of_anything_is_split(unit):
    text = "A" + unit * 200_000 + "b"
    assert "".join("".join(split_text(text)).split()) == "".join(text.split())


def plainly_unwrapped(paragraph):
    joined, *lines = [re.sub(" +", " ", line) for line in paragraph.strip().split("\n") if line.strip()] or [
        ""
    ]
    for line in map(str.lstrip, lines):
        is_broken = re.search(r"\S[-/\xad]$", joined) and line[0].isalnum()
        if is_broken or "中" in (joined.rstrip()[-1], line[0]):
            joined = joined.rstrip().removesuffix("\xad") + line
        else:
            joined = f"{joined.rstrip()} {line}"
    return joined


@given(st.lists(st.lists(st.sampled_from(["a", "b-", "c\xad", "1/", " ", "\n", "中", "."])).map("".join)))
def test_lines_are_joined_as_a_plain_reference_joins_them(paragraphs):
    assert unwrapped(paragraphs) == list(map(plainly_unwrapped, paragraphs))
