"""The kernels of machine-translation detection, each against a plain reference."""

import math
from collections import Counter

import numpy as np
import pytest
import sacrebleu
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.filters import Decoder, PhraseTable
from paralign.filters import language_models, rbleu, word_order
from paralign.filters.blocks import Block, Row, Stems, bounds, elsewhere
from paralign.filters.settings import SETTINGS


def sentences(letters, least=1, most=4):
    return st.lists(st.sampled_from(letters), min_size=least, max_size=most).map(" ".join)


ROWS = st.builds(Row, sentences("abcx"), sentences("pqrx"), st.just(0))
BITEXTS = st.lists(st.lists(ROWS, min_size=1, max_size=2), min_size=1, max_size=4).map(Block)


def ints(values):
    return np.array(values, np.int32)


def part_of(side):
    return np.repeat(np.arange(len(side.parts) - 1), np.diff(side.parts))


@given(st.lists(st.lists(st.tuples(st.integers(-1, 3), st.integers(0, 9)))))
def test_held_out_sums_equal_sums_over_the_other_parts(parts):
    items = [(p, key, weight) for p, part in enumerate(parts) for key, weight in part]
    found = elsewhere(ints([i[1] for i in items]), bounds(list(map(len, parts))), [i[2] for i in items])
    assert list(found) == [sum(w for q, k, w in items if q != p and k == key >= 0) for p, key, _ in items]


def our_bleu(outputs, references):
    ids = {}
    output, reference = (
        Stems(
            ints([ids.setdefault(word, len(ids)) for line in lines for word in line.split()]),
            ints([len(line.split()) for line in lines]),
            ints([0, len(lines)]),
        )
        for lines in (outputs, references)
    )
    counts = rbleu.count_bleu(output.ids, output.offsets, reference, len(ids)).sum(axis=1, keepdims=True)
    return rbleu.bleu(counts)[0], counts.ravel().tolist()


def check_against_sacrebleu(outputs, references):
    expected = sacrebleu.corpus_bleu(outputs, [references], tokenize="none", force=True)
    score, counts = our_bleu(outputs, references)
    assert counts == [*expected.counts, *expected.totals, expected.ref_len]
    assert score == pytest.approx(expected.score)


@given(st.lists(st.tuples(sentences("abc", 0, 12), sentences("abd", 0, 12)), min_size=1))
def test_bleu_equals_sacrebleu(pairs):
    check_against_sacrebleu(*map(list, zip(*pairs, strict=True)))


def test_bleu_equals_sacrebleu_on_a_real_system(data):
    names = "machine-ONLINE-B.txt", "human.txt"
    check_against_sacrebleu(*((data / "mt/ru-en" / n).read_text("utf-8").split("\n")[:-1] for n in names))


def plain_round(text, beliefs, cohesion):
    """One round of the word aligner, on a dict from (source token, target token) to belief."""
    source, target, same = text.source, text.target, SETTINGS.same
    part = part_of(source)
    weights = {}
    for i, j in beliefs:
        words, k = (source.ids[i], target.ids[j]), source.sentences[i]
        count = same * (words[0] == words[1]) + sum(
            b
            for (x, y), b in beliefs.items()
            if part[x] != part[i] and (source.ids[x], target.ids[y]) == words
        )
        around = {cell: belief for cell, belief in beliefs.items() if source.sentences[cell[0]] == k}
        around[source.offsets[k] - 1, target.offsets[k] - 1] = 1
        around[source.offsets[k + 1], target.offsets[k + 1]] = 1
        steps = {(1, 1): 1, (1, 2): 0.5, (2, 1): 0.5, (1, -1): 0.5}
        support = sum(
            w * around.get((i + s * x, j + s * y), 0) for (x, y), w in steps.items() for s in (1, -1)
        )
        weights[i, j] = count * nearness(text, i, j) * (1 + cohesion * support)
    forward = {(i, j): w / (source.n_elsewhere[i] + same) for (i, j), w in weights.items()}
    backward = {(i, j): w / (target.n_elsewhere[j] + same) for (i, j), w in weights.items()}
    return {
        (i, j): (
            forward[i, j] / (SETTINGS.null + sum(p for (_, y), p in forward.items() if y == j))
            * backward[i, j] / (SETTINGS.null + sum(p for (x, _), p in backward.items() if x == i))
        ) ** 0.75
        for i, j in weights
    }  # fmt: skip


def nearness(text, i, j):
    return 0.03 + (1 - abs(float(text.source.places[i] - text.target.places[j]))) ** 3


@given(BITEXTS)
def test_each_word_link_is_the_best_of_a_plain_expectation_maximisation(text):
    source, target = text.source, text.target
    cells = list(zip(*np.nonzero(source.sentences[:, None] == target.sentences), strict=True))
    together = Counter({(word, word): SETTINGS.same for word in source.ids})
    for i, j in cells:
        together[source.ids[i], target.ids[j]] += nearness(text, i, j)
    rarity = (np.bincount(target.ids) + SETTINGS.same) ** -0.5
    scores = {
        (i, j): (together[source.ids[i], target.ids[j]] - near) * near * rarity[target.ids[j]]
        for i, j in cells
        for near in [nearness(text, i, j)]
    }
    scores = {cell: score for cell, score in scores.items() if score > 1e-4}
    beliefs = {(i, j): s / sum(t for (x, _), t in scores.items() if x == i) for (i, j), s in scores.items()}
    for cohesion in SETTINGS.cohesions:
        beliefs = {c: b for c, b in plain_round(text, beliefs, cohesion).items() if b > SETTINGS.floor}
    for i, j in enumerate(word_order.link_words(text).targets):
        if j >= 0:
            rivals = [belief for (x, y), belief in beliefs.items() if x == i or y == j]
            assert beliefs[i, j] > max(*rivals, SETTINGS.min_belief) - 1e-3
        else:
            for (x, y), belief in beliefs.items():
                rivals = [b for cell, b in beliefs.items() if (cell[0] == x) != (cell[1] == y)]
                assert x != i or belief < max([*rivals, SETTINGS.min_belief]) + 1e-3


