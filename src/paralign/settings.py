"""The default aligner's constants."""

from __future__ import annotations


class Settings:
    """Frozen; keywords override the defaults. It is no dataclass because that module is slow to import.

    Constants marked * were fitted by ``python bench/fit.py weights``. The others were set one at a time, for
    the mean F1 over the gold sets and the cases that ``bench/sets.py`` derives from them.
    """

    # Tokens and what is known before the first pass.
    stem_length: int = 5  # characters by which words are matched
    homograph_count: float = 1.0  # pseudo-count of a word that both texts have
    short_homograph_count: float = 0.2  # the same for a word shorter than `shortest_cognate`
    shortest_cognate: int = 4
    least_dice: float = 0.6  # of the bigrams of two cognates
    cognate_count: float = 1.0  # pseudo-count of two words with the same bigrams
    dictionary_count: float = 1.0  # pseudo-count of an entry whose words have no other
    dictionary_power: float = 0.25  # how fast that falls with the number of their other entries

    # The corridor.
    anchor_spacing: int = 8  # sentences
    anchor_count: float = 0.5  # links that make two words a match, before learning
    learned_anchor_count: float = 1.5  # and after
    anchor_share: float = 0.2  # of the rarer word's occurrences that those links must be
    window: int = 64  # source sentences that are located by their lengths
    window_spacing: int = 256  # sentences
    window_lead: float = 5.5  # of its best place over the next best
    # Scores from a paired bead, a source omission and a target omission, to each of the three.
    sketch_transitions: tuple[float, ...] = (-0.1, -3.0, -3.0, -0.5, -0.7, -3.0, -0.5, -3.0, -0.7)
    first_radius: int = 6  # of the corridor round the sketch
    radius: int = 3  # and round the last pass's path
    collapse_share: float = 0.25  # of the usual score, under which a bead is weak
    collapse_depth: float = 8.0  # weak beads that make a stretch worth anchoring again
    collapse_radius: int = 10  # of the corridor there

    # The passes.
    passes: int = 8  # at most
    settled: float = 0.025  # share of the beads, less in short texts; a pass that changes fewer is the last
    cells: int = 60  # searched for each bead, in all passes, after which no other pass is begun
    free_cells: int = 600_000  # on top of those
    certain: float = 0.995  # probability from which a bead is not searched again
    beam: float = 11.0  # paths that score this much below the best get no probability
    long_text: int = 5000  # beads, from which a rough pass has evidence to spare, and takes these short cuts:
    rough_beam: float = 5.0
    rough_examples: int = 16_000  # beads that it learns from, at most
    beads_an_entry: int = 100  # with a smaller lexicon than this, it leaves the words out
    toll: float = 0.3  # for each bead, when choosing the path with the most expected right

    # The bead score.
    word_weight: float = 0.55  # of each direction
    mark_weight: float = 0.7  # of the agreement of first and last marks

    # * The weights of the score that decides between rival beads, in the order of _core/rescore.pxd.
    rescoring: tuple[tuple[str, float], ...] = (
        ("search", 0.547),  # the score above
        ("shape", -0.157),
        ("length", 0.373),
        ("inside", -0.183),
        ("quotes", -0.358),  # one side alone has an odd number of quotation marks
        ("bead", 0.145),
        ("sentences", -0.186),  # beyond two
        ("both", -0.561),  # sentences beyond one on the side with fewer
        ("flat", -0.211),  # the word term
        ("wide", 0.123),  # the same, with links weighted by how near their words stand
        ("narrow", 0.063),
        ("best", 0.053),  # the same, with each token's best link alone
        ("trust", -0.173),  # summed over the tokens
        ("omission", -0.103),
        ("omission_length", -0.696),  # logarithm of the length over the mean
        ("omission_unclosed", 0.55),  # the sentence has no closing mark
    )
    transition_weight: float = 0.833  # *
    calibration: tuple[float, ...] = (0.97, -0.265, 0.995)  # * slope and shift of the log odds; top score
    narrow: float = 3.0  # distance, in tokens, at which a link has half its weight
    wide: float = 10.0  # the same
    sharpness: float = 0.7  # of the first pass's probabilities
    record: bool = False  # keep the last pass's features, for the fitting

    # Weights of the signs in sentences/relatedness.py, fitted by ``python bench/relatedness.py``.
    related: tuple[float, ...] = (9.41, -1.8, -2.79, 14.62, -8.69, 1.68, 19.95, 4.95)
    related_unlearned: tuple[float, ...] = (-5.84, 0.68, -1.57, 20.21, -8.41, 1.02, 0.08, 4.2)  # one pass

    # Rates before any are seen, and as how many beads they count.
    merge_rate: float = 0.12  # of a second sentence on one side
    further_rate: float = 0.22  # of each one more
    both_rate: float = 0.7  # when both sides have several
    shape_beads: float = 30.0
    transitions: tuple[tuple[float, ...], ...] = ((48, 1, 1), (3.2, 1.5, 0.3), (3.2, 0.3, 1.5))
    variance: float = 5.0  # of the difference in length, for each letter, if sentences have 80
    variance_margin: float = 1.15  # since the path was chosen to fit
    ratio_beads: float = 30.0  # that hold a local ratio of lengths to the whole text's
    inside_after: tuple[float, ...] = (1.5, 1.0, 1.0, 1.0, 3.0, 4.0, 6.0)  # no mark and .?!:;,
    inside_before: tuple[float, ...] = (1.0, 3.0, 0.7, 0.7)  # capital, lower case, quotation, number
    inside_paragraph: float = 0.05  # like those two, a factor on the odds that a boundary is inside a bead
    boundary_beads: float = 5.0
    same_mark: float = 2.0  # how much likelier than by chance both sides have it
    same_paragraph: float = 3.0
    mark_beads: float = 2.0
    known_beads: float = 300.0  # the most that a model's rates count for

    # The lexicon.
    least_probability: float = 0.2  # of a bead that is learned from
    n_examples: int = 40_000  # beads that are learned from, at most
    n_samples: int = 100  # occurrences from which a word nominates its candidates
    n_candidates: int = 16  # translations that a word nominates
    n_sweeps: int = 2  # of linking, in a text of up to `sweep_examples` beads
    sweep_examples: int = 4000
    pull: float = 0.8  # of links towards like places in the bead
    link_floor: float = 0.2  # count that any two words are taken to have
    unlinked: float = 0.15  # weight of a token's having no link
    least_count: float = 0.15  # of an entry
    echo: float = 0.8  # share of a link that comes back from another bead that has the same two words
    least_lift: float = 1.5  # of an entry over chance
    least_share: float = 0.02  # of a word's links, under which the search passes an entry over
    strong_lift: float = 15.0  # unless it has this lift
    smoothing: float = 1.5  # added to a word's total
    trust: float = 0.6  # in the lexicon, for a well-known word
    bare_trust: float = 0.5  # share of that for a word that is seldom linked
    hesitancy: float = 1.0  # occurrences at which a word has half its trust
    least_rest: float = 0.1  # share of a word that no entry explains
    least_saved_count: float = 1.05  # more than any one bead gives

    def __init__(self, **changes: object) -> None:
        for name in changes:
            getattr(Settings, name)
        vars(self).update(changes)

    def replace(self, **changes: object) -> Settings:
        return Settings(**vars(self) | changes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("settings are frozen")
