"""The tuned constants of machine-translation detection. ``python bench/detect_mt.py`` shows their effect."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # What is compared.
    stem_length: int = 5  # Words are matched by this many characters.
    max_tokens: int = 500  # A longer sentence is passed over, since linking is quadratic in it.
    boilerplate: int = 3  # A sentence pair that stands in this many parts is passed over.
    prose: float = 0.4  # A document with less of its text in lines with a final mark is a list.
    usual_prose: float = 0.1  # In a corpus with less than this, none is.
    min_parts: int = 8  # A document with more than one in this many sentences is held out piece by piece.
    max_part: int = 2000  # So is a document with more sentences than this.
    # This much text learns one table. A larger corpus is dealt into blocks.
    block_characters: int = 2_500_000

    # Word links.
    same: float = 2.0  # This is the pseudo-count of a word with itself, and it smooths every word's count.
    null: float = 0.01  # This is the weight of leaving a token unlinked.
    cohesions: tuple[float, ...] = (0, 8, 8)  # Each round has one of these rewards for continuing a link.
    floor: float = 0.002  # A candidate link with less belief is forgotten.
    min_belief: float = 0.1  # A link needs this much belief.
    # A word needs this many occurrences in other documents to have a usual translation.
    min_evidence: int = 2

    # The decoder.
    max_phrase: int = 3  # A phrase has at most this many source tokens.
    n_options: int = 6  # A phrase keeps this many translations.
    # Item n is the reward for a word that ends an n-gram of the reference, counting from 0.
    rewards: tuple[float, ...] = (-1.0, 1.0, 2.0, 3.0, 4.0)
    copying: float = -5.0  # This is the log probability of leaving a token as it is.
    beam: int = 2  # This many hypotheses are kept for each source position.

    # The language models.
    ngram_order: int = 3
    backoff: float = 30.0  # Each order leans on the one below by this many pseudo-counts.
    max_nats: float = 0.75  # One token can add no more than this, lest a repeated name decide.

    # The score. Weights are for the standard scores of r-BLEU, order, choice and the language models.
    weights: tuple[float, ...] = (0.25, 1.0, 1.0, 2.0)
    trace_bonus: float = 10.0  # This is added to the score of a page with a plug-in's trace.
    # This many average tokens are added to each document, so that a short one is not extreme.
    shrinkage: float = 50.0
    ridge: float = 3.0  # Fitted weights are pulled this strongly towards those above.

    # Flags without labels.
    min_documents: int = 12  # It takes this many documents to look for a machine-like group among them.
    max_share: float = 0.6  # A group with a larger share of the documents is the norm, and the rest are odd.
    separation: float = 3.0  # The group must stand this many standard deviations above the rest.
    rule_based: float = 0.05  # The machine's language model must win by this many nats a token.


SETTINGS = Settings()
