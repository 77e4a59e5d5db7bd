import random
from dataclasses import astuple

import pytest
import scoring
from hypothesis import given
from hypothesis import strategies as st
from layout import read_beads
from sample_beads import ALIGNMENT

from paralign import InputError
from paralign.evaluation import evaluate
from paralign.formats import INDEX_FORMATS
from paralign.formats.writing import write_alignment

sides = st.lists(st.integers(0, 4), max_size=3, unique=True).map(sorted).map(tuple)
any_beads = st.lists(st.tuples(sides, sides).filter(any), max_size=8, unique=True)


def write_beads(path, beads):
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f"{list(source)}:{list(target)}\n" for source, target in beads))


def test_a_worked_example():
    gold = [([0, 1], [0]), ([2], []), ([3], [1]), ([4], [2])]
    predicted = [([0], [0]), ([1], []), ([2], []), ([3], [1]), ([4], []), ([], [2])]
    result = evaluate(gold, predicted)
    assert astuple(result.strict) == pytest.approx((2 / 6, 1 / 3, 1 / 3))
    assert astuple(result.lax) == pytest.approx((3 / 6, 2 / 3, 4 / 7))
    assert (result.n_gold, result.n_predicted) == (3, 6)


@given(any_beads, any_beads)
def test_lax_scores_equal_a_comparison_of_all_beads(gold, predicted):
    def share(beads, others):
        hits = [
            any(a == b or (set(a[0]) & set(b[0]) and set(a[1]) & set(b[1])) for b in others) for a in beads
        ]
        return sum(hits) / max(len(hits), 1)

    lax = evaluate(gold, predicted).lax
    assert (lax.precision, lax.recall) == (share(predicted, gold), share(filter(all, gold), predicted))


@pytest.mark.parametrize("format", INDEX_FORMATS)
def test_a_file_in_any_index_format_equals_its_alignment(tmp_path, format):
    write_alignment(ALIGNMENT, None, None, tmp_path / "a", format=format)
    assert evaluate(tmp_path / "a", ALIGNMENT).strict.f1 == evaluate(ALIGNMENT, tmp_path / "a").strict.f1 == 1


def test_folders_are_scored_by_summed_counts(tmp_path):
    write_beads(tmp_path / "gold" / "a.1.gold", [([k], [k]) for k in range(3)])
    write_beads(tmp_path / "gold" / "b.gold", [([0, 1], [0, 1])])
    write_beads(tmp_path / "out" / "b.beads", [([0], [0]), ([1], [1])])
    with pytest.raises(InputError, match=r"a\.1\.beads: is missing"):
        evaluate(tmp_path / "gold", tmp_path / "out")
    (tmp_path / "out" / "a.1.ladder").write_text("0 0\n1 1\n2 2\n3 3\n")
    assert astuple(evaluate(tmp_path / "gold", tmp_path / "out").strict)[:2] == (3 / 5, 3 / 4)
    with pytest.raises(InputError, match="two files or two folders"):
        evaluate(tmp_path / "gold", tmp_path / "out" / "b.beads")


def test_beads_inside_one_verse_are_joined(tmp_path):
    write_beads(tmp_path / "a.gold", [([0, 1], [0, 1]), ([2], [2])])
    for side in ("src", "tgt"):
        (tmp_path / f"a.{side}.verse").write_text("1:1\n1:1\n1:2\n")
    result = evaluate(tmp_path / "a.gold", [([k], [k]) for k in range(3)])
    assert result.strict.f1 == 1
    assert "by verse" in result.notes[0]


def test_an_alignment_of_other_texts_gets_a_warning(examples):
    assert "same texts" in evaluate(examples / "story.gold", ALIGNMENT).notes[0]


def test_strict_scores_agree_with_the_independent_scorer(data, tmp_path):
    chance = random.Random(0)
    for folder in sorted((data / "gold").iterdir()):
        guesses = {}
        for path in folder.glob("*.gold"):
            beads = guesses[path.stem] = []
            for source, target in read_beads(path):
                if chance.random() < 0.2:
                    beads += [(source[:1], target[:1]), (source[1:], target[1:])]
                elif chance.random() < 0.1 and beads:
                    beads[-1] = (beads[-1][0] + source, beads[-1][1] + target)
                else:
                    beads.append((source, target))
            write_beads(tmp_path / folder.name / f"{path.stem}.beads", beads)
        strict = evaluate(folder, tmp_path / folder.name).strict
        assert astuple(strict) == pytest.approx(scoring.score(folder, guesses), abs=1e-12)
