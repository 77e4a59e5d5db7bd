from array import array
from bisect import bisect_left
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign._core import anchors as band
from paralign.anchors.search import find_anchors


def pieces(source, target, **options):
    return [(source[a:b], target[c:d]) for a, b, c, d in find_anchors(source, target, **options)]


def plain_anchors(source, target):
    """The paper's recursion over lists of (offset, word), for texts whose candidates never cross."""
    points = sorted(
        (i, j, word)
        for word in {word for _, word in source}
        for here, there in [[[k for k, other in side if other == word] for side in (source, target)]]
        if len(here) == len(there)
        for i, j in zip(here, there, strict=True)
    )
    if not points:
        return []
    x, y = (array("i", [point[k] for point in points]) for k in (0, 1))
    kept = [points[k] for k in band.passing(x, y) or band.passing(x, y, prediction=True)]
    found = [(i, i + len(word), j, j + len(word)) for i, j, word in kept]
    for (i, j, _), (next_i, next_j, _) in pairwise([(-1, -1, ""), *kept, (10**9, 10**9, "")]):
        inside = [m for m in source if i < m[0] < next_i], [m for m in target if j < m[0] < next_j]
        found += plain_anchors(*inside)
    return sorted(found)


@given(st.lists(st.tuples(st.integers(1, 40), st.integers(1, 40), st.integers(0, 3)), max_size=150))
def test_search_equals_the_plain_recursion(steps):
    texts, marks = ["", ""], [[], []]
    for number, (*gaps, absent_from) in enumerate(steps):
        for side in {0, 1} - {absent_from}:
            texts[side] += " " * gaps[side]
            marks[side].append((len(texts[side]), str(number)))
            texts[side] += str(number)
    assert find_anchors(*texts) == plain_anchors(*marks)


def test_a_word_of_unequal_frequency_is_matched_between_other_anchors():
    assert pieces("Lisboa x 1998 Lisboa", "Lisboa y 1998 z") == [("Lisboa", "Lisboa"), ("1998", "1998")]


def test_a_false_friend_far_from_the_line_is_dropped():
    numbers = " ".join(map(str, range(40)))
    assert [word for word, _ in pieces(f"oficina {numbers}", f"{numbers} oficina")] == numbers.split()


def test_collinear_points_are_all_kept():
    text = "a b c " * 2000
    assert len(find_anchors(text, text)) == 6000


def test_offsets_count_the_characters_as_given():
    assert find_anchors("😀\r\nJose\u0301 １２", "José 12") == [(3, 8, 0, 4), (9, 11, 5, 7)]


def test_overlapping_sequences_merge_into_one_segment():
    source, target = "uma declaração do governo", "the declaration by their government"
    assert pieces(source, target) == []
    assert pieces(source, target, cognates=True) == [("declaração", "declaratio"), ("govern", "govern")]


@pytest.mark.parametrize("turned", [False, True])
def test_dictionary_words_and_phrases_match_across_scripts(turned):
    entries = [("government", "政府"), ("prime minister", "首相"), ("cat", "猫")]
    dictionary = [entry[::-1] for entry in entries] if turned else entries
    found = pieces("Governments and the Prime Minister", "各国政府和首相", dictionary=dictionary)
    assert found == [("Governments", "政府"), ("Prime Minister", "首相")]


texts = st.text("abcd é\u0301\n\0,1½ﬁ中เกั\u0e33한\ud800", max_size=60)


@given(texts, texts, st.booleans())
def test_any_texts_give_ordered_anchors_inside_them(source, target, cognates):
    source, target = source + target, target + source
    anchors = find_anchors(source, target, cognates=cognates, dictionary={"a": "b c", "เกั": "中"})
    for text, first in ((source, 0), (target, 2)):
        bounds = [0, *(bound for anchor in anchors for bound in anchor[first : first + 2]), len(text)]
        assert bounds == sorted(bounds)
        assert all(anchor[first] < anchor[first + 1] for anchor in anchors)


def share_right(source, target, anchors, line_of=lambda line: line):
    ends = [[k for k, c in enumerate(text) if c == "\n"] for text in (source, target)]
    lines = [(bisect_left(ends[0], a.source_start), bisect_left(ends[1], a.target_start)) for a in anchors]
    return sum(i == line_of(j) for i, j in lines) / len(lines)


def news(data, language, n_lines=600):
    return (data / "news" / f"{language}.txt").read_text("utf-8").split("\n")[:n_lines]


@pytest.mark.parametrize("language", ["eng", "spa", "fra"])
def test_news_anchors_lie_in_corresponding_lines_and_cognates_add_a_quarter(data, language):
    texts = "\n".join(news(data, "por")), "\n".join(news(data, language))
    plain, more = find_anchors(*texts), find_anchors(*texts, cognates=True)
    assert min(share_right(*texts, plain), share_right(*texts, more)) >= 0.95
    assert len(more) >= 1.25 * len(plain)


def test_a_missing_chapter_and_the_number_of_threads_do_no_harm(data):
    lines = news(data, "spa")
    texts = "\n".join(news(data, "por")), "\n".join(lines[:150] + lines[350:])
    anchors = find_anchors(*texts, cognates=True, threads=1)
    assert len(anchors) > 3000
    assert share_right(*texts, anchors, lambda line: line + 200 * (line >= 150)) >= 0.95
    assert find_anchors(*texts, cognates=True, threads=3) == anchors
