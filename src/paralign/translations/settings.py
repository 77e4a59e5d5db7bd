"""The constants of word translation extraction."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Chosen on the news texts; ``python bench/words.py lexicon`` measures the result."""

    # Reading.
    least_bead_score: float = 0.5  # A bead that scores less is not counted.
    group_size: int = 200_000  # This many sentences of a job list are aligned together.
    longest_segment: int = 10_000  # A side of more characters would take quadratic time and tell little.
    chunk_size: int = 1 << 21  # This many characters are cut into words at once.
    sample_size: int = 2_000_000  # Repeated runs are looked for in this many words a side.

    # Linking.
    n_candidates: int = 12  # This many translations are considered for each source word.
    least_weight: float = 0.4  # A candidate needs this share of the best weight of either of its words.
    n_rounds: int = 2
    likeness: float = 1.0  # The same spelling adds this share to a pair's weight.
    pull: float = 3.0  # Word links are drawn this strongly towards like places in the segment.
    # A distance of this many words costs nothing, so that order never decides between neighbours.
    slack: float = 2.0
    tie: float = 1.05  # Weights within this factor cannot be told apart.
    # A word that has a companion in this share of its segments is taken never to be without it.
    inseparable: float = 0.8

    # Scores, from 0 to 1.
    doubt: float = 3.0  # Each pair is taken to have had this many occurrences without a link.
    least_score: float = 0.2
    # A lone character needs more, since it is often a scrap of a rare word.
    least_character_score: float = 0.35

    # Terms.
    longest_term: int = 4  # A term has at most this many words.
    n_examples: int = 9  # This many occurrences decide how a term is spelt.
    least_term_count: int = 3
    least_term_cosine: float = 0.5
    # A term must hold a share of a short edge word's uses that is this times the word's share of segments.
    function_word: float = 6.0
    longest_function_word: int = 5  # A short word has at most this many letters.
    most_bound: float = 0.9  # A run with this share of its uses inside one longer run is no term.
    sure: float = 0.4  # From this score, a word at a term's end must have its translation in the term.
    tight: float = 0.3  # A run is tight if it has this share of the uses of its end words.
    # This factor decides between a run and a word that compete to translate one word.
    term_margin: float = 1.15
    covered: float = 0.6  # A pair is left out if a term holds it in this share of its segments.

    # Words of scripts without spaces.
    longest_word: int = 12  # A word has at most this many characters or clusters.
    length_power: float = 1.05  # A word is worth its association times its length to this power.
    particle_cost: float = 0.5  # A run that starts or ends with a particle loses this share of that worth.


SETTINGS = Settings()
