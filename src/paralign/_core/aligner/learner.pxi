"""Learns the lexicon: soft links between the words of confident beads.

Each source word first nominates the target words that it meets more often than chance. The words of each
bead are then linked among those candidates, by what the other beads say. Each bead's contributions are kept,
so that the search can take them out again when it scores that bead's sentences.
"""

cimport cython
from libc.math cimport sqrt, sqrtf
from libc.stdint cimport int32_t

from paralign._core.common cimport Floats, Ints, Side, Table, Vocabulary, blank, grown, hash_word, joined, zeros

from paralign._core.common import renumber

cdef enum:
    MAX_TOKENS = 400  # A bead with this many tokens on a side says too little about any one word to learn from.
    MAX_CANDIDATES = 64
    KEY_TOKENS = 12  # Beads are copies if they are as long and agree in this many first tokens of each side.

cdef float LINKED_SHARE = 0.87  # Before anything is known, a bead is taken to have this many links a token.
cdef float LEAST_SHARE = 0.03  # A link between two tokens that is weaker than this is dropped.
cdef double NEGLIGIBLE = 30  # A contribution is not kept if its entry is this many times as large.
cdef float TINY_COUNT = 1e-6  # It keeps a divisor above zero.

cdef struct Candidate:  # A target word that may translate a source word.
    int32_t target
    float prior, count

cdef struct Occurrence:  # A token of a source word.
    int32_t example
    float place  # Where it stands in its bead, from 0 to 1.

cdef struct Meeting:  # A source token and a target token of one bead, whose words are candidates.
    int32_t candidate, source, target
    float nearness
    float forward, backward  # The lift of the target given the source, and of the source given the target.

cdef struct Share:  # What one meeting adds to its candidate's count.
    int32_t candidate
    float count


cdef inline float nearness(float x, float y, float pull) noexcept nogil:
    """Favours tokens at like places, from 0 to 1, in their beads. Its mean is 1."""
    cdef float close = 1 - max(x - y, y - x)
    close *= close
    return 1 - pull + 3 * pull * close * close


cdef inline float first_guess(const Example *example) noexcept nogil:
    """The count of a link between any two tokens, before anything is known of them."""
    return LINKED_SHARE * example.weight / sqrtf(<float>(example.size[SOURCE] * example.size[TARGET]))


@cython.final
cdef class LexiconCounts:
    """A lexicon over the word ids of one bitext: a `table` of counts, and the `totals` of each side's words.

    One that was learned from the text also knows each sentence's example, and that example's contributions.
    """

    def __init__(self, Table table not None, tuple totals not None):
        self.table, self.totals = table, totals

    def part(self, source, target):
        """The lexicon for the search of these sentences, as `Side.part` gives them. No `Witness` may take it."""
        cdef LexiconCounts part = LexiconCounts(self.table, self.totals)
        if self.homes:
            part.homes = renumber(source, self.homes[SOURCE]), renumber(target, self.homes[TARGET])
            part.examples, part.contributions = self.examples, self.contributions
        return part


