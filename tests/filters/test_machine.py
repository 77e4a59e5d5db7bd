import math
import random
import shutil
import subprocess
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from translated import corpus, free, literal, sentence

from paralign import InputError
from paralign.filters import combining, measures
from paralign.filters.machine import detect_mt
from paralign.filters.traces import find_traces

MACHINE = [k % 3 == 0 for k in range(30)]
PAIRS = corpus(MACHINE)


def auc(values, is_machine):
    values, is_machine = np.array(values), np.array(is_machine)
    return (values[is_machine][:, None] > values[~is_machine]).mean()


def flags(scores):
    return [score.flagged for score in scores]


@pytest.mark.parametrize("field", ["score", "r_bleu", "order", "choice"])
def test_each_measure_is_higher_for_word_by_word_translation(field):
    assert auc([getattr(score, field) for score in detect_mt(PAIRS)], MACHINE) > 0.95


def test_a_clear_group_is_flagged_without_labels():
    assert flags(detect_mt(PAIRS)) == MACHINE


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_flagged_in_a_corpus_that_is_all_human(seed):
    assert not any(flags(detect_mt(corpus([False] * 60, seed))))


def test_a_document_does_not_vouch_for_itself_or_for_its_copy():
    rng = random.Random(0)
    source = [" ".join(f"x{word}" for word in sentence(rng).split()) for _ in range(3)] * 3
    strange = source, [line.replace("x", "y") for line in source]
    assert [score.r_bleu for score in detect_mt([*PAIRS, strange, strange])[-2:]] == [0, 0]


def test_boilerplate_blanks_and_untranslated_lines_change_nothing():
    padded = [
        ([*s, "all rights", "", f"ls {k}"], [*t, "alle", "x", f"ls {k}"]) for k, (s, t) in enumerate(PAIRS)
    ]
    assert detect_mt(padded) == detect_mt(PAIRS)


def test_a_single_long_document_is_measured_against_its_other_pieces():
    (machine,), (human,) = (detect_mt(corpus([kind], n_sentences=200)) for kind in (True, False))
    assert machine.r_bleu > human.r_bleu + 20
    assert (machine.score, machine.flagged) == (0, False)


def test_blocks_give_the_same_result_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(measures, "SETTINGS", replace(measures.SETTINGS, block_characters=12_000))
    scores = detect_mt(PAIRS, threads=1)
    assert scores == detect_mt(PAIRS, threads=3)
    assert auc([score.score for score in scores], MACHINE) > 0.95


@pytest.mark.parametrize("turn", [1, -1])
def test_samples_find_the_system_on_either_side_even_in_a_few_documents(turn):
    rng = random.Random(5)
    samples = [literal(sentence(rng)) for _ in range(300)], [free(sentence(rng), rng) for _ in range(900)]
    scores = detect_mt([pair[::turn] for pair in PAIRS[:6]], samples=samples)
    assert [score.rule_based > 0 for score in scores] == flags(scores) == MACHINE[:6]


def test_labels_on_some_documents_decide_the_others():
    scores = detect_mt(PAIRS, labels=MACHINE[:12] + [None] * 18, precision=1)
    assert flags(scores) == [score.score >= scores.threshold for score in scores] == MACHINE


def test_fitting_moves_weight_to_the_measure_that_tells():
    rng = np.random.default_rng(0)
    is_machine = rng.random(4000) < 0.5
    values = rng.normal(size=(3, 4000)) + np.outer([1.5, 0, -1], is_machine)
    weights, bias = combining.fit_weights(values, is_machine, np.ones(3))
    assert [*weights, bias] == pytest.approx([1.5, 0, 0, -(1.5**2) / 2], abs=0.12)


@pytest.mark.parametrize(("precision", "threshold"), [(1, 1.5), (0.75, 3.5), (0.5, 3.5)])
def test_the_threshold_keeps_most_human_text_at_the_wanted_precision(precision, threshold):
    is_machine = np.array([False, False, True, False, True])
    assert combining.fit_threshold(np.arange(5.0), is_machine, np.ones(5), precision) == threshold


@pytest.mark.parametrize(
    ("page", "marks"),
    [
        ('<link rel="alternate machine-translated-from" hreflang="en">', ["machine-translated-from"]),
        ('<html LANG="es-X-mtfrom-en"><p>Hola', ["x-mtfrom"]),
        ('<div class="x gtranslate_wrapper"></div>', ["gtranslate"]),
        ("<!-- GTranslate: https://gtranslate.io/ --><p>Hola", ["gtranslate"]),
        ('<meta name="generator" content="GTranslate 3">', ["gtranslate"]),
        ('<html class="js translated-ltr">', ["google-translate"]),
        ('<p _msttexthash="1">Hola \ud800', ["microsoft-translator"]),
        ('<p>On <a href="/gtranslate">gtranslate</a> and &lt;link rel="machine-translated-from"&gt;', []),
    ],
)
def test_marks_are_found_in_markup_and_not_in_prose(page, marks):
    assert find_traces(page) == marks