def test_order_counts_forward_steps_within_each_sentence():
    side = Stems(ints([0] * 7), ints([5, 2]), ints([0, 2]))
    assert word_order.count_order(side, ints([1, -1, 0, 2, 3, 6, 5])).tolist() == [[2, 0], [3, 1]]


def plain_phrase_pairs(text, targets):
    """(first source token, number of source tokens, target words) for each pair that the links allow."""
    linked = set(targets.tolist())
    for i, sentence in enumerate(text.source.sentences):
        for n in range(1, min(SETTINGS.max_phrase, text.source.offsets[sentence + 1] - i) + 1):
            inside = {j for j in targets[i : i + n].tolist() if j >= 0}
            if not inside:
                if n == 1:
                    yield i, n, ()
                continue
            low, high = min(inside), max(inside) + 1
            if linked.intersection(range(low, high)) == inside:
                yield i, n, tuple(text.target.ids[low:high])
                if low > text.target.offsets[sentence] and low - 1 not in linked:
                    yield i, n, tuple(text.target.ids[low - 1 : high])


def table_of(text, targets, n_options):
    phrases, target = rbleu.number_phrases(text.source), text.target
    return phrases, PhraseTable(phrases, phrases.max() + 1, targets, target.ids, target.offsets, n_options)


@given(BITEXTS, st.integers(1, 4))
def test_the_table_has_the_most_frequent_phrase_pairs(text, n_options):
    targets = word_order.link_words(text).targets
    phrases, table = table_of(text, targets, n_options)
    pairs = Counter((phrases[n - 1, i], words) for i, n, words in plain_phrase_pairs(text, targets))
    for phrase in set(phrases.ravel().tolist()) - {-1}:
        expected = Counter({words: count for (p, words), count in pairs.items() if p == phrase})
        assert table.options(phrase) == expected.most_common(n_options)


def reward(words, reference):
    ngrams = {reference[j : j + n] for n in range(1, 5) for j in range(len(reference))}
    return sum(
        SETTINGS.rewards[max((n for n in range(1, min(k, 4) + 1) if words[k - n : k] in ngrams), default=0)]
        for k in range(1, len(words) + 1)
    )


@given(BITEXTS)
def test_the_decoder_finds_the_best_of_all_monotone_translations_without_its_own_part(text):
    source, target, part = text.source, text.target, part_of(text.source)
    targets = word_order.link_words(text).targets
    _, table = table_of(text, targets, 1000)
    decoder = Decoder(table, source, target, text.n_words, SETTINGS.rewards, SETTINGS.copying, 100)
    words, offsets = decoder.translate(text.parts)
    pairs = list(plain_phrase_pairs(text, targets))

    def phrase(i, n):
        return tuple(source.ids[i : min(i + n, source.offsets[source.sentences[i] + 1])])

    def options(i, n):
        others = [x for x in range(len(part)) if part[x] != part[i] and phrase(x, n) == phrase(i, n)]
        counts = Counter(words for x, length, words in pairs if length == n and x in others)
        return [(words, math.log(count / (len(others) + 1))) for words, count in counts.items()]

    for k in range(len(source.sizes)):
        start, stop = source.offsets[k : k + 2]
        outputs = {i: {} for i in range(start, stop + 1)} | {start: {(): 0}}
        for i in range(start, stop):
            for n in range(1, min(SETTINGS.max_phrase, stop - i) + 1):
                for more, cost in options(i, n) + [(phrase(i, 1), SETTINGS.copying)] * (n == 1):
                    for before, score in outputs[i].items():
                        longer = before + more
                        outputs[i + n][longer] = max(outputs[i + n].get(longer, -math.inf), score + cost)
        reference = tuple(target.ids[target.offsets[k] : target.offsets[k + 1]])
        scores = {output: score + reward(output, reference) for output, score in outputs[stop].items()}
        assert scores[tuple(words[offsets[k] : offsets[k + 1]])] == pytest.approx(
            max(scores.values()), abs=1e-4
        )


@given(st.lists(st.lists(st.tuples(sentences("abc", 0), st.none() | st.booleans())), min_size=1, max_size=4))
def test_language_models_equal_plain_held_out_counts(parts):
    rows = [(p, tuple(line.split()), label) for p, part in enumerate(parts) for line, label in part]
    n_words = len({word for _, words, _ in rows for word in words})

    def count(ngram, part, kinds):
        others = [words for p, words, label in rows if p != part and label in kinds]
        return sum(words[k : k + len(ngram)] == ngram for words in others for k in range(len(words)))

    def probability(ngram, part, kinds):
        if len(ngram) > 1:
            weight, lower = SETTINGS.backoff, probability(ngram[1:], part, kinds)
        else:
            weight = n_words
            lower = (count(ngram, part, [True, False]) + 1) / (count((), part, [True, False]) + n_words)
        return (count(ngram, part, kinds) + weight * lower) / (count(ngram[:-1], part, kinds) + weight)

    expected = [
        sum(
            np.clip(math.log(probability(ngram, p, [True]) / probability(ngram, p, [False])), -limit, limit)
            for ngram in (words[max(k - 2, 0) : k + 1] for k in range(len(words)))
            for limit in [SETTINGS.max_nats]
        )
        for p, words, _ in rows
    ]
    found = language_models.log_ratios([[line for line, _ in part] for part in parts], [r[2] for r in rows])
    assert found[0] == pytest.approx(expected, abs=1e-6)
