"""The passes of the default aligner: search the corridor, learn from the result, search again."""

from __future__ import annotations

from paralign._core.aligner import BeadScorer, Direction, Path, Rates, Refiner, Rescorer
from paralign._core.anchors import Chainer
from paralign.lexicon.learned import learn
from paralign.sentences.corridor import Sketcher
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable

    from paralign._core.aligner import LexiconCounts
    from paralign.sentences.bitext import Bitext
    from paralign.settings import Settings

_BEADS_A_TASK = 400


def shapes(max_bead: int) -> list[tuple[int, int]]:
    """Up to six sentences a side and seven in all, in the order that the scorer needs."""
    sizes = range(1, max_bead + 1)
    return [(a, b) for a in sizes for b in sizes if a + b <= 7]


class Passes:
    """After `run`: the `path`, the `unlearned_path` of the first pass, and the `anchors` that guided them."""

    def __init__(
        self, bitext: Bitext, known: array[float], max_bead: int, settings: Settings, n_threads: int
    ) -> None:
        self.bitext, self._known, self._max_bead = bitext, known, max_bead
        self._settings, self._n_threads = settings, n_threads
        self._sketcher = Sketcher(bitext.source, bitext.target, known, max_bead, settings)
        self._n_cells = 0
        self.record: list[object] | None = None

    def run(self, n_passes: int | None, progress: Callable[[float], object] | None) -> None:
        """Makes `n_passes`, or as many as still change the path."""
        most = n_passes or self._settings.passes
        bitext, self._sketcher.thorough = self.bitext, most == 1
        pins = list(zip(*bitext.pins, strict=True))
        self.path, self.anchors = self._sketcher.first_path(
            bitext.corners, pins, bitext.prior, self._n_threads
        )
        self.counts, self.rates = bitext.prior, self._sketcher.rates
        if most == 1:  # With no later pass to correct them, the sketch's rates are better than none.
            self._estimate_rates()
        for number in range(most):
            before = self.path
            # While much of a long text is astray, finding the corridor comes before fine points.
            rough = number == 0 or (number == 1 < most - 1 and self._is_astray())
            self._pass(number, rough)
            if not rough and self._is_done(self.path.n_changed(before), asked=n_passes is not None):
                break
            if progress:
                progress(1 - 0.5 ** (number + 1))
        if progress:
            progress(1.0)

    def _pass(self, number: int, rough: bool) -> None:
        settings, source, target = self._settings, self.bitext.source, self.bitext.target
        is_hasty = rough and len(self.path) > settings.long_text
        if is_hasty:
            settings = settings.replace(beam=settings.rough_beam, n_examples=settings.rough_examples)
        if number:
            self.counts = learn(source, target, self.path, self.bitext.prior, settings, self._n_threads)
            self._estimate_rates()
        directions = None
        if not is_hasty or len(self.counts.table) * settings.beads_an_entry >= len(self.path):
            forward, backward = map_threads(
                lambda reverse: Direction(source, target, self.counts, reverse, settings),
                (False, True),
                self._n_threads,
            )
            directions = forward, backward
        self.record = [] if settings.record else None
        if number < 2 or settings.record:
            self.path.open_range(0, len(self.path), settings.radius if number else settings.first_radius)
        else:
            self.path.open_doubtful(settings.certain, settings.radius, 2)
        self._search(directions, settings, rescore=not rough)
        if not number:
            self.unlearned_path = self.path
        elif self._reopen_collapses():
            self._search(directions, settings, rescore=not rough)

    def _is_done(self, n_changed: int, asked: bool) -> bool:
        """Unless more passes were `asked` for, a few changes end them. So does the budget of cells."""
        settings, n_beads = self._settings, len(self.path)
        if asked:
            return n_changed == 0
        is_settled = n_changed <= settings.settled * n_beads * min(1, n_beads / 2000)
        return is_settled or self._n_cells > settings.free_cells + settings.cells * n_beads

    def _is_astray(self) -> bool:
        _, _, probabilities = self.path.between(self.bitext.corners[0], self.bitext.corners[-1])
        return len(probabilities) > self._settings.long_text and sum(probabilities) < 0.8 * len(probabilities)

    def _estimate_rates(self) -> None:
        source, target = self.bitext.source, self.bitext.target
        self.rates = Rates(source, target, self.path, self._known, self.rates.ratio, self._settings)

    def own_counts(self) -> tuple[LexiconCounts, array[float]]:
        """The link counts and the rates' counts of the path, without those of a known model."""
        bitext, settings = self.bitext, self._settings
        counts = learn(bitext.source, bitext.target, self.path, bitext.own_prior, settings, self._n_threads)
        return counts, Rates(bitext.source, bitext.target, self.path, self._known, 1, settings).counts

    def _search(
        self, directions: tuple[Direction, Direction] | None, settings: Settings, rescore: bool
    ) -> None:
        """Searches the open beads again."""
        old, cuts = self.path, self.path.cuts(_BEADS_A_TASK)
        # Before anything is learned, the evidence for the widest beads is too thin to be worth their time.
        allowed = [(a, b) for a, b in shapes(self._max_bead) if rescore or a + b <= 5]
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
        for part in map_threads(refine, range(1, len(cuts)), self._n_threads):
            self.path.extend(part)
        self._n_cells += sum(refiner.n_cells for refiner in idle)

    def _reopen_collapses(self) -> bool:
        """Where the score collapses, looks for anchors again and widens the corridor."""
        settings, old = self._settings, self.path
        collapses = old.collapses(settings.collapse_share, settings.collapse_depth, 4)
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
                self.path.extend(self._sketcher.join([start, *anchors, stop], self._n_threads))
                self.anchors += anchors
                if stop in corners:
                    self.path.fix(*stop)
            else:
                self.path.extend(old, first, last)
            self.path.open_range(begun, len(self.path), settings.collapse_radius)
            done = last
        self.path.extend(old, done)
        return True
