"""Floors under the strict F1 on the gold sets, a little below the figures in docs/benchmarks.md."""

import cases
import pytest
import scoring
from articles import lines_of

import paralign

FLOORS = {
    "textberg-dev-de-fr": 0.91,
    "mac-dev-zh-en": 0.92,
    "ldc-en-zh": 0.975,
    "academic-en-zh": 0.985,
    "magazine-hu-en": 0.98,
    "maligna-pl-en": 0.98,
    "orwell-hu-en": 0.99,
    "bible-en-zh": 0.975,
    "testament-eu-cop": 0.985,
    "testament-qu-chr": 0.94,
    "testament-sw-gu": 0.90,
}


def f1(folder, scratch, **options):
    jobs = [
        (gold.with_suffix(".src"), gold.with_suffix(".tgt"), scratch / f"{gold.stem}.beads")
        for gold in sorted(folder.glob("*.gold"))
    ]
    assert [job.error for job in paralign.align_batch(jobs, **options)] == [None] * len(jobs)
    return paralign.evaluate(folder, scratch).strict.f1


@pytest.mark.parametrize("name", FLOORS)
def test_a_gold_set_is_aligned_without_a_dictionary(data, tmp_path, name):
    assert f1(data / "gold" / name, tmp_path) >= FLOORS[name]


@pytest.mark.parametrize(("name", "floor"), [("orwell-hu-en", 0.98), ("academic-en-zh", 0.95)])
def test_a_single_pass_keeps_the_pairs_that_it_finds(data, tmp_path, name, floor):
    assert f1(data / "gold" / name, tmp_path, aligner=paralign.Aligner(passes=1)) >= floor


def test_windows_found_by_chance_do_not_bind_a_long_free_translation(data, tmp_path):
    cases.derive("grow10", data / "gold" / "testament-sw-gu", tmp_path / "case")
    assert f1(tmp_path / "case", tmp_path) >= 0.9


@pytest.mark.parametrize(
    ("case", "floor"), [("noise20", 0.975), ("noise50", 0.95), ("gaps", 0.97), ("excerpt", 0.95)]
)
def test_the_novel_is_aligned_though_text_is_added_or_missing(data, tmp_path, case, floor):
    cases.derive(case, data / "gold" / "orwell-hu-en", tmp_path / "case")
    assert f1(tmp_path / "case", tmp_path) >= floor


@pytest.mark.parametrize(
    ("name", "case", "reorder", "floor"),
    [
        ("testament-eu-cop", "overlap90", False, 0.92),
        ("testament-sw-gu", "excerpt", False, 0.85),
        ("mac-dev-zh-en", "gaps", False, 0.82),
        ("mac-dev-zh-en", "unrelated", False, 0.86),
        ("ldc-en-zh", "moved", True, 0.93),
        # The Gospels tell some stories twice, and the other telling must not pass for the translation.
        ("testament-eu-cop", "moved", False, 0.55),
        ("testament-eu-cop", "moved", True, 0.97),
        ("orwell-hu-en", "resorted", True, 0.94),
    ],
)
def test_a_damaged_text_is_aligned_alone_and_its_sure_pairs_are_true(
    data, tmp_path, name, case, reorder, floor
):
    cases.derive(case, data / "gold" / name, tmp_path / "case")
    golds = sorted((tmp_path / "case").glob("*.gold"))
    jobs = [
        (gold.with_suffix(".src"), gold.with_suffix(".tgt"), tmp_path / f"{gold.stem}.beads")
        for gold in golds
    ]
    paralign.align_batch(jobs, aligner=paralign.Aligner(reorder=reorder), separate=True)
    found = {job[2].stem: scoring.read_scored(job[2]) for job in jobs}
    beads = {document: [bead for bead, _ in scored] for document, scored in found.items()}
    assert scoring.score(tmp_path / "case", beads)[2] >= floor
    assert scoring.sure_pairs(tmp_path / "case", found)[0] <= 5


@pytest.mark.filterwarnings("ignore:the texts do not seem")
@pytest.mark.parametrize(("case", "has_moved"), [("gaps", False), ("unrelated", False), ("moved", True)])
def test_only_text_that_has_moved_gets_the_note_on_reordering(data, tmp_path, case, has_moved):
    cases.derive(case, data / "gold" / "mac-dev-zh-en", tmp_path)
    notes = []
    for gold in tmp_path.glob("*.gold"):
        texts = [paralign.read_document(gold.with_suffix(end), input="lines") for end in (".src", ".tgt")]
        notes += paralign.align(*texts).notes
    assert any("--reorder" in note for note in notes) == has_moved


@pytest.mark.parametrize("language", ["spa", "rus", "zho-CN", "tha"])
def test_other_news_is_not_taken_for_a_translation(data, language):
    source, target = (lines_of(data / "news" / f"{name}.txt") for name in ("eng", language))
    with pytest.warns(UserWarning, match="do not seem"):
        paralign.align(source[:400], target[1000:1400])
