"""The constants of word translation extraction."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Chosen on the news texts; ``python bench/words.py lexicon`` measures the result."""

    # Reading.
    least_bead_score: float = 0.5  # of a bead that is counted
    group_size: int = 200_000  # sentences of a job list that are aligned together
    longest_segment: int = 10_000  # characters a side; more would take quadratic time and tell little
    chunk_size: int = 1 << 21  # characters that are cut into words at once
    sample_size: int = 2_000_000  # words a side in which repeated runs are looked for

    # Linking.
    n_candidates: int = 12  # translations that are considered for each source word
    least_weight: float = 0.4  # of a candidate, as a share of the best of either of its words
    n_rounds: int = 2
    likeness: float = 1.0  # what the same spelling adds to a pair's weight, as a share of it
    pull: float = 3.0  # of links towards like places in the segment
    slack: float = 2.0  # words of distance that cost nothing, so that order never decides between neighbours
    tie: float = 1.05  # weights within this factor cannot be told apart
    inseparable: float = 0.8  # share of its segments from which a word is taken never to be without another

    # Scores, from 0 to 1.
    doubt: float = 3.0  # occurrences without a link that each pair is taken to have had
    least_score: float = 0.2
    least_character_score: float = 0.35  # since a lone character is often a scrap of a rare word

    # Terms.
    longest_term: int = 4  # words
    n_examples: int = 9  # occurrences that decide how a term is spelt
    least_term_count: int = 3
    least_term_cosine: float = 0.5
    function_word: float = (
        6.0  # a term must hold this times a short edge word's share of segments, of its uses
    )
    longest_function_word: int = 5  # letters
    most_bound: float = 0.9  # share of a run's uses inside one longer run, from which it is no term
    sure: float = 0.4  # score from which a word at a term's end must have its translation in the term
    tight: float = 0.3  # share of the uses of its end words from which a run is tight
    term_margin: float = 1.15  # factor between a run and a word that compete to translate one word
    covered: float = 0.6  # share of a pair's segments in which a term holds it, from which it is left out

    # Words of scripts without spaces.
    longest_word: int = 12  # characters or clusters
    length_power: float = 1.05  # a word is worth its association times its length to this power
    particle_cost: float = 0.5  # share of that worth lost by a run that starts or ends with a particle


SETTINGS = Settings()