@cython.final
cdef class Learner:
    """Call `nominate` over all source words, `gather`, `link` over all examples, `settle`, and `counts`.

    `nominate` and `link` take ranges, and may run on many threads. `link` and `settle` may be repeated.
    """

    cdef Side source, target
    cdef Table prior
    cdef tuple totals, homes
    cdef float[::1] source_totals, target_totals  # (word)
    cdef float[::1] merit_scales  # (target word): one over the standard deviation of its meetings by chance.
    cdef int32_t[::1] starts, occurrence_starts  # (source word): its first candidate and its first occurrence.
    cdef Example[::1] examples
    cdef Occurrence[::1] occurrences
    cdef Candidate[::1] candidates
    cdef Share[::1] shares
    cdef readonly Py_ssize_t n_examples
    cdef Py_ssize_t n_candidates, n_samples
    cdef bint linked
    cdef float pull, smoothing, floor, unlinked, least_count, least_lift, echo

    def __init__(self, Side source not None, Side target not None, Path path not None, LexiconCounts prior, settings):
        cdef Py_ssize_t word
        self.source, self.target, self.prior = source, target, prior.table
        self.totals = prior.totals[SOURCE][:], prior.totals[TARGET][:]
        self.source_totals, self.target_totals = self.totals
        self.homes = zeros("i", source.n_sentences), zeros("i", target.n_sentences)
        self.starts, self.occurrence_starts = blank("i", source.n_words + 1), blank("i", source.n_words + 2)
        self.n_candidates = min(settings.n_candidates, MAX_CANDIDATES)
        self.n_samples, self.pull, self.smoothing = settings.n_samples, settings.pull, settings.smoothing
        self.floor, self.unlinked = settings.link_floor, settings.unlinked
        self.least_count, self.least_lift = settings.least_count, settings.least_lift
        self.echo = settings.echo
        self._choose_examples(path, settings.least_probability, settings.n_examples)
        self._index_occurrences()
        self.merit_scales = blank("f", target.n_words)
        for word in range(target.n_words):
            if target.counts[word] > 1:  # A word that occurs once can be of no use to another sentence.
                self.merit_scales[word] = <float>(1 / sqrt(self.target_totals[word] + 1))

    cdef int _choose_examples(self, Path path, float least, Py_ssize_t most) except -1:
        """Beads that are as long and begin alike are one example, or copies would vouch for their mistakes."""
        cdef int32_t[::1] source_homes = self.homes[SOURCE], target_homes = self.homes[TARGET]
        cdef Vocabulary seen = Vocabulary()  # Its words are the keys of the examples.
        cdef Py_ssize_t k, at, step = 1 + path.n_beads // most
        cdef Rung start, stop
        cdef Example *example
        cdef int32_t a, b, home, source_first, target_first
        cdef int32_t key[2]
        self.examples = blank("(2)i(2)ifii", path.n_beads // step + 1)
        with nogil:
            for k in range(path.n_beads):
                start, stop = path.rungs[k], path.rungs[k + 1]
                source_first, target_first = self.source.offsets[start.i], self.target.offsets[start.j]
                a, b = self.source.offsets[stop.i] - source_first, self.target.offsets[stop.j] - target_first
                if stop.probability < least or not 0 < min(a, b) <= max(a, b) < MAX_TOKENS:
                    continue
                key[SOURCE] = <int32_t>hash_word(&self.source.ids[source_first], min(a, KEY_TOKENS)) ^ a
                key[TARGET] = <int32_t>hash_word(&self.target.ids[target_first], min(b, KEY_TOKENS)) ^ b
                home = 1 + (seen.find(key, 2) if k % step else seen.intern(key, 2))
                for at in range(start.i, stop.i):
                    source_homes[at] = home
                for at in range(start.j, stop.j):
                    target_homes[at] = home
                if home <= self.n_examples:
                    continue
                example = &self.examples[self.n_examples]
                example.first[SOURCE], example.size[SOURCE] = source_first, a
                example.first[TARGET], example.size[TARGET] = target_first, b
                example.weight = stop.probability
                self.n_examples += 1
                for at in range(source_first, source_first + a):
                    self.source_totals[self.source.ids[at]] += stop.probability
                    self.occurrence_starts[self.source.ids[at] + 2] += 1
                for at in range(target_first, target_first + b):
                    self.target_totals[self.target.ids[at]] += stop.probability
        return 0

    cdef int _index_occurrences(self) except -1:
        """Sorts the examples' source tokens by word. `occurrence_starts` has each word's number, two places on."""
        cdef Py_ssize_t k, at, word, first, size
        for word in range(self.source.n_words):
            self.occurrence_starts[word + 2] += self.occurrence_starts[word + 1]
        self.occurrences = blank("if", self.occurrence_starts[self.source.n_words + 1])
        with nogil:
            for k in range(self.n_examples):
                first, size = self.examples[k].first[SOURCE], self.examples[k].size[SOURCE]
                for at in range(size):
                    word = self.source.ids[first + at]
                    self.occurrences[self.occurrence_starts[word + 1]] = Occurrence(
                        <int32_t>k, (at + <float>0.5) / size
                    )
                    self.occurrence_starts[word + 1] += 1
        return 0

    def nominate(self, Py_ssize_t first, Py_ssize_t last):
        """The candidates of a range of source words, for `gather`."""
        cdef Py_ssize_t most = (last - first) * self.n_candidates + self.prior.starts[last] - self.prior.starts[first]
        cdef Candidate[::1] found = blank("iff", most)
        cdef float[::1] met = blank("f", self.target.n_words)  # How often the word in hand has met each other.
        cdef int32_t[::1] partners = blank("i", self.target.n_words + 1)  # The words that it has met.
        cdef const Example *example
        cdef int32_t best[MAX_CANDIDATES]
        cdef float merits[MAX_CANDIDATES]
        cdef Py_ssize_t word, k, at, step, start, size, n_partners, n_best, n_found = 0
        cdef float weight, unit, place, merit, bar, mass, pull = self.pull
        cdef int32_t other
        with nogil:
            for word in range(first, last):
                k, n_partners, mass = self.occurrence_starts[word], 0, 0
                step = 1 + (self.occurrence_starts[word + 1] - k) // self.n_samples
                while k < self.occurrence_starts[word + 1] and self.source.counts[word] > 1:
                    example, place = &self.examples[self.occurrences[k].example], self.occurrences[k].place
                    start, size = example.first[TARGET], example.size[TARGET]
                    weight, unit = step * first_guess(example), <float>1 / size
                    mass += weight * size
                    for at in range(size):
                        other = self.target.ids[start + at]
                        partners[n_partners] = other
                        n_partners += met[other] == 0
                        met[other] += weight * nearness(place, (at + <float>0.5) * unit, pull)
                    k += step
                start = n_found
                for k in range(self.prior.starts[word], self.prior.starts[word + 1]):
                    other = self.prior.columns[k]
                    found[n_found] = Candidate(other, self.prior.values[k], met[other])
                    met[other] = 0
                    n_found += 1
                n_best, bar = 0, 0
                for k in range(n_partners):
                    other = partners[k]
                    merit = (met[other] - mass / self.target.rarity[other]) * self.merit_scales[other]
                    if merit > bar:
                        n_best = min(n_best + 1, self.n_candidates)
                        at = n_best - 1
                        while at > 0 and merits[at - 1] < merit:
                            merits[at], best[at] = merits[at - 1], best[at - 1]
                            at -= 1
                        merits[at], best[at] = merit, other
                        bar = merits[n_best - 1] if n_best == self.n_candidates else 0
                for k in range(n_best):
                    found[n_found] = Candidate(best[k], 0, met[best[k]])
                    n_found += 1
                for k in range(n_partners):
                    met[partners[k]] = 0
                self.starts[word + 1] = <int32_t>(n_found - start)
        return found[:n_found]

    def gather(self, list parts not None):
        """Takes the results of `nominate`, in order."""
        cdef Py_ssize_t word
        self.candidates = joined("iff", parts)
        for word in range(self.source.n_words):
            self.starts[word + 1] += self.starts[word]

    def link(self, Py_ssize_t first, Py_ssize_t last):
        """Links the tokens of a range of examples. Returns their shares, for `settle`."""
        cdef Share[::1] found = blank("if", 0)
        cdef Meeting[::1] meetings = blank("iiifff", 0)
        cdef float[::1] own = blank("f", self.candidates.shape[0])  # What this example gave each candidate before.
        # A target word's tokens in the bead form a list, from its latest to each earlier one. They count from 1.
        cdef int32_t[::1] latest = blank("i", self.target.n_words)
        cdef int32_t earlier[MAX_TOKENS]
        cdef float source_scale[MAX_TOKENS]
        cdef float target_scale[MAX_TOKENS]
        cdef float source_sums[MAX_TOKENS]
        cdef float target_sums[MAX_TOKENS]
        cdef Example *example
        cdef Meeting *meeting
        cdef Py_ssize_t k, at, s, t, a, b, s0, t0, word, candidate, n_meetings, start, n_found = 0
        cdef float count, source_rest, target_rest, place, unit, guess
        with nogil:
            for k in range(first, last):
                example = &self.examples[k]
                s0, a, t0, b = example.first[SOURCE], example.size[SOURCE], example.first[TARGET], example.size[TARGET]
                source_rest, target_rest, unit = self.unlinked * b, self.unlinked * a, <float>1 / b
                for t in range(b):
                    word = self.target.ids[t0 + t]
                    earlier[t], latest[word] = latest[word], <int32_t>t + 1
                    target_scale[t] = 1 / (self.target_totals[word] - example.weight + self.smoothing)
                    source_rest += self.floor * target_scale[t]
                n_meetings = 0
                for s in range(a):
                    if n_meetings + b > meetings.shape[0]:  # A source token meets each target token once at most.
                        with gil:
                            meetings = grown(meetings, n_meetings + b)
                    word = self.source.ids[s0 + s]
                    source_scale[s] = 1 / (self.source_totals[word] - example.weight + self.smoothing)
                    target_rest += self.floor * source_scale[s]
                    source_sums[s], place = source_rest, (s + <float>0.5) / a
                    for candidate in range(self.starts[word], self.starts[word + 1]):
                        t = latest[self.candidates[candidate].target]
                        while t:
                            meeting = &meetings[n_meetings]
                            meeting.candidate, meeting.source = <int32_t>candidate, <int32_t>s
                            meeting.target = <int32_t>t - 1
                            meeting.nearness = nearness(place, (t - <float>0.5) * unit, self.pull)
                            n_meetings += 1
                            t = earlier[t - 1]
                for t in range(b):
                    latest[self.target.ids[t0 + t]], target_sums[t] = 0, target_rest
                if self.linked:
                    for at in range(example.start, example.stop):
                        own[self.shares[at].candidate] += self.shares[at].count
                else:
                    guess = first_guess(example)
                    for at in range(n_meetings):
                        own[meetings[at].candidate] += guess * meetings[at].nearness
                for at in range(n_meetings):
                    meeting = &meetings[at]
                    s, t, candidate = meeting.source, meeting.target, meeting.candidate
                    count = max(self.candidates[candidate].count - own[candidate], 0)
                    count += self.candidates[candidate].prior
                    meeting.forward = count * self.target.rarity[self.target.ids[t0 + t]] * source_scale[s]
                    meeting.backward = count * self.source.rarity[self.source.ids[s0 + s]] * target_scale[t]
                    target_sums[t] += meeting.nearness * meeting.forward
                    source_sums[s] += meeting.nearness * meeting.backward
                if n_found + n_meetings > found.shape[0]:
                    with gil:
                        found = grown(found, n_found + n_meetings)
                start = n_found
                for at in range(n_meetings):
                    meeting = &meetings[at]
                    s, t = meeting.source, meeting.target
                    own[meeting.candidate] = 0
                    count = example.weight * meeting.nearness * sqrtf(
                        (meeting.forward + self.floor * source_scale[s])
                        * (meeting.backward + self.floor * target_scale[t])
                        / (target_sums[t] * source_sums[s])
                    )
                    found[n_found] = Share(meeting.candidate, count)
                    n_found += count > LEAST_SHARE
                example.start, example.stop = <int32_t>start, <int32_t>n_found
        return found[:n_found]

    def settle(self, list parts not None):
        """Takes the results of `link`, in order, and counts them."""
        cdef Py_ssize_t k
        cdef int32_t start = 0
        self.linked, self.shares = True, joined("if", parts)
        with nogil:
            for k in range(self.n_examples):  # Each range counted from the start of its own part.
                self.examples[k].stop += start - self.examples[k].start
                self.examples[k].start, start = start, self.examples[k].stop
            for k in range(self.candidates.shape[0]):
                self.candidates[k].count = 0
            for k in range(self.shares.shape[0]):
                self.candidates[self.shares[k].candidate].count += self.shares[k].count

    def counts(self):
        """The lexicon of the entries that are worth their time. The learner is spent."""
        cdef Ints rows = Ints(), columns = Ints()
        cdef Floats values = Floats()
        cdef Contribution[::1] entries = blank("iiif", self.candidates.shape[0])  # (candidate): its whole entry.
        cdef Contribution[::1] contributions = blank("iiif", self.shares.shape[0])
        cdef const Candidate *candidate
        cdef Py_ssize_t word, k, at, start, n_kept = 0
        cdef float count, bar, own, others
        with nogil:
            for word in range(self.source.n_words):
                bar = self.least_lift * (self.source_totals[word] + self.smoothing)
                for k in range(self.starts[word], self.starts[word + 1]):
                    candidate = &self.candidates[k]
                    count = candidate.prior + candidate.count
                    if count > self.least_count and count * self.target.rarity[candidate.target] > bar:
                        entries[k] = Contribution(<int32_t>word, candidate.target, <int32_t>rows.size, count)
                        rows.push(<int32_t>word)
                        columns.push(candidate.target)
                        values.push(count)
            for k in range(self.n_examples):
                start = n_kept
                for at in range(self.examples[k].start, self.examples[k].stop):
                    contributions[n_kept] = entries[self.shares[at].candidate]
                    count, own = contributions[n_kept].count, self.shares[at].count
                    # The other beads' links were in part an echo of this one's, and that part goes with it.
                    others = max(self.candidates[self.shares[at].candidate].count - own, 0)
                    contributions[n_kept].count = own + self.echo * min(own * own / (others + TINY_COUNT), others)
                    n_kept += 0 < count < NEGLIGIBLE * own
                self.examples[k].start, self.examples[k].stop = <int32_t>start, <int32_t>n_kept
        table = Table(self.source.n_words, self.target.n_words, rows.to_array(), columns.to_array(), values.to_array())
        cdef LexiconCounts counts = LexiconCounts(table, self.totals)
        counts.homes, counts.examples, counts.contributions = self.homes, self.examples, contributions
        counts.n_examples = self.n_examples
        return counts
