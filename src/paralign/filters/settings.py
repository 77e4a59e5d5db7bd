"""The tuned constants of machine-translation detection. ``python bench/detect_mt.py`` shows their effect."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # What is compared.
    stem_length: int = 5  # characters by which words are matched
    max_tokens: int = 500  # a longer sentence is passed over, since linking is quadratic in it
    boilerplate: int = 3  # a sentence pair that stands in this many parts is passed over
    prose: float = 0.4  # A document with less of its text in lines with a final mark is a list.
    usual_prose: float = 0.1  # In a corpus with less than this, none is.
    min_parts: int = 8  # a document with more than one in this many sentences is held out piece by piece
    max_part: int = 2000  # and so is one with more sentences than this
    block_characters: int = 2_500_000  # text that learns one table; a larger corpus is dealt into blocks

    # Word links.
    same: float = 2.0  # pseudo-count of a word with itself, and smoothing of every word's count
    null: float = 0.01  # weight of leaving a token unlinked
    cohesions: tuple[float, ...] = (0, 8, 8)  # for each round, the reward for continuing a link
    floor: float = 0.002  # belief below which a candidate link is forgotten
    min_belief: float = 0.1  # in a link
    min_evidence: int = 2  # occurrences in other documents, for a word to have a usual translation

    # The decoder.
    max_phrase: int = 3  # source tokens
    n_options: int = 6  # translations of a phrase
    rewards: tuple[float, ...] = (-1.0, 1.0, 2.0, 3.0, 4.0)  # for a word that ends a reference n-gram, from 0
    copying: float = -5.0  # log probability of leaving a token as it is
    beam: int = 2  # hypotheses for each source position

    # The language models.
    ngram_order: int = 3
    backoff: float = 30.0  # pseudo-counts by which each order leans on the one below
    max_nats: float = 0.75  # that one token can add, lest a repeated name decide

    # The score. Weights are for the standard scores of r-BLEU, order, choice and the language models.
    weights: tuple[float, ...] = (0.25, 1.0, 1.0, 2.0)
    trace_bonus: float = 10.0  # added for a plug-in's trace
    shrinkage: float = 50.0  # average tokens added to each document, so that a short one is not extreme
    ridge: float = 3.0  # pull of fitted weights towards those above

    # Flags without labels.
    min_documents: int = 12  # to look for a machine-like group among them
    max_share: float = 0.6  # of the documents, in that group; more is the norm, and the rest are odd
    separation: float = 3.0  # standard deviations between the group and the rest
    rule_based: float = 0.05  # nats a token by which the machine's language model must win


SETTINGS = Settings()
