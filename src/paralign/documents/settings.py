"""The tuned constants of the document stages.

`bench/documents.py`, `bench/languages.py` and `bench/crawl.py` measure what a change does.
"""

from __future__ import annotations

from dataclasses import dataclass

from paralign import settings


@dataclass(frozen=True)
class Settings:
    """Scores and costs are in nats."""

    # These say what recurring text is.
    boilerplate: float = 3.0  # A sentence in this many times as many documents as the average is boilerplate.
    least_content: float = 0.02  # If less of the text would be left, the documents are versions of a few.
    telling_content: int = 1000  # A document with fewer letters besides boilerplate is paired by that too.
    menu_share: float = 0.5  # A menu's sentence is in this share of a site's documents in its language,
    least_menu: int = 4  # and in at least this many.
    near_duplicate: float = 0.8  # Duplicates share this much text. A sentence weighs less the more it recurs.

    # These group documents by language.
    n_sampled: int = 2400  # Languages are learned from so many documents that claim none,
    n_claimed: int = 250  # and from so many that claim each one.
    telling_letters: int = 200  # Documents with so many letters of their own are sampled first.
    n_sampled_tokens: int = 300_000  # The documents of a small sample share so many tokens,
    n_judged_tokens: int = 400  # and any document is judged by at least so many, if it has them.
    n_split_documents: int = 1000  # So many documents give the main direction of difference.
    n_split_features: int = 400  # So many of the most widespread words and endings span that space.
    n_common_words: int = 30  # So many words stand for a language when two groups are compared.
    foreign_ratio: float = 8.0  # A word this many times rarer in the other group is foreign to it.
    distinct: float = 0.3  # This share of foreign words makes two groups two languages.
    close: float = 0.06  # This share is enough if the groups hold versions of each other,
    least_twins: int = 8  # which takes so many twins with a document in each,
    twins_across: float = 0.1  # and this share of all their twins.
    ample_words: int = 2000  # Each must also have so many short words, or chance would make that share.
    avoidance: float = 3.0  # Two common words that meet this many times too seldom suggest a cut.
    rare: int = 4  # Twins are found by the stems that at most so many documents hold.
    twin_weight: float = 2.0  # The difference between two twins weighs as much as so many documents.
    least_group: int = 6  # So many documents make a group. Fewer are found one by one, as strays.
    least_words: int = 300  # A group with fewer short words is too small to be compared,
    usual_likeness: float = 0.85  # and joins a large one if its words are this familiar there.
    lopsided: float = 0.6  # A second language with fewer documents than this times the first is in doubt,
    sure_group: int = 40  # unless the first has so many.

    # These tell the language of a document or a sentence.
    borrowing: float = 0.01  # Any language may use a feature at this share of its highest rate.
    feature_weight: float = 0.5  # The features of one word overlap, so each counts for this much.
    shared_vote: float = 0.05  # Text that other documents hold too counts for this much.
    clear_vote: float = 20.0  # By this margin a document's own text overrules its declared language.
    foreign_sentence: float = 12.0  # By this margin a sentence is in another language than its document.
    partial_share: float = 0.5  # A page that shares this much with another is a partial translation of it,
    impurity: float = 6.0  # if its sentences are more foreign by this much in all,
    foreign_rate: float = 0.05  # and those of its own by this much for each letter.
    truthful: float = 0.7  # A code is believed if this share of its clear documents is in one language.
    variant: float = 0.3  # A second code for one language is a version if it has this share of the first's.
    stray: float = 0.55  # A stray's words are less familiar than this times those of the median document,
    stray_errors: float = 3.0  # and by this many standard errors,
    stray_known: float = 0.79  # and under this share of them, against the median, are known at all.
    known: float = 0.02  # A word is fully known if this share of the other documents hold it.
    prose_words: int = 2  # A sentence with so many of the language's common words is prose,
    widespread: float = 0.25  # if each of them is in this share of its documents.
    least_prose: int = 10  # A page with so many short words in prose is no stray,
    prose_likeness: float = 0.8  # if they are this familiar against the median document's.

    # These score a bead.
    most_found: float = 0.7  # No phrase is more surely translated by its dictionary entries.
    commonest: float = 0.02  # A phrase with a higher share of the tokens tells too little to be looked up.
    least_association: float = 8.0  # An entry's phrases meet at least this many times as often as by chance.
    least_probability: float = 0.02  # An entry is at least this probable in its likelier direction.
    discount: float = 0.7  # This is taken off each learned count, so that a bead cannot vouch for itself.
    doubt: float = 1.5  # Each phrase is taken to have had so many occurrences without a translation.
    spread: float = 0.6  # The roots of two lengths differ by about this much, until that is learned.
    misfit: float = 0.05  # The lengths of this share of the beads say nothing.
    usual_density: float = 0.09  # This is the density of the root of an unrelated sentence's length.
    usual_weight: float = 12.0  # That density counts for so many sentences.
    skip: float = 2.5  # Passing over a sentence costs this much.
    merge: float = 3.0  # A bead with two sentences on one side costs this much.
    dilution: float = 0.75  # This much is left of a word's gain when the other side has two sentences.

    # These govern learning.
    n_rounds: int = 8  # There are at most so many rounds,
    n_taught_rounds: int = 2  # or so many with a model from other sites of the crawl.
    n_training_tokens: int = 200_000  # Each round learns from so many tokens of the source side.
    least_phrase_count: int = 3  # An entry with a phrase of two words occurs in at least so many beads.
    least_phrase_dice: float = 0.3  # The beads that hold its two sides have at least this Dice coefficient,
    phrase_gain: float = 0.1  # which exceeds that of either word alone by this much.

    # These decide what `verify` calls parallel.
    margin: float = 10.0  # A parallel fragment scores this much more than the log of the number of cells.
    seed_margin: float = 3.0  # This much is enough for a fragment to learn from, for want of any other.
    worth: float = 3.0  # It also scores as much as so many usual beads, unless it is most of a document.
    most: float = 0.6  # So many beads for each sentence make a fragment most of a document.
    rival: float = 1.5  # A fragment that scores this many times as much takes the sentences for itself.
    thin: float = 0.5  # A fragment whose beads score less than this times the usual is not learned from.
    least_beads: int = 3  # A parallel fragment has so many beads, unless it is most of a document.
    n_shortlisted: int = 3000  # So many of the best candidates are scored again in each round of learning.
    chunk_cells: int = 1_000_000  # A chunk of work has at most so many pairs of sentences,
    chunk_pairs: int = 2000  # and so many candidates.

    # These pair documents.
    n_candidates: int = 3  # Each index gives each document so many candidates.
    few_pairs: int = 400  # If a site has only so many possible pairs, all are candidates.
    few_taught_pairs: int = 36  # This takes its place in the first round with a model from other sites.
    few_last_pairs: int = 10_000  # And this does in the last round.
    budget: int = 2000  # One document may visit so many places in an index.
    rival_likeness: float = 0.8  # A candidate this alike, against its documents' firm pairs, is verified.
    far_behind: float = 0.3  # If only one of its documents is in a firm pair, this much is enough.
    excerpt: int = 30  # Of a long document, so many sentences are verified at each of three places.
    partial: float = 4.0  # Being parallel only in part costs this much, beside the cost of finding the part.
    least_cover: float = 0.3  # A pair has so many beads for each sentence of its shorter document.
    clue: float = 2.0  # A coefficient of content or length adds or takes away at most this much,
    name_clue: float = 8.0  # and the similarity of names this much.
    copy_clue: float = 2.0  # Untranslated sentences in common add this times the root of their rarity.
    hint: float = 6.0  # These are the prior log odds of a pair that names or links suggest.
    unverifiable: int = 5  # Such a pair of at most so many sentences need not be found parallel,
    fitting_length: float = 0.6  # if the shorter document has this share of the other's length.
    caution: float = 1.0  # This is taken off the prior odds that the share of paired documents suggests.
    sure: float = 0.5  # A pair with these log odds is learned from.
    settled: float = 30.0  # The documents of a pair with these log odds look for no other partner.
    unrest: float = 0.004  # This share of the pairs may still change when the rounds end.
    few_left: float = 0.1  # With so many unpaired documents for each pair, a settled round may be the last.
    few_doubts: float = 0.04  # A round is settled if only this share of its pairs is not.
    least_sections: int = 8  # The sections of pages that have so many are paired too, to find their order.
    least_seeds: int = 8  # If fewer pairs are sure, the best of the others are learned from too.


SETTINGS = Settings()
ALIGNER_SETTINGS = settings.Settings()
