"""The passes of the default aligner: search the corridor, learn from the result, search again."""

from __future__ import annotations

from array import array

from paralign._core.aligner import (
    BeadScorer,
    Direction,
    Path,
    Rates,
    Refiner,
    Rescorer,
    Witness,
    amend_evidence,
    believe,
    believed,
    blank_signs,
    copy_signs,
    n_believed,
    open_pairs,
    weigh_signs,
)
from paralign._core.anchors import Chainer
from paralign.lexicon.learned import learn
from paralign.sentences.corridor import Sketcher, held_share
from paralign.sentences.judge_weights import CHAIN, WEIGHTS
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from typing_extensions import Buffer

    from paralign._core.aligner import LexiconCounts
    from paralign.sentences.bitext import Bitext, Cell
    from paralign.settings import Settings

ANY = 2.0  # No bead is this probable, so all are opened.
_BEADS_A_TASK = 400
_BEADS_A_WITNESS = 1750
_WIDEST, _WIDEST_ROUGH = 7, 5  # The most sentences in a bead, and the same in a rough pass.
_OPEN_MARGIN = 2  # So many beads on either side of a doubtful one are searched again with it.
_COLLAPSE_MARGIN = 4  # The same, for a stretch where the score collapses.
_ASTRAY = 0.8  # A long text whose beads are less probable than this, on average, gets a second rough pass.
_PATIENCE = 2  # From this pass on, counted from 0, a hopeless path is given up.
_SHORT_TEXT = 2000  # With fewer beads than this, a smaller share of them may still change in the last pass.


def shapes(max_bead: int, most: int = _WIDEST) -> list[tuple[int, int]]:
    """Up to `max_bead` sentences a side and `most` in all, in the order that the scorer needs."""
    sizes = range(1, max_bead + 1)
    return [(a, b) for a in sizes for b in sizes if a + b <= most]


