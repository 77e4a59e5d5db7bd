from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign.anchors.cognates import find_cognates


def sequences(text):
    """Counts of every sequence of up to seven characters, with _ for a gap."""
    counts = Counter()
    for start in range(len(text)):
        window = text[start : start + 7]
        for n_more in range(len(window)):
            for more in combinations(range(1, len(window)), n_more):
                fixed = "".join(letter if k == 0 or k in more else "_" for k, letter in enumerate(window))
                counts[fixed.rstrip("_")] += 1
    return counts


def parts(sequence):
    return [(sequence[:k] + "_" + sequence[k + 1 :]).strip("_") for k, c in enumerate(sequence) if c != "_"]


def plain_cognates(source, target):
    in_source, in_target = sequences(source), sequences(target)
    counts = in_source + in_target
    value = {
        sequence: n * n * len(parts(sequence)) / sum(counts[part] for part in parts(sequence))
        for sequence, n in counts.items()
        if len(sequence) > 1
    }
    beaten = {part for whole in value for part in parts(whole) if value[whole] >= value.get(part, 0)}
    return {
        sequence: (pytest.approx(value[sequence] / len(source + target)), n, in_target[sequence])
        for sequence, n in in_source.items()
        if sequence in in_target and len(parts(sequence)) >= 4 and sequence not in beaten
        if all(value[sequence] >= value[part] for part in parts(sequence))
    }


def found(source, target):
    return {sequence: tuple(rest) for sequence, *rest in find_cognates(source, target)}


words = st.lists(st.sampled_from(["atomic", "atomo", "govern", "gouvern", "a", "to", "mic"]), max_size=7)


@given(words, words)
def test_sequences_are_the_local_maxima_of_mutual_expectation(source, target):
    source, target = " ".join(source), " ".join(target)
    assert found(source, target) == plain_cognates(source.replace(" ", "•"), target.replace(" ", "•"))


def test_contiguous_and_gapped_sequences_of_real_text_equal_the_plain_ones(examples):
    texts = [(examples / f"story.{side}.txt").read_text("utf-8").lower()[:700] for side in ("en", "es")]
    texts = [
        " ".join("".join(c for c in text if c in " abcdefghijklmnopqrstuvwxyz").split()) for text in texts
    ]
    expected = plain_cognates(*(text.replace(" ", "•") for text in texts))
    assert found(*texts) == expected
    assert {"_" in sequence for sequence in expected} == {True, False}


def test_case_accents_normal_form_and_line_ends_do_not_matter():
    plain = found("energia atomica e bomba atomica", "atomic energy and atomic bombs")
    assert plain
    assert found("Energia  Ato\u0301mica e\r\nbomba atómica", "ATOMIC energy and atomic bombs") == plain


def test_more_characters_than_symbols_still_give_the_shared_sequences():
    source, target = ("".join(map(chr, range(first, first + 900))) for first in (0x4E00, 0x6000))
    assert "中华人民共和国" in found(source + "中华人民共和国", "中华人民共和国" + target)


def test_characters_that_occur_once_are_in_no_sequence():
    assert find_cognates("abcdefg", "hijklmn") == []


def test_a_list_of_sentences_is_refused():
    with pytest.raises(TypeError, match="join sentences"):
        find_cognates(["one"], ["uno"])
