"""Nazar's sentence alignment, which ranks pairs of sentences by the mean of six coefficients."""

from __future__ import annotations

from array import array

from paralign._core.anchors import NgramIndex
from paralign._core.published import Overlap, Rows, link_sentences
from paralign.sentences.links import Link, Links
from paralign.sentences.methods.lengths import positive
from paralign.sentences.methods.texts import mask, partners

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from paralign._core.common import Vocabulary
    from paralign.sentences.methods.texts import Task, Texts, Translated
    from paralign.text.tokens import Tokens

    # A measure has the source's terms, the target's terms, and each source term's partners.
    Measure = tuple[Rows, Rows, Rows]


class Nazar:
    """The paper's constants."""

    __slots__ = ()

    near_enough = 0.75  # A ratio of lengths from here up counts as 1.
    least_dice = 0.7501  # Words are similar above 0.75.
    max_uses = 3  # This many source sentences may choose one target sentence. The paper calls it m.


def align(texts: Texts, translated: Translated) -> list[Links]:
    """The links of each pair. `translated` is for `bvoc`."""
    terms = _types((translated.source, translated.target), translated.vocabularies, str.isalnum)
    measures = [*_by_spelling(texts.source, texts.target), (*terms, translated.translations)]
    return texts.each(lambda k: _links(texts.task(k), [(*texts.rows(k, s, t), p) for s, t, p in measures]))


def _by_spelling(source: Tokens, target: Tokens) -> list[Measure]:
    """What `sim`, `num` and `voc` count."""
    vocabularies = source.vocabulary, target.vocabulary
    n_source, n_target = map(len, vocabularies)
    texts = Rows(source.ids, source.offsets, n_source), Rows(target.ids, target.offsets, n_target)
    words, numbers = (_types(texts, vocabularies, is_wanted) for is_wanted in (str.isalnum, str.isdigit))
    every, twins = array("i", range(n_source)), source.vocabulary.ids_in(target.vocabulary)
    identical = partners(every, twins, n_source, n_target)
    # The index leaves out numbers and single letters, which are similar to themselves alone.
    sources, targets, _ = NgramIndex(*vocabularies, 2).similar(Nazar.least_dice)
    similar = partners(sources + every, targets + twins, n_source, n_target)
    return [(*words, similar), (*numbers, identical), (*words, identical)]


def _links(task: Task, measures: Iterable[Measure]) -> Links:
    """Links each source sentence to its best target sentence, or to the one that an anchor gives it."""
    lengths = positive(task.source_lengths), positive(task.target_lengths)
    overlaps = [Overlap(*measure) for measure in measures]
    choices, means = link_sentences(*lengths, overlaps, Nazar.near_enough, Nazar.max_uses)
    for i, j in task.anchors:
        choices[i], means[i] = j, 1
    choosers: list[list[int]] = [[] for _ in range(len(task.target_lengths) + 1)]  # The last is for -1.
    for i, j in enumerate(choices):
        choosers[j].append(i)
    unlinked = [Link((i,), (), 0.0) for i in choosers.pop()]
    linked = [Link(tuple(c), (j,), max((means[i] for i in c), default=0.0)) for j, c in enumerate(choosers)]
    return Links(linked + unlinked)


def _types(
    texts: tuple[Rows, Rows], vocabularies: tuple[Vocabulary, Vocabulary], is_wanted: Callable[[str], bool]
) -> tuple[Rows, Rows]:
    source, target = (
        text.only(mask(vocabulary, is_wanted), distinct=True)
        for text, vocabulary in zip(texts, vocabularies, strict=True)
    )
    return source, target
