import hashlib

import cases
import pytest
import scoring
from layout import read_beads, read_lines, read_units, write_units

NAMES = [name + "30" * (case in cases.WITH_AMOUNT) for name, case in cases.CASES.items()]


@pytest.fixture
def gold(tmp_path):
    """Each sentence starts with the number of its bead."""
    units = [([f"{k} source"] * (1 + (k % 7 == 0)), [f"{k} target"]) for k in range(150)]
    write_units(tmp_path / "gold" / "text", units)
    return tmp_path / "gold"


@pytest.mark.parametrize("case", [name for name in NAMES if name != "reshaped"])
def test_the_gold_of_a_case_has_each_sentence_once_and_beside_its_translation(gold, tmp_path, case):
    cases.derive(case, gold, tmp_path / "case")
    paths = list((tmp_path / "case").glob("*.gold"))
    assert paths
    for path in paths:
        for side, suffix in enumerate((".src", ".tgt")):
            listed = sorted(i for bead in read_beads(path) for i in bead[side])
            assert listed == list(range(len(read_lines(path.with_suffix(suffix)))))
        assert all(len({line.split()[0] for line in s + t}) == 1 for s, t in read_units(path))


def test_the_draws_are_those_that_the_figures_were_measured_on(gold, tmp_path):
    digest = hashlib.sha256()
    for case in ("noise20", "gaps", "excerpt", "unrelated", "resorted", "moved", "pieces30", "overlap30"):
        for seed in (1, 2):
            cases.derive(case, gold, tmp_path / f"{case}-{seed}", seed)
            for path in sorted((tmp_path / f"{case}-{seed}").iterdir()):
                digest.update(path.read_bytes())
    assert digest.hexdigest()[:16] == "f557cb3944b8387f"


def test_a_grown_text_has_new_words_and_keeps_its_shared_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(cases, "N_COMMON_WORDS", 1)
    write_units(tmp_path / "text", [(["the clock of the Duomo"], ["el reloj y el Duomo"])])
    cases.derive("grow3", tmp_path, tmp_path / "grown")
    copies = [(s.split(), t.split()) for [s], [t] in read_units(tmp_path / "grown" / "text.gold")]
    assert {(source[0], target[0]) for source, target in copies} == {("the", "el")}
    assert len({source[-1] for source, target in copies if source[-1] == target[-1]}) == 3


@pytest.mark.parametrize("case", ["noise", "gaps3", "other"])
def test_an_unknown_case_is_refused(gold, tmp_path, case):
    with pytest.raises(ValueError, match="no such case"):
        cases.derive(case, gold, tmp_path / "case")


def test_strict_scores_count_whole_beads_and_join_those_of_one_verse(tmp_path):
    units = [(["a", "b"], ["A", "B"]), (["c"], ["C"]), (["d"], [])]
    predicted = {"text": [((0,), (0,)), ((1,), (1,)), ((2,), (2,)), ((3,), ())]}
    write_units(tmp_path / "text", units)
    assert scoring.score(tmp_path, predicted) == (2 / 4, 1 / 2, 1 / 2)
    write_units(tmp_path / "text", units, by_verse=True)
    assert scoring.score(tmp_path, predicted) == (1, 1, 1)


def test_a_sure_pair_is_false_if_its_sides_share_no_gold_bead(tmp_path):
    write_units(tmp_path / "text", [(["a", "b"], ["A"]), (["c"], ["C"]), (["d"], ["D"]), (["e"], ["E"])])
    partly_right, false, unsure, alone = ((0,), (0,)), ((1,), (1,)), ((3,), (2,)), ((2,), ())
    predicted = {"text": [(partly_right, 0.9), (false, 0.99), (unsure, 0.89), (alone, 1.0)]}
    assert scoring.sure_pairs(tmp_path, predicted) == (500, 1 / 4)
