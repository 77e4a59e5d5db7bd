"""Turns the path through a bitext into a model."""

from __future__ import annotations

from array import array

from paralign._core.common import Table, Vocabulary, count, postings, renumber
from paralign.lexicon.learned import Lexicon
from paralign.sentences.model import Model
from paralign.text.characters import spaced
from paralign.text.tokens import Tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.sentences.halves import Half
    from paralign.sentences.passes import Passes


def model_of(passes: Passes, *, spelt: bool) -> Model:
    """What the final path teaches. It is made of these texts alone, so that models can be summed.

    Most of the time goes to the spellings. Unless it is `spelt`, the stems stand in for them.
    """
    settings = passes.settings
    lexicon, counts = passes.own_counts()
    rows, columns, values = lexicon.table.entries(settings.least_saved_count)
    vocabularies, spellings, totals, ids = [], [], [], []
    for side, used in enumerate((rows, columns)):
        half = passes.bitext.halves[side]
        kept = sorted(set(used))
        new_ids = array("i", [-1]) * len(half.terms.vocabulary)
        for new, old in enumerate(kept):
            new_ids[old] = new
        ids.append(renumber(used, new_ids))
        vocabularies.append(Vocabulary(map(half.terms.vocabulary.__getitem__, kept)))
        spellings.append(_spellings(half, kept, settings.stem_length) if spelt else vocabularies[-1].words())
        totals.append(array("f", map(lexicon.totals[side].__getitem__, kept)))
    table = Table(len(totals[0]), len(totals[1]), ids[0], ids[1], values)
    kept_lexicon = Lexicon((vocabularies[0], vocabularies[1]), table, (totals[0], totals[1]))
    return Model(kept_lexicon, (spellings[0], spellings[1]), counts)


def _spellings(half: Half, terms: list[int], stem_length: int) -> list[str]:
    """For each term, its most frequent word as the text writes it."""
    tokens = Tokens(half.sentences, spans=True)
    text = "\n".join(half.sentences)
    n_words = len(tokens.vocabulary)
    frequencies, stem_of = count(tokens.ids, n_words), tokens.vocabulary.stems(stem_length)[1]
    commonest = {stem_of[word]: word for word in sorted(range(n_words), key=frequencies.__getitem__)}
    starts, places = postings(tokens.ids, array("i", range(len(tokens.ids) + 1)), n_words)

    def spelling(term: int) -> str:
        if term not in commonest:  # a phrase
            words = half.terms.vocabulary[term].split(" ")
            return spaced([spelling(half.terms.vocabulary.get(word)) for word in words])
        word = commonest[term]
        seen = places[starts[word] : min(starts[word] + 4, starts[word + 1])]
        return max(text[tokens.starts[k] : tokens.stops[k]] for k in seen)  # Lower case sorts last.

    return list(map(spelling, terms))
