import json
import math
import os
import pickle
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from translated import free, sentence

import paralign
from paralign.cli import main
from paralign.lexicon.cognates import cognates
from paralign.sentences import self_scoring
from paralign.sentences.aligner import engine_of
from paralign.sentences.scoring import WEIGHTS, PairScorer, ScoreSettings
from paralign.settings import Settings
from paralign.text.tokens import Tokens


def made_up(n, seed):
    """True pairs of a made-up language pair, whose words are not spelt alike."""
    rng = random.Random(seed)
    sources = [sentence(rng) for _ in range(n)]
    cyrillic = str.maketrans("abcdefghinorstu", "щшжюяэьыцчфзкпм")
    return [(source, free(source, rng).translate(cyrillic)) for source in sources]


def shifted(pairs):
    return [(pairs[k][0], pairs[k - 1][1]) for k in range(len(pairs))]


TRUE = made_up(60, 1)
WRONG = shifted(made_up(20, 2))


@pytest.fixture(scope="module")
def aligner():
    return paralign.Aligner().fit([list(zip(*made_up(300, 0), strict=True))])


def share_right(scores, n_true):
    return sum((score >= 0.5) == (k < n_true) for k, score in enumerate(scores)) / len(scores)


def test_a_score_depends_on_no_other_pair_nor_on_threads(aligner, monkeypatch):
    pairs = [*TRUE, *WRONG, ("the president 12", "el presidente 12"), ("presidio", "presidir")]
    scores = aligner.score(iter(pairs))
    assert share_right(scores[:80], 60) > 0.9
    assert scores == [aligner.score([pair])[0] for pair in pairs]
    monkeypatch.setattr("paralign.sentences.scoring._PAIRS_A_TASK", 7)
    assert scores == pickle.loads(pickle.dumps(aligner)).score(pairs)


def test_fitting_again_changes_the_scores():
    aligner = paralign.Aligner().fit([list(zip(*made_up(20, 0), strict=True))])
    before = aligner.score(TRUE)
    assert sum(aligner.fit([list(zip(*made_up(200, 3), strict=True))]).score(TRUE)) > sum(before)


def test_blanks_and_copies_score_nothing(aligner):
    source = TRUE[0][0]
    pairs = [("", ""), (source, " "), (source, source.upper() + "!"), ("in a third tongue",) * 2]
    assert aligner.score(pairs) == [0] * 4
    assert aligner.score([(source, source + " " + TRUE[0][1].split()[0])])[0] < 0.1


def test_without_a_model_wrong_pairs_do_not_vouch_for_themselves():
    true, wrong = made_up(300, 4), shifted(made_up(60, 5))
    aligner = paralign.Aligner()
    assert share_right(aligner.score([*true, *wrong * 3]), 300) > 0.9
    assert engine_of(aligner).model is None and aligner.score([]) == []


def test_the_sample_is_bounded_and_from_all_over(monkeypatch):
    monkeypatch.setattr(self_scoring, "_SAMPLE_CHARACTERS", 5000)
    pairs = [(f"a {k}", f"b {k}") for k in range(3000)]
    sample = self_scoring.sample_of(pairs)
    assert 20 < len(sample) < 100 and pairs.index(sample[0]) < 500 and pairs.index(sample[-1]) > 2500


@pytest.mark.parametrize("pair", ["ab", ("a",), ("a", None), ("a", "b", "c")])
def test_what_is_not_a_pair_is_refused(aligner, pair):
    with pytest.raises(TypeError, match="pair 2"):
        aligner.score([("a", "b"), pair])


TEXT = st.text("ba щ1.\n\0\ud800中ก", max_size=12) | st.just("ba " * 900)


@settings(max_examples=30)
@given(st.lists(st.tuples(TEXT, TEXT), max_size=4))
def test_any_text_gets_a_probability(aligner, pairs):
    for scores in (aligner.score(pairs), paralign.Aligner().score(pairs)):
        assert [0 <= score <= 1 for score in scores] == [True] * len(pairs)


