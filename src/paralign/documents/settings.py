"""The tuned constants of the document stages. `bench/documents.py` measures what a change does."""

from __future__ import annotations

from dataclasses import dataclass

from paralign import settings


@dataclass(frozen=True)
class Settings:
    """Scores and costs are in nats."""

    # Recurring text
    boilerplate: float = 3.0  # a sentence in this many times as many documents as the average one
    least_content: float = 0.02  # if less of the text would be left, the documents are versions of a few
    near_duplicate: float = 0.8  # share of text in common, a sentence weighing less the more it recurs

    # Languages
    n_split_documents: int = 1500  # sampled to find the main direction of difference
    n_split_features: int = 400  # the most widespread words and endings, which span that space
    n_common_words: int = 30  # that stand for a language when two groups are compared
    foreign_ratio: float = 8.0  # a word this many times rarer in the other group is foreign to it
    distinct: float = 0.3  # share of foreign words that makes a group a third language
    least_group: int = 6  # documents of a third language that make a group; fewer are found one by one
    lopsided: float = 0.6  # a second language with fewer documents than this times the first is in doubt
    rare: int = 4  # documents, at most, that hold a stem by which a translation can be told
    twin_weight: float = 2.0  # of the difference between two such documents, against a document
    stray: float = 0.55  # a stray's words are less familiar than this times those of the median document
    stray_errors: float = 3.0  # and by this many standard errors
    stray_known: float = 0.79  # and under this share of them, against the median, are known at all
    known: float = 0.02  # share of the other documents that hold a word that is fully known

    # The score of a bead
    most_found: float = 0.7  # no phrase is more surely translated by its dictionary entries
    commonest: float = 0.02  # a phrase with a higher share of the tokens tells too little to be looked up
    least_association: float = 8.0  # an entry's phrases meet at least this many times as often as by chance
    least_probability: float = 0.02  # of an entry, in its likelier direction
    discount: float = 0.7  # taken off each learned count, so that a bead cannot vouch for itself
    doubt: float = 1.5  # occurrences without a translation that each phrase is taken to have had
    spread: float = 0.6  # of the difference between the roots of two lengths, until it is learned
    misfit: float = 0.05  # share of beads whose lengths say nothing
    usual_density: float = 0.09  # of the root of an unrelated sentence's length
    usual_weight: float = 12.0  # the number of sentences that this density counts for
    skip: float = 2.5  # cost of passing over a sentence
    merge: float = 3.0  # cost of a bead with two sentences on one side
    dilution: float = 0.75  # what is left of a word's gain when the other side has two sentences

    # Learning
    n_rounds: int = 8  # at most
    n_training_tokens: int = 200_000  # on the source side, in each round
    least_phrase_count: int = 3  # beads in which an entry with a phrase of two words occurs
    least_phrase_dice: float = 0.3  # of the beads that hold its two sides
    phrase_gain: float = 0.1  # by which that exceeds the Dice coefficient of either word alone

    # Verification
    margin: float = 10.0  # a parallel fragment scores this much more than the log of the number of cells
    seed_margin: float = 3.0  # the same, for a fragment to learn from
    worth: float = 3.0  # or as much more as this many usual beads score, unless it is most of a document
    most: float = 0.6  # beads for each sentence that make a fragment most of a document
    rival: float = 1.5  # a fragment that scores this many times as much takes the sentences for itself
    thin: float = 0.5  # a fragment whose beads score less than this times the usual is not learned from
    least_beads: int = 3  # in a parallel fragment, unless it is most of a document
    n_shortlisted: int = 3000  # best candidates that are scored again in each round of learning
    chunk_cells: int = 1_000_000  # pairs of sentences in a chunk of work
    chunk_pairs: int = 2000

    # Pairing
    n_candidates: int = 3  # from each index, for each document
    few_pairs: int = 400  # so few are all candidates
    budget: int = 2000  # places in an index that one document may visit
    excerpt: int = 30  # sentences at each of three places that are verified, if a document has more
    partial: float = 4.0  # cost of a pair being parallel only in part, beside that of finding the part
    least_cover: float = 0.3  # beads in a pair's fragment, for each sentence of the shorter document
    clue: float = 2.0  # the most that a coefficient of content or length adds or takes away
    name_clue: float = 8.0  # the same for the similarity of names
    caution: float = 1.0  # taken off the prior odds that the share of paired documents suggests
    sure: float = 0.5  # log odds of a pair that is learned from
    settled: float = 30.0  # log odds of a pair whose documents look for no other partner
    unrest: float = 0.004  # share of the pairs that may still change when the rounds end
    few_left: float = 0.1  # unpaired documents for each pair, at which a settled round may be the last
    least_seeds: int = 8  # if fewer pairs are sure, the best of the others are learned from too


SETTINGS = Settings()
ALIGNER_SETTINGS = settings.Settings()