def test_a_marked_page_is_flagged_and_scores_highest():
    markup = [None, (None, '<html lang="es-x-mtfrom-en">'), *[("<p>", "<p>")] * 28]
    scores = detect_mt(PAIRS, markup=markup)
    assert max(scores) == scores[1]
    assert scores[1][-2:] == (("x-mtfrom",), True)


@pytest.mark.parametrize("switcher", ['<div class="gtranslate_wrapper">', '<script src="weglot.js">'])
def test_a_switcher_on_one_page_alone_flags_nothing(switcher):
    markup = [
        (switcher, "<p>"),
        ("<p>", switcher),
        (switcher, switcher),
        ("<p>", "<!-- delivered by GTranslate -->"),
    ]
    assert flags(detect_mt(PAIRS[:4], markup=markup)) == [False, False, True, True]


@pytest.mark.parametrize("labels", [None, MACHINE])
def test_lists_are_not_flagged_however_literal(labels):
    pairs = [[[line + "." * (k > 3) for line in side] for side in pair] for k, pair in enumerate(PAIRS)]
    assert flags(detect_mt(pairs, labels=labels)) == [False] * 4 + MACHINE[4:]


TEXT = st.text("ab .\n\0\ud800漢", max_size=8) | st.just("a b " * 300)


@given(st.lists(st.lists(st.tuples(TEXT, TEXT), max_size=4), max_size=14), st.booleans())
def test_any_text_gets_a_finite_score(documents, is_labelled):
    pairs = [([row[0] for row in rows], [row[1] for row in rows]) for rows in documents]
    labels = [k % 2 == 0 for k in range(len(pairs))] if is_labelled and len(pairs) > 1 else None
    with np.errstate(invalid="raise", divide="raise"):
        scores = detect_mt(pairs, labels=labels)
    assert [math.isfinite(score.score) for score in scores] == [True] * len(pairs)


@pytest.mark.parametrize(
    ("pairs", "options", "error", "message"),
    [
        ([(["a"], [])], {}, InputError, "pair 1 has 1 and 0 sentences"),
        ([("a", "b")], {}, TypeError, "sequence of sentences"),
        (PAIRS[:2], {"labels": [True]}, InputError, "1 items for 2 pairs"),
        (PAIRS[:2], {"labels": [True, None]}, InputError, "both a machine and a human"),
        (PAIRS[:2], {"labels": ["machine", "human"]}, TypeError, "True for machine"),
        (PAIRS[:2], {"samples": (["a"], [" "])}, InputError, "some words"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(pairs, options, error, message):
    with pytest.raises(error, match=message):
        detect_mt(pairs, **options)


def documents(folder, text):
    named = zip((folder / "documents.txt").read_text().split(), text.split("\n"), strict=False)
    return [[line for _, line in run] for _, run in groupby(named, key=lambda row: row[0])]


def read(folder, name):
    return documents(folder, (folder / name).read_text("utf-8"))


def test_neural_translation_is_ranked_above_human(data):
    folder, areas = data / "mt" / "ru-en", []
    sources, human = read(folder, "source.txt"), read(folder, "human.txt")
    systems = [read(folder, path.name) for path in sorted(folder.glob("machine-*"))]
    is_long = np.array([len(source) >= 5 for source in sources])
    for seed in range(4):
        is_machine = np.random.default_rng(seed).permutation(len(sources)) < 0.35 * len(sources)
        targets = [systems[k % 5][k] if machine else human[k] for k, machine in enumerate(is_machine)]
        scores = np.array([found.score for found in detect_mt(zip(sources, targets, strict=True))])
        areas.append(auc(scores[is_long], is_machine[is_long]))
    assert np.mean(areas) >= 0.85


@pytest.mark.skipif(not shutil.which("apertium"), reason="needs apertium and apertium-eng-spa")
def test_the_language_models_know_apertium(data):
    folder = data / "news"
    english, human = read(folder, "eng.txt")[:36], read(folder, "spa.txt")[:36]
    text = "".join(line + "\n" for document in english for line in document)
    run = subprocess.run(["apertium", "-u", "eng-spa"], input=text, capture_output=True, encoding="utf-8")
    if run.returncode:
        pytest.skip("needs apertium-eng-spa")
    machine = documents(folder, run.stdout.removesuffix("\n"))
    samples = tuple([line for document in version[18:] for line in document] for version in (machine, human))
    pairs = [(english[k], (machine if MACHINE[k] else human)[k]) for k in range(18)]
    assert auc([score.rule_based for score in detect_mt(pairs, samples=samples)], MACHINE[:18]) > 0.95