def plain_signs(model, pair):
    """The signs of a pair whose words are short, so that each is its own stem."""
    tuned, lexicon = ScoreSettings, model.lexicon
    names = [stems.words() for stems in lexicon.vocabularies]
    totals = [dict(zip(names[k], lexicon.totals[k], strict=True)) for k in (0, 1)]
    linked = [dict(zip(names[k], lexicon.table.margins()[k], strict=True)) for k in (0, 1)]
    rates = [
        {w: max(n, 1) / (sum(side.values()) + tuned.unseen_tokens) for w, n in side.items()}
        for side in totals
    ]
    counts = {(names[0][s], names[1][t]): n for s, t, n in zip(*lexicon.table.entries(), strict=True)}
    tokens = [Tokens([text]) for text in pair]
    words = [[side.vocabulary[k] for k in side.ids] for side in tokens]
    table = cognates(tokens[0].vocabulary, tokens[1].vocabulary, Settings(stem_length=0))
    alike = {
        (tokens[0].vocabulary[s], tokens[1].vocabulary[t]): x
        for s, t, x in zip(*table.entries(), strict=True)
    }
    signs, sums = dict.fromkeys((row[0] for row in WEIGHTS), 0.0), [0, 0]
    for k, turn in ((0, 1), (1, -1)):
        own, others, gains = words[k], words[1 - k], [0] * len(words[k])
        excuse = 1 - tuned.leniency * sum(word not in totals[1 - k] for word in others) / len(others)
        for i, word in enumerate(own):
            likeness = max(alike.get((word, other)[::turn], 0) for other in others)
            foreign_bar = max(tuned.foreign_rate, tuned.foreign_excess * rates[k].get(word, 0))
            if word.isdigit():
                signs["numbers found" if likeness else "numbers missed"] += 1
            elif word.isalpha() and rates[1 - k].get(word, 0) > foreign_bar:
                signs["untranslated"] += 1
            elif word not in totals[k]:
                signs["unknown count"] += 1
                signs["unknown alike"] += likeness
            else:
                total, rate = totals[k][word], rates[k][word]
                kind = "mark" if not word.isalpha() else "common" if rate > tuned.common_rate else "content"
                found = excuse * tuned.most_found * min(linked[k][word], total) / (total + tuned.doubt)
                mass = near_mass = best = 0
                for j, other in enumerate(others):
                    if count := counts.get((word, other)[::turn]):
                        share = count / (totals[1 - k][other] + tuned.doubt)
                        distance = (i + 0.5) / len(own) - (j + 0.5) / len(others)
                        mass += share
                        near_mass += share / (1 + (distance / tuned.reach) ** 2)
                        best = max(best, math.sqrt(share * count / (total + tuned.doubt)))
                surprise = found / (1 - found) / rate / len(others)
                gains[i] = math.log1p(surprise * near_mass)
                values = 1, math.log1p(surprise * mass), gains[i], math.log(1 - found), likeness * (1 - best)
                for name, value in zip(("count", "gain", "near gain", "miss", "alike"), values, strict=True):
                    signs[f"{kind} {name}"] += value
                sums[k] += gains[i] + math.log(1 - found)
        signs["strongest"] += max(gains)
        signs["squares"] += sum(gain**2 for gain in gains)
        signs["runs"] += sum(map(min, gains, gains[1:]))
    n_source, n_target, n_beads, deviation = model.length_counts()
    variance = (deviation / 4 + tuned.spread_beads * tuned.spread**2) / (n_beads + tuned.spread_beads)
    gap = math.sqrt(tokens[0].lengths[0] * n_target / n_source) - math.sqrt(tokens[1].lengths[0])
    marks = [side.closings[0] >> 1 for side in tokens]
    return signs | {
        "copied": max(sum(1 if word in words[1] else -1 for word in words[0] if word.isalpha()), 0),
        "misfit": math.log1p(gap**2 / variance / 3),
        "endings": float(all(marks) and marks[0] != marks[1]),
        "weaker": min(sums),
        "constant": 1,
    }


def test_the_kernel_equals_a_plain_count():
    taught = [
        (f"{source}.", f"{target}.") for source, target in [*made_up(200, 0), *[("ba yak", "шщч як")] * 3]
    ]
    model = engine_of(paralign.Aligner().fit([list(zip(*taught, strict=True))])).model
    pairs = [(f"{source}.", f"{target}.") for source, target in [*TRUE[:5], *WRONG[:5]]]
    pairs += [("ba yak 12 7 oslo?", "як 12 oslo ba."), ("ba ce di", "ba ce di як")]
    judge = PairScorer(model).judge(pairs)
    for k, (pair, score) in enumerate(zip(pairs, PairScorer(model).score(pairs, 1), strict=True)):
        n_tokens, signs = judge.signs_of(k)
        assert signs == pytest.approx(list(plain_signs(model, pair).values()), abs=1e-3)
        odds = sum(x * (row[1] + row[2] / math.sqrt(n_tokens)) for x, row in zip(signs, WEIGHTS, strict=True))
        assert score == pytest.approx(1 / (1 + math.exp(-odds)), abs=1e-4)