def _thrifty(settings: Settings, n_beads: int) -> Settings:
    """A long text that lengths alone align well needs a smaller lexicon, and a narrower corridor."""
    n_examples = min(max(settings.easy_examples, n_beads // 2 + 1), settings.n_examples)
    return settings.replace(n_examples=n_examples, n_sweeps=1, radius=settings.easy_radius)


class Passes:
    """A `path` through a bitext, with its lexicon `counts` and its `rates`, and the ways to improve them.

    `anchors` are those that guided the path. After `judge`, `gain` is the evidence that any of it is
    translated.
    """

    def __init__(
        self, bitext: Bitext, known: array[float], max_bead: int, settings: Settings, n_threads: int
    ) -> None:
        self.bitext, self.known, self.max_bead = bitext, known, max_bead
        self.settings, self.n_threads = settings, n_threads
        self._sketcher = Sketcher(bitext.source, bitext.target, known, max_bead, settings)
        self.path, self.counts, self.rates = Path(), bitext.prior, self._sketcher.rates
        self.anchors: list[Cell] = []
        self.record: list[object] | None = None
        self.gain, self._n_cells = 0.0, 0
        self._signs: Buffer | None = None
        self._directions: tuple[Direction, Direction] | None = None

    def copy(self) -> Passes:
        """Passes that go on from here without changing these."""
        other = object.__new__(Passes)
        vars(other).update(vars(self), anchors=list(self.anchors))
        return other

    def over(self, part: Bitext, orders: Sequence[array[int]] | None = None) -> Passes:
        """Passes over a part of the bitext.

        Given its `orders` here, they start with this lexicon and these rates.
        """
        passes = Passes(part, self.known, self.max_bead, self.settings, self.n_threads)
        if orders is not None:
            known = array("d", map(float.__add__, self.known, self.rates.counts))
            passes.counts = self.counts.part(*orders)
            passes.rates = Rates(part.source, part.target, None, known, self.rates.ratio, self.settings)
        return passes

    def run(self, n_passes: int | None, progress: Callable[[float], object] | None) -> None:
        """Makes `n_passes`, or as many as still change the path."""
        most = n_passes or self.settings.passes
        self._sketcher.thorough = most == 1
        is_easy = self._begin(may_hurry=most > 1)
        if most == 1:  # With no later pass to correct them, the sketch's rates are better than none.
            self._estimate_rates(self.path)
        for number in range(is_easy, most):
            before = self.path
            # While much of a long text is astray, finding the corridor comes before fine points.
            rough = number == 0 or (number == 1 < most - 1 and self._is_astray())
            self._pass(
                number,
                _thrifty(self.settings, len(before)) if is_easy and number == 1 else self.settings,
                rough,
            )
            if not rough and self._is_done(number, self.path.n_changed(before), asked=n_passes is not None):
                break
            if progress:
                progress(1 - 0.5 ** (number + 1))
        # The judge was fitted with learned words, and doubts true pairs without them. Pins are not judged.
        if most == 1 and len(self.bitext.pins[0]) < min(self.bitext.corners[-1]):
            self.learn(self.path)

    def _begin(self, *, may_hurry: bool) -> bool:
        """Draws the first path. Returns whether the text is easy, and has had its first pass already.

        That is a long text which its anchors hold, and which lengths alone align well. It needs no cognates.
        """
        bitext, settings = self.bitext, self.settings
        may_hurry = may_hurry and min(bitext.corners[-1]) > settings.long_text
        if may_hurry:
            self._sketch()
            sketch, pins = self.path, zip(*bitext.pins, strict=True)
            if held_share([*bitext.corners, *pins, *self.anchors], settings.held_box) >= settings.held_share:
                self.path = Path()
                self.path.extend(sketch)
                self.path.open_range(0, len(sketch), settings.radius)
                self._search(None, settings.replace(beam=settings.rough_beam), rescore=False)
                if min(self._mean_probability(), self.believed_share()) >= settings.easy:
                    return True
                self.path = sketch
        if bitext.find_cognates(settings, self.n_threads) or not may_hurry:
            self._sketch()
        return False

    def _sketch(self) -> None:
        bitext = self.bitext
        pins = list(zip(*bitext.pins, strict=True))
        self.path, self.anchors = self._sketcher.first_path(
            bitext.corners, pins, bitext.prior, self.n_threads
        )
        self.counts, self.rates = bitext.prior, self._sketcher.rates

    def _pass(self, number: int, settings: Settings, rough: bool) -> None:
        is_hasty = rough and len(self.path) > settings.long_text
        if is_hasty:
            settings = settings.replace(beam=settings.rough_beam)
        if number:
            self.learn(self.path, settings)
        directions = None
        if not is_hasty or len(self.counts.table) * settings.beads_an_entry >= len(self.path):
            directions = self.directions()
        self.record = [] if settings.record else None
        if number < 2 or settings.record:
            self.path.open_range(0, len(self.path), settings.radius if number else settings.first_radius)
        else:
            self.path.open_doubtful(settings.certain, settings.radius, _OPEN_MARGIN)
        self._search(directions, settings, rescore=not rough)
        if number and self._reopen_collapses():
            self._search(directions, settings, rescore=not rough)

    def run_briefly(self, n_passes: int) -> None:
        """Aligns a short bitext whose two sides are taken to begin and end together."""
        source, target = self.bitext.source, self.bitext.target
        self._sketcher.use_ratio(target.total_length / source.total_length)
        self.path, self.rates = self._sketcher.join(self.bitext.corners), self._sketcher.rates
        for number in range(n_passes):
            if number:
                self.learn(self.path)
            self.path.open_range(
                0, len(self.path), self.settings.radius if number else self.settings.first_radius
            )
            self._search(self.directions(), self.settings, rescore=number > 0)

    def polish(self, n_passes: int, *, everywhere: bool = False) -> None:
        """Passes over the doubtful pairs of a judged path, or over all. They leave long omissions alone."""
        settings = self.settings
        certain = ANY if everywhere else settings.certain
        self.path = believed(self.path, settings.least_kept)
        for _ in range(n_passes):
            before = self.path
            self.learn(before)
            open_pairs(before, certain, settings.radius, _OPEN_MARGIN)
            self.search()
            if not self.path.n_changed(before):
                break
        self.judge()

    def judge(self, unchanged: Sequence[tuple[int, int, int]] | None = None) -> None:
        """Sets the belief of each bead, and `gain`.

        If nothing has been learned since the last call, the signs of beads that are `unchanged` are kept.
        Each run of those is given by its first rung then, its first rung now, and its number of beads.
        """
        path, settings, old = self.path, self.settings, self._signs
        signs = self._signs = blank_signs(path)
        if unchanged is None or old is None:
            tasks = [
                [(k, min(k + _BEADS_A_WITNESS, len(path)))] for k in range(0, len(path), _BEADS_A_WITNESS)
            ]
        else:
            tasks, done = [[]], 0
            for before, now, n_beads in unchanged:
                copy_signs(old, before, signs, now, n_beads)
                tasks[0].append((done, now))
                done = now + n_beads
            tasks[0].append((done, len(path)))

        def testify(runs: list[tuple[int, int]]) -> None:
            witness = Witness(self.rates, self.counts, settings)
            for first, last in runs:
                witness.testify(path, first, last, signs)

        map_threads(testify, tasks, self.n_threads)
        evidence = weigh_signs(signs, WEIGHTS)
        amend_evidence(path, evidence, self.rates, self.bitext.pins[0], settings.time_evidence)
        factors = (
            settings.brief_paragraph_factors
            if len(path) < settings.brief_text
            else settings.paragraph_factors
        )
        self.gain = believe(path, evidence, self.rates, settings.first_belief, *CHAIN, factors)

    def believed_share(self) -> float:
        """The share of its sentences that are believed to be paired, on the side where it is larger."""
        sizes = self.bitext.corners[-1]
        return max(
            n / max(size, 1) for n, size in zip(n_believed(self.path, (0, 0), sizes), sizes, strict=True)
        )

    def learn(self, path: Path, settings: Settings | None = None) -> None:
        """Learns the lexicon and the rates anew, from this path."""
        source, target = self.bitext.source, self.bitext.target
        self.counts = learn(
            source, target, path, self.bitext.prior, settings or self.settings, self.n_threads
        )
        self._directions = self._signs = None
        self._estimate_rates(path)

    def directions(self) -> tuple[Direction, Direction]:
        if self._directions is None:
            source, target = self.bitext.source, self.bitext.target
            forward, backward = map_threads(
                lambda reverse: Direction(source, target, self.counts, reverse, self.settings),
                (False, True),
                self.n_threads,
            )
            self._directions = forward, backward
        return self._directions

    def scorer(self, most: int, transitions: Sequence[float] | None = None) -> BeadScorer:
        """A scorer with the words, for beads of up to `most` sentences in all."""
        allowed = shapes(self.max_bead, most)
        return BeadScorer(
            self.rates, allowed, self.directions(), self.bitext.pins, self.settings, transitions
        )

    def search(self) -> None:
        """Searches the open beads again, with all that is known."""
        self._search(self.directions(), self.settings, rescore=True)

    def _is_done(self, number: int, n_changed: int, asked: bool) -> bool:
        """Unless more passes were `asked` for, a few changes end them. So does the budget of cells.

        They also end if the path still wanders and next to nothing of it is believed.
        """
        settings, n_beads = self.settings, len(self.path)
        if asked:
            return n_changed == 0
        if number >= _PATIENCE and n_changed > settings.wandering * n_beads:
            self.judge()
            if self.believed_share() < settings.hopeless_share:
                return True
        is_settled = n_changed <= settings.settled * n_beads * min(1, n_beads / _SHORT_TEXT)
        return is_settled or self._n_cells > settings.free_cells + settings.cells * min(
            self.bitext.corners[-1]
        )

    def _is_astray(self) -> bool:
        return len(self.path) > self.settings.long_text and self._mean_probability() < _ASTRAY

    def _mean_probability(self) -> float:
        return sum(self.path.between((0, 0), self.bitext.corners[-1])[2]) / len(self.path)

    def _estimate_rates(self, path: Path) -> None:
        source, target = self.bitext.source, self.bitext.target
        self.rates = Rates(source, target, path, self.known, self.rates.ratio, self.settings)

    def own_counts(self) -> tuple[LexiconCounts, array[float]]:
        """The link counts and the rates' counts of the path, without those of a known model."""
        bitext, settings = self.bitext, self.settings.replace(n_examples=self.settings.model_examples)
        path = believed(self.path, settings.least_kept)
        counts = learn(bitext.source, bitext.target, path, bitext.own_prior, settings, self.n_threads)
        return counts, Rates(bitext.source, bitext.target, path, self.known, 1, settings).counts

    def _search(
        self, directions: tuple[Direction, Direction] | None, settings: Settings, rescore: bool
    ) -> None:
        """Searches the open beads again."""
        old, cuts = self.path, self.path.cuts(_BEADS_A_TASK)
        # Before anything is learned, the evidence for the widest beads is too thin to be worth their time.
        allowed = shapes(self.max_bead, _WIDEST if rescore else _WIDEST_ROUGH)
        idle: list[Refiner] = []

        def refine(k: int) -> Path:
            try:
                refiner = idle.pop()
            except IndexError:
                scorer = BeadScorer(self.rates, allowed, directions, self.bitext.pins, settings)
                rescorer = Rescorer(scorer, settings, self.record) if rescore else None
                refiner = Refiner(scorer, rescorer, settings)
            part = refiner.refine(old, cuts[k - 1], cuts[k])
            idle.append(refiner)
            return part

        self.path = Path()
        for part in map_threads(refine, range(1, len(cuts)), self.n_threads):
            self.path.extend(part)
        self._n_cells += sum(refiner.n_cells for refiner in idle)

    def _reopen_collapses(self) -> bool:
        """Where the score collapses, looks for anchors again and widens the corridor."""
        settings, old = self.settings, self.path
        collapses = old.collapses(settings.collapse_share, settings.collapse_depth, _COLLAPSE_MARGIN)
        if not collapses:
            return False
        chainer = Chainer(
            self.bitext.source,
            self.bitext.target,
            self.counts,
            settings.learned_anchor_count,
            settings.anchor_share,
        )
        self.path, done, corners = Path(), 0, set(self.bitext.corners)
        for first, last in collapses:
            self.path.extend(old, done, first)
            start, stop, begun = old.cell(first), old.cell(last), len(self.path)
            anchors = chainer.anchors(*start, *stop, settings.anchor_spacing)
            pinned = any(start[0] <= i < stop[0] for i in self.bitext.pins[0])
            if not pinned and any(old.distance(*cell) > settings.collapse_radius // 2 for cell in anchors):
                self.path.extend(self._sketcher.join([start, *anchors, stop], self.n_threads))
                self.anchors += anchors
                if stop in corners:
                    self.path.fix(*stop)
            else:
                self.path.extend(old, first, last)
            self.path.open_range(begun, len(self.path), settings.collapse_radius)
            done = last
        self.path.extend(old, done)
        return True
