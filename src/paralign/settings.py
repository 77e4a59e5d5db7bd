"""The default aligner's constants. docs/model.md has the equations in which they stand."""

from __future__ import annotations


class Settings:
    """Frozen; keywords override the defaults. It is no dataclass because that module is slow to import.

    Constants marked * were fitted by ``python bench/fit.py weights``. The others were set one at a time, for
    the mean F1 over the gold sets and the cases that ``bench/sets.py`` derives from them.
    """

    # Tokens, and the pseudo-counts that pairs of words have before the first pass.
    stem_length: int = 5  # Words are matched by this many characters.
    homograph_count: float = 1.0  # A word that both texts have gets this,
    short_homograph_count: float = 0.2  # or this if it is shorter than `shortest_cognate`.
    shortest_cognate: int = 4
    least_dice: float = 0.6  # The bigrams of two cognates have at least this Dice coefficient.
    cognate_count: float = 1.0  # Two words with the same bigrams get this.
    sound_count: float = 1.0  # A name and a word of another script that surely sounds like it get this.
    sound_bar: float = -1.0  # Two spellings that score this are as likely as not one name,
    sound_crowd: float = 0.6  # plus this times the logarithm of the number of words that were compared,
    caseless_bar: float = 1.5  # plus this if no capitals tell the names from other words.
    self_taught: int = 1000  # Texts of more sentences than this learn their names. Sounds are compared there
    poor_share: float = 0.8  # only if less than this share of the first attempt is believed.
    syllable_count: float = 0.7  # A name of one syllable gets this share with a character as frequent as it.
    dictionary_count: float = 1.0  # A dictionary's entry gets this if its words have no other,
    dictionary_power: float = 0.25  # and less by this power of the number of their entries.

    # The corridor.
    anchor_spacing: int = 8  # Anchors are at least this many sentences apart.
    anchor_count: float = 0.5  # This count makes two words a match before anything is learned,
    learned_anchor_count: float = 1.5  # and this one afterwards.
    anchor_share: float = 0.2  # The count must also be this share of the rarer word's total.
    window: int = 64  # So many source sentences are located by their lengths,
    window_spacing: int = 256  # once in this many.
    window_lead: float = 5.5  # A window is found if its best place leads the next best by this score.
    # These are the scores from a paired bead, a source omission and a target omission, to each of the three.
    sketch_transitions: tuple[float, ...] = (-0.1, -3.0, -3.0, -0.5, -0.7, -3.0, -0.5, -3.0, -0.7)
    first_radius: int = 6  # The corridor has this radius round the sketch,
    radius: int = 3  # and this one round the last pass's path.
    collapse_share: float = 0.25  # A bead is weak if it has less than this share of the usual score.
    collapse_depth: float = 8.0  # So many weak beads make a stretch worth anchoring again,
    collapse_radius: int = 10  # in a corridor of this radius.

    # The passes.
    passes: int = 8  # No more than this many are made.
    settled: float = 0.025  # A pass that changes less than this share of a long text's beads is the last.
    wandering: float = 0.25  # So is one that changes this share,
    hopeless_share: float = 0.05  # if less than this share of the sentences is then believed.
    cells: int = 60  # No pass is begun once this many cells have been searched for each bead,
    free_cells: int = 600_000  # and this many besides.
    certain: float = 0.995  # A bead that is this probable is not searched again.
    beam: float = 11.0  # Paths that score this much below the best get no probability.
    long_text: int = 5000  # A text with more beads than this has evidence to spare, and takes short cuts.
    held_box: int = 512  # Its anchors hold it if they are at most this many sentences apart
    held_share: float = 0.9  # in this share of it.
    easy: float = 0.85  # It is then easy if lengths alone pair this share of it, and that probably.
    easy_examples: int = 3500  # An easy text's second pass learns from half of the beads, but from this many,
    easy_radius: int = 2  # and has this radius.
    rough_beam: float = 5.0  # A rough pass over a long text has this beam,
    beads_an_entry: int = 100  # and leaves the words out unless the lexicon has an entry for this many beads.
    toll: float = 0.3  # Each bead pays this when the path with the most expected right is chosen.

    # The bead score.
    word_weight: float = 0.55  # Each direction of the word term has this weight.
    mark_weight: float = 0.7  # The agreement of first and last marks has this one.
    time_weight: float = 0.8  # The agreement of the times of subtitles has this one.
    headings: tuple[float, ...] = (0.0, -1.5, 2.0)  # A bead starts with a heading on no side, one or both.

    # * These weigh the features that decide between rival beads, in the order of _core/aligner/rescoring.pxd.
    rescoring: tuple[tuple[str, float], ...] = (
        ("search", 0.547),
        ("shape", -0.157),
        ("length", 0.373),
        ("inside", -0.183),
        ("quotes", -0.358),
        ("bead", 0.145),
        ("sentences", -0.186),
        ("both", -0.561),
        ("flat", -0.211),
        ("wide", 0.123),
        ("narrow", 0.063),
        ("best", 0.053),
        ("trust", -0.173),
        ("omission", -0.103),
        ("omission_length", -0.696),
        ("omission_unclosed", 0.55),
    )
    transition_weight: float = 0.833  # *
    calibration: tuple[float, ...] = (
        0.97,
        -0.265,
        0.995,
    )  # * The log odds' slope and shift, and the top score.
    narrow: float = 3.0  # Two linked tokens count half at this distance in the feature narrow,
    wide: float = 10.0  # and at this one in the feature wide.
    sharpness: float = 0.7  # A rough pass multiplies its scores by this.
    record: bool = False  # This keeps the last pass's features, for the fitting.

    # Judging a path. The judge's own weights are in sentences/judge_weights.py.
    held_sentences: int = 15  # The examples within this many sentences of a bead cannot vouch for it,
    held_part: int = 8  # or fewer, if that is more than one part in this many of them.
    time_evidence: float = 0.4  # The agreement of times is added to the evidence with this weight.
    first_belief: float = 0.5  # Two texts are believed this far before anything is seen of them.
    # A stretch ends this many times as often as usual inside a paragraph, and between two.
    paragraph_factors: tuple[float, ...] = (0.3, 2.5)
    brief_paragraph_factors: tuple[float, ...] = (0.3, 8.0)  # In a brief text each one may be the last.
    brief_text: int = 60  # That is one with fewer beads than this.
    least_belief: float = 0.5  # A pair with less belief than this is doubted,
    least_kept: float = 0.02  # and one with less than this is undone.
    apart_score: float = 0.45  # No bead scores more where doubted stretches face each other.

    # Mending the doubted stretches.
    least_box: int = 2  # One is searched again if it has this many sentences on each side,
    least_gap: int = 6  # or this many on one.
    island_part: int = 8  # It takes in a believed stretch that is under one part in this many of the whole.
    box_cells: int = 400_000  # A box with more cells than this is cut by anchors, or searched at its corners.
    mending_anchor_count: float = 1.0  # This takes the place of `learned_anchor_count` there.
    probe: int = 20  # A box without anchors is probed with windows of this many sentences,
    probe_cells: int = 120  # in this many cells for each of its sentences.
    probe_lead: float = 12.0  # A window is found if its best place leads the next best by this score.
    gap_transitions: tuple[float, ...] = (-0.05, -4.5, -4.5, -0.3, -0.2, -1.5, -0.3, -1.5, -0.2)
    keep_margin: float = (
        1.0  # A box keeps its old path if the new one has this many believed sentences fewer.
    )
    mending_rounds: int = 24  # No more than this many rounds are made.
    least_growth: float = 2.0  # A round is the last if it gains no more believed sentences than this,
    harmless_share: float = 0.01  # or than this share. So few false pairs do not spoil the lexicon either.
    venture_share: float = 0.05  # Learning from an unjudged path must gain this share of the shorter text.
    much_growth: float = 0.05  # If this share of all sentences was gained, every pair is searched again.

    # Trying other starts.
    enough_gain: float = 20.0  # None is tried once a path has this much evidence,
    enough_share: float = 0.75  # or if this share of the shorter text is believed.
    start_margin: float = 2.0  # A start must have this much more evidence than the first attempt.
    start_share: float = 0.33  # A window is this share of the shorter text,
    start_window: int = 80  # or at most this many sentences.
    start_windows: int = 6  # No more than this many windows are placed,
    start_places: int = 8  # each in this many places.
    start_cells: int = 4_000_000  # If that takes more cells than this, it goes by the lengths alone.
    start_variance: float = 20.0  # Where the words lead and the slope is unknown, this replaces `variance`.
    start_passes: int = 3  # Each start is aligned in this many passes,
    start_budget: float = 6.0  # until the starts have had this many times the sentences of the texts.

    # Reordering.
    reordering_rounds: int = 6  # Moved stretches are looked for this many times at the most,
    rival_rounds: int = 2  # and single beads this many times.
    loose_belief: float = 0.9  # A bead with less belief than this must compete for its sentences,
    loose_probability: float = 0.7  # and so must one that is less probable than this.
    least_held: float = 0.5  # A pair of the path with this much belief competes without the cost of a move.
    rival_widest: int = 6  # A competing bead has at most this many sentences.
    rival_rows: int = 100  # So many source sentences are scored at a time,
    rival_cells: int = 30  # in about this many cells for each sentence of the texts.
    unpaired_cells: int = 1000  # Where little is unpaired, it is this many for each unpaired sentence,
    least_rival_cells: int = 50_000  # but no fewer than this.
    rival_sharpness: float = 0.7  # A bead's merit is its score times this,
    rival_omission: float = 1.2  # plus this for each sentence that it spares from being left out,
    move_cost: float = 3.0  # less this and the logarithm of the distance if it is new.
    few_lines: int = 24  # In texts with fewer sentences than this, a move costs less in proportion.
    caption_cost: float = 2.0  # It costs this to skip a sentence after an unfinished one,
    resumed_cost: float = 0.0  # or this if what follows it starts in lower case,
    broken_cost: float = -5.0  # or this if, besides, the sentence itself does not, or is a mere scrap.
    second_caption_cost: float = 2.0  # A second sentence adds this.
    caption_score: float = 0.85  # A caption that is skipped gets this score.
    leftover_share: float = 0.06  # Without reordering, moved text is looked for if this share is left over,
    moved_share: float = 0.04  # and gets a note if it is this share of the shorter text
    least_moved: float = 4.0  # and this many sentences.

    # The rates before any are seen. Each number of beads says for how many a prior counts.
    merge_rate: float = 0.12  # A side has a second sentence at this rate,
    further_rate: float = 0.22  # and each further one at this rate.
    both_rate: float = 0.7  # This factor applies if both sides have several.
    shape_beads: float = 30.0
    transitions: tuple[tuple[float, ...], ...] = ((48, 1, 1), (3.2, 1.5, 0.3), (3.2, 0.3, 1.5))
    variance: float = 5.0  # The difference in length has this variance for each letter, if sentences have 80.
    variance_margin: float = 1.15  # The fitted variance is widened by this, since the path was chosen to fit.
    ratio_beads: float = 30.0  # These hold a local ratio of lengths to the whole text's.
    # These three are factors on the odds that a boundary is inside a bead. The first goes by the mark before
    # it: none, then .?!:;, in turn. The second goes by what follows: a capital, lower case, a quotation or a
    # number.
    inside_after: tuple[float, ...] = (1.5, 1.0, 1.0, 1.0, 3.0, 4.0, 6.0)
    inside_before: tuple[float, ...] = (1.0, 3.0, 0.7, 0.7)
    inside_paragraph: float = 0.05
    boundary_beads: float = 5.0
    same_mark: float = 2.0  # Both sides have one mark this many times as often as by chance,
    same_paragraph: float = 3.0  # and both start a paragraph this many times as often.
    mark_beads: float = 2.0
    known_beads: float = 300.0  # A model's rates count for at most this many beads.

    # The lexicon.
    least_probability: float = 0.2  # A bead is learned from if it is this probable.
    n_examples: int = 16_000  # A pass learns from no more beads than this,
    model_examples: int = 40_000  # and a model from no more than this.
    n_samples: int = 100  # A word nominates its candidates from this many of its occurrences,
    n_candidates: int = 16  # and nominates this many.
    n_sweeps: int = 2  # The tokens are linked this many times,
    sweep_examples: int = 4000  # or once if there are more examples than this.
    pull: float = 0.8  # Links are drawn towards like places in the bead with this strength.
    link_floor: float = 0.2  # Any two words are taken to have this count.
    unlinked: float = 0.15  # A token's having no link has this weight.
    least_count: float = 0.15  # An entry must have this count,
    least_lift: float = 1.5  # and this lift over chance.
    echo: float = 0.8  # This share of a link comes back from another bead that has the same two words.
    least_share: float = 0.02  # The search passes over an entry with less than this share of a word's links,
    strong_lift: float = 15.0  # unless it has this lift.
    smoothing: float = 1.5  # This is added to a word's total.
    trust: float = 0.6  # The lexicon is trusted this far for a well-known word,
    bare_trust: float = 0.5  # and by this share of that for one that is seldom linked.
    hesitancy: float = 1.0  # A word with this many occurrences has half its trust.
    least_rest: float = 0.1  # At least this share of a word is explained by no entry.
    least_saved_count: float = 1.05  # A saved entry has this count, which is more than any one bead gives.

    def __init__(self, **changes: object) -> None:
        for name in changes:
            getattr(Settings, name)
        vars(self).update(changes)

    def replace(self, **changes: object) -> Settings:
        return Settings(**vars(self) | changes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("settings are frozen")