@pytest.mark.parametrize(
    ("language", "floor"), [("arb", 0.94), ("jpn", 0.96), ("zho-CN", 0.96), ("tha", 0.96)]
)
def test_true_news_is_told_from_wrong_news_of_the_same_length(data, language, floor):
    texts = [
        (data / "news" / f"{name}.txt").read_text("utf-8").split("\n")[:-1] for name in ("eng", language)
    ]
    true = sorted(zip(texts[0][1497:], texts[1][1497:], strict=True), key=lambda pair: len(pair[1]))
    wrong = [(true[k][0], true[k ^ 1][1]) for k in range(len(true))]
    aligner = paralign.Aligner().fit([[text[:1497] for text in texts]])
    assert share_right(aligner.score(true + wrong), len(true)) >= floor


@pytest.fixture
def folder(aligner, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    aligner.save("model")
    return tmp_path


def write_table(rows):
    Path("in.tsv").write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")


def printed(capsys):
    out, err = capsys.readouterr()
    return [line.split("\t") for line in out.splitlines()], err


def test_the_command_appends_to_each_row(aligner, folder, capsys):
    rows = [
        ["id", "target", "source"],
        *([str(k), pair[1], pair[0]] for k, pair in enumerate(TRUE)),
        [""],
        ["x"],
    ]
    write_table(rows)
    added = [["probability"], *([f"{score:.3f}"] for score in aligner.score(TRUE)), [], ["0.000"]]
    for columns, is_swapped in (("3,2", False), ("2,3", True)):
        assert main(["score", "in.tsv", "--model", "model", "--columns", columns]) == 0
        table, messages = printed(capsys)
        assert table == [row + more for row, more in zip(rows, added, strict=True)]
        assert "lack a column, and score 0: 1" in messages and ("swapped" in messages) == is_swapped


def test_a_model_of_other_languages_gets_a_warning(folder, capsys):
    write_table([("the house is old", "das Haus ist alt")] * 30)
    assert main(["score", "in.tsv", "--model", "model"]) == 0
    assert "knows few of these words" in printed(capsys)[1]


def test_the_command_learns_from_the_file_and_saves_that(folder, capsys):
    pairs = [*made_up(300, 4), *WRONG]
    write_table(pairs)
    assert main(["score", "in.tsv", "--save-model", "learned"]) == 0
    assert [row[2] for row in printed(capsys)[0]] == [
        f"{score:.3f}" for score in paralign.Aligner().score(pairs)
    ]
    assert share_right(paralign.Aligner.load("learned").score([*TRUE, *WRONG]), len(TRUE)) > 0.9


def test_filter_takes_its_scores_from_a_model(aligner, folder, capsys):
    rows = [[*pair, "0.1"] for pair in [*TRUE, *WRONG]]
    write_table(rows)
    assert main(["filter", "in.tsv", "--model", "model"]) == 0
    scores = aligner.score([*TRUE, *WRONG])
    assert printed(capsys)[0] == [row for row, score in zip(rows, scores, strict=True) if score >= 0.5]


@pytest.mark.skipif(not shutil.which("opusfilter"), reason="needs OpusFilter")
def test_the_example_filter_runs_in_opusfilter(aligner, folder, examples):
    pairs = [*TRUE, *WRONG]
    for side, name in enumerate("ab"):
        Path(name).write_text("".join(pair[side] + "\n" for pair in pairs), "utf-8")
    shared = {
        "inputs": ["a", "b"],
        "filters": [{"ParalignFilter": {"model": "model"}, "module": "opusfilter_paralign"}],
    }
    steps = [
        {"type": "filter", "parameters": shared | {"outputs": ["kept.a", "kept.b"]}},
        {"type": "filter", "parameters": shared | {"outputs": ["rest.a", "rest.b"], "filterfalse": True}},
        {"type": "score", "parameters": shared | {"output": "scores.jsonl"}},
    ]
    Path("steps.yaml").write_text(json.dumps({"common": {"output_directory": "."}, "steps": steps}))
    paths = os.pathsep.join([str(examples), str(Path(paralign.__file__).parent.parent)])
    subprocess.run(["opusfilter", "steps.yaml"], check=True, env=os.environ | {"PYTHONPATH": paths})
    scores = aligner.score(pairs)
    assert [
        json.loads(line)["ParalignFilter"] for line in Path("scores.jsonl").read_text().splitlines()
    ] == scores
    for name, is_kept in (("kept.b", True), ("rest.b", False)):
        expected = [pair[1] for pair, score in zip(pairs, scores, strict=True) if (score >= 0.5) == is_kept]
        assert Path(name).read_text("utf-8").splitlines() == expected
