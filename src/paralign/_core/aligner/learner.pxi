"""Learns the lexicon: soft links between the words of confident beads.

Each source word first nominates the target words that it meets more often than chance. The words of each
bead are then linked among those candidates, by what the other beads say. Links are kept bead by bead, so
that the search can take a bead's own counts out again.
"""

from libc.math cimport sqrt, sqrtf
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from paralign._core.common cimport Buffer, zeros
from paralign._core.common cimport Side
from paralign._core.common cimport Table
from paralign._core.common cimport Vocabulary, hash_word

cdef enum:
    MAX_TOKENS = 400  # a side; longer beads say little about any one word
    MAX_CANDIDATES = 64

cdef struct Candidate:
    int32_t target
    float prior, count

cdef struct Occurrence:
    int32_t example
    float place

cdef struct Meeting:  # of a source token with a target token that is a candidate for it
    int32_t candidate, source, target
    float nearness, forward, backward

cdef struct Share:
    int32_t candidate
    float count


cdef class Counts:
    """A lexicon: a `table` of link counts, and the `totals` of each source and each target word.

    One that was learned from a text also knows each sentence's example, and that example's links.
    """

    def __init__(self, Table table not None, tuple totals not None):
        self.table, self.totals = table, totals
        self.homes, self.examples, self.links = None, Buffer(), Buffer()


cdef class Learner:
    """Call `nominate` over all source words, `gather`, `link` over all examples, `settle`, and `counts`.

    `nominate` and `link` take ranges, and may run on many threads. `link` and `settle` may be repeated.
    """

    cdef Side source, target
    cdef Table prior
    cdef tuple totals, homes
    cdef float[::1] source_totals, target_totals, spread
    cdef int32_t[::1] starts, occurrence_starts
    cdef Buffer examples, occurrences, candidates, shares
    cdef readonly Py_ssize_t n_examples
    cdef Py_ssize_t n_candidates, n_samples
    cdef bint linked
    cdef float pull, smoothing, floor, unlinked, least_count, least_lift, echo

    def __init__(self, Side source not None, Side target not None, Path path not None, Counts prior, settings):
        self.source, self.target, self.prior = source, target, prior.table
        self.totals = prior.totals[0][:], prior.totals[1][:]
        self.source_totals, self.target_totals = self.totals
        self.homes = zeros("i", source.n_sentences), zeros("i", target.n_sentences)
        self.spread = zeros("f", target.n_words)
        self.starts, self.occurrence_starts = zeros("i", source.n_words + 1), zeros("i", source.n_words + 2)
        self.examples, self.occurrences = Buffer(), Buffer()
        self.candidates, self.shares = Buffer(), Buffer()
        self.n_candidates = min(settings.n_candidates, MAX_CANDIDATES)
        self.n_samples, self.pull, self.smoothing = settings.n_samples, settings.pull, settings.smoothing
        self.floor, self.unlinked = settings.link_floor, settings.unlinked
        self.least_count, self.least_lift = settings.least_count, settings.least_lift
        self.echo = settings.echo
        self._choose_examples(path, settings.least_probability, settings.n_examples)

    cdef int _choose_examples(self, Path path, float least, Py_ssize_t most) except -1:
        """Beads that are as long and begin alike are one example, or copies would vouch for their mistakes."""
        cdef int32_t[::1] source_homes = self.homes[0], target_homes = self.homes[1]  # examples, plus one
        cdef int32_t[::1] starts = self.occurrence_starts
        cdef Vocabulary seen = Vocabulary()  # of hashes
        cdef Py_ssize_t k, at, step = 1 + path.n_beads // most
        cdef const Rung *rung
        cdef Example *example
        cdef Occurrence *occurrences
        cdef int32_t a, b, word, home, source_first, target_first
        cdef int32_t key[2]
        with nogil:
            for k in range(path.n_beads):
                rung = path.rungs + 1 + k
                source_first, target_first = self.source.offsets[(rung - 1).i], self.target.offsets[(rung - 1).j]
                a, b = self.source.offsets[rung.i] - source_first, self.target.offsets[rung.j] - target_first
                if rung.probability < least or not 0 < min(a, b) <= max(a, b) < MAX_TOKENS:
                    continue
                key[0] = <int32_t>hash_word(&self.source.ids[source_first], min(a, 12)) ^ a
                key[1] = <int32_t>hash_word(&self.target.ids[target_first], min(b, 12)) ^ b
                home = 1 + (seen.find(key, 2) if k % step else seen.intern(key, 2))
                for at in range((rung - 1).i, rung.i):
                    source_homes[at] = home
                for at in range((rung - 1).j, rung.j):
                    target_homes[at] = home
                if home <= self.n_examples:
                    continue
                example = <Example *>self.examples.extend(sizeof(Example))
                example.first[0], example.size[0] = source_first, a
                example.first[1], example.size[1] = target_first, b
                example.weight, example.first_link, example.n_links = rung.probability, 0, 0
                self.n_examples += 1
                for at in range(source_first, source_first + a):
                    self.source_totals[self.source.ids[at]] += example.weight
                    starts[self.source.ids[at] + 2] += 1
                for at in range(target_first, target_first + b):
                    self.target_totals[self.target.ids[at]] += example.weight
            for k in range(self.source.n_words):
                starts[k + 2] += starts[k + 1]
            occurrences = <Occurrence *>self.occurrences.reserve(
                starts[self.source.n_words + 1] * sizeof(Occurrence)
            )
            for k in range(self.n_examples):
                example = <Example *>self.examples.data + k
                for at in range(example.size[0]):
                    word = self.source.ids[example.first[0] + at]
                    occurrences[starts[word + 1]] = Occurrence(<int32_t>k, (at + <float>0.5) / example.size[0])
                    starts[word + 1] += 1
            for k in range(self.target.n_words):
                # A word that occurs once can be of no use to another sentence.
                self.spread[k] = 0 if self.target.counts[k] < 2 else <float>(1 / sqrt(self.target_totals[k] + 1))
        return 0

    def nominate(self, Py_ssize_t first, Py_ssize_t last):
        """The candidates of a range of source words, for `gather`."""
        cdef Buffer found = Buffer(), sums = Buffer(), touched = Buffer()
        cdef float *met = <float *>sums.zeroed(4 * self.target.n_words)
        cdef int32_t *partners = <int32_t *>touched.reserve(4 * (self.target.n_words + 1))
        cdef const Occurrence *occurrences = <Occurrence *>self.occurrences.data
        cdef const Example *example
        cdef const int32_t *ids
        cdef int32_t best[MAX_CANDIDATES]
        cdef float merits[MAX_CANDIDATES]
        cdef Py_ssize_t word, k, at, step, n_partners, n_best, size
        cdef float weight, unit, place, merit, bar, mass, pull = self.pull
        cdef int32_t other
        with nogil:
            for word in range(first, last):
                k, n_partners, mass, size = self.occurrence_starts[word], 0, 0, found.size
                step = 1 + (self.occurrence_starts[word + 1] - k) // self.n_samples
                while k < self.occurrence_starts[word + 1] and self.source.counts[word] > 1:
                    example, place = <Example *>self.examples.data + occurrences[k].example, occurrences[k].place
                    ids, unit = &self.target.ids[example.first[1]], <float>1 / example.size[1]
                    weight = step * first_guess(example)
                    mass += weight * example.size[1]
                    for at in range(example.size[1]):
                        other = ids[at]
                        partners[n_partners] = other
                        n_partners += met[other] == 0
                        met[other] += weight * nearness(place, (at + <float>0.5) * unit, pull)
                    k += step
                for k in range(self.prior.starts[word], self.prior.starts[word + 1]):
                    other = self.prior.columns[k]
                    (<Candidate *>found.extend(sizeof(Candidate)))[0] = Candidate(
                        other, self.prior.values[k], met[other]
                    )
                    met[other] = 0
                n_best, bar = 0, 0
                for k in range(n_partners):
                    other = partners[k]
                    merit = (met[other] - mass / self.target.rarity[other]) * self.spread[other]
                    if merit > bar:
                        n_best = min(n_best + 1, self.n_candidates)
                        at = n_best - 1
                        while at > 0 and merits[at - 1] < merit:
                            merits[at], best[at] = merits[at - 1], best[at - 1]
                            at -= 1
                        merits[at], best[at] = merit, other
                        bar = merits[n_best - 1] if n_best == self.n_candidates else 0
                for k in range(n_best):
                    (<Candidate *>found.extend(sizeof(Candidate)))[0] = Candidate(best[k], 0, met[best[k]])
                for k in range(n_partners):
                    met[partners[k]] = 0
                self.starts[word + 1] = <int32_t>((found.size - size) // sizeof(Candidate))
        return found

    def gather(self, list parts not None):
        """Takes the results of `nominate`, in order."""
        cdef Py_ssize_t word
        join(self.candidates, parts)
        for word in range(self.source.n_words):
            self.starts[word + 1] += self.starts[word]

    def link(self, Py_ssize_t first, Py_ssize_t last):
        """The links of a range of examples, for `settle`."""
        cdef Buffer found = Buffer(), meetings = Buffer(), places = Buffer(), owned = Buffer()
        cdef const Candidate *candidates = <Candidate *>self.candidates.data
        cdef const Share *shares = <Share *>self.shares.data
        cdef int32_t *latest = <int32_t *>places.zeroed(4 * self.target.n_words)  # its token, plus one
        cdef float *own = <float *>owned.zeroed(4 * self.starts[self.source.n_words])
        cdef int32_t earlier[MAX_TOKENS]
        cdef float source_scale[MAX_TOKENS]
        cdef float target_scale[MAX_TOKENS]
        cdef float source_sums[MAX_TOKENS]
        cdef float target_sums[MAX_TOKENS]
        cdef Example *example
        cdef Meeting *meeting
        cdef const int32_t *sources
        cdef const int32_t *targets
        cdef Py_ssize_t k, at, n_meetings, size
        cdef int32_t s, t, a, b, candidate
        cdef float count, source_rest, target_rest, place, unit, guess
        with nogil:
            for k in range(first, last):
                example = <Example *>self.examples.data + k
                a, sources = example.size[0], &self.source.ids[example.first[0]]
                b, targets = example.size[1], &self.target.ids[example.first[1]]
                source_rest, target_rest, unit = self.unlinked * b, self.unlinked * a, <float>1 / b
                for t in range(b):
                    earlier[t], latest[targets[t]] = latest[targets[t]], t + 1
                    target_scale[t] = 1 / (self.target_totals[targets[t]] - example.weight + self.smoothing)
                    source_rest += self.floor * target_scale[t]
                meetings.size = 0
                for s in range(a):
                    source_scale[s] = 1 / (self.source_totals[sources[s]] - example.weight + self.smoothing)
                    target_rest += self.floor * source_scale[s]
                    source_sums[s], place = source_rest, (s + <float>0.5) / a
                    for candidate in range(self.starts[sources[s]], self.starts[sources[s] + 1]):
                        t = latest[candidates[candidate].target]
                        while t:
                            if meetings.size + <Py_ssize_t>sizeof(Meeting) > meetings.capacity:
                                meetings.reserve(meetings.size + sizeof(Meeting))
                            (<Meeting *>(meetings.data + meetings.size))[0] = Meeting(
                                candidate, s, t - 1, nearness(place, (t - <float>0.5) * unit, self.pull), 0, 0
                            )
                            meetings.size += sizeof(Meeting)
                            t = earlier[t - 1]
                for t in range(b):
                    latest[targets[t]], target_sums[t] = 0, target_rest
                meeting, n_meetings = <Meeting *>meetings.data, meetings.size // sizeof(Meeting)
                if self.linked:
                    for at in range(example.first_link, example.first_link + example.n_links):
                        own[shares[at].candidate] += shares[at].count
                else:
                    guess = first_guess(example)
                    for at in range(n_meetings):
                        own[meeting[at].candidate] += guess * meeting[at].nearness
                for at in range(n_meetings):
                    s, t, candidate = meeting[at].source, meeting[at].target, meeting[at].candidate
                    count = candidates[candidate].prior + max(candidates[candidate].count - own[candidate], 0)
                    meeting[at].forward = count * self.target.rarity[targets[t]] * source_scale[s]
                    meeting[at].backward = count * self.source.rarity[sources[s]] * target_scale[t]
                    target_sums[t] += meeting[at].nearness * meeting[at].forward
                    source_sums[s] += meeting[at].nearness * meeting[at].backward
                size = found.size
                for at in range(n_meetings):
                    s, t = meeting[at].source, meeting[at].target
                    own[meeting[at].candidate] = 0
                    count = example.weight * meeting[at].nearness * sqrtf(
                        (meeting[at].forward + self.floor * source_scale[s])
                        * (meeting[at].backward + self.floor * target_scale[t])
                        / (target_sums[t] * source_sums[s])
                    )
                    if count > <float>0.03:
                        (<Share *>found.extend(sizeof(Share)))[0] = Share(meeting[at].candidate, count)
                example.n_links = <int32_t>((found.size - size) // sizeof(Share))
        return found

    def settle(self, list parts not None):
        """Takes the results of `link`, in order, and counts them."""
        cdef Candidate *candidates = <Candidate *>self.candidates.data
        cdef Example *examples = <Example *>self.examples.data
        cdef Py_ssize_t k
        self.linked = True
        join(self.shares, parts)
        cdef const Share *shares = <Share *>self.shares.data
        with nogil:
            for k in range(1, self.n_examples):
                examples[k].first_link = examples[k - 1].first_link + examples[k - 1].n_links
            for k in range(self.starts[self.source.n_words]):
                candidates[k].count = 0
            for k in range(self.shares.size // <Py_ssize_t>sizeof(Share)):
                candidates[shares[k].candidate].count += shares[k].count

    def counts(self):
        """The lexicon of the entries that are worth their time. The learner is spent."""
        cdef Buffer rows = Buffer(), columns = Buffer(), values = Buffer(), links = Buffer(), kept = Buffer()
        cdef const Candidate *candidates = <Candidate *>self.candidates.data
        cdef const Share *shares = <Share *>self.shares.data
        cdef Link *entries = <Link *>kept.zeroed(self.starts[self.source.n_words] * sizeof(Link))
        cdef Link *link = <Link *>links.reserve((self.shares.size // sizeof(Share) + 1) * sizeof(Link))
        cdef Example *example
        cdef Py_ssize_t word, k, at, n_links = 0
        cdef float count, bar, own, others
        with nogil:
            for word in range(self.source.n_words):
                bar = self.least_lift * (self.source_totals[word] + self.smoothing)
                for k in range(self.starts[word], self.starts[word + 1]):
                    count = candidates[k].prior + candidates[k].count
                    if count > self.least_count and count * self.target.rarity[candidates[k].target] > bar:
                        entries[k] = Link(<int32_t>word, candidates[k].target, <int32_t>(rows.size // 4), count)
                        rows.push(<int32_t>word)
                        columns.push(candidates[k].target)
                        values.push_float(count)
            for k in range(self.n_examples):
                example = <Example *>self.examples.data + k
                word = n_links
                for at in range(example.first_link, example.first_link + example.n_links):
                    link[n_links] = entries[shares[at].candidate]
                    count, own = link[n_links].count, shares[at].count
                    others = max(candidates[shares[at].candidate].count - own, 0)
                    link[n_links].count = own + self.echo * min(own * own / (others + <float>1e-6), others)
                    n_links += 0 < count < 30 * shares[at].count  # A thirtieth of an entry is not missed.
                example.first_link, example.n_links = <int32_t>word, <int32_t>(n_links - word)
        table = Table(
            self.source.n_words, self.target.n_words, rows.to_array("i"), columns.to_array("i"), values.to_array("f")
        )
        cdef Counts counts = Counts(table, self.totals)
        counts.homes, counts.examples, counts.links = self.homes, self.examples, links
        return counts


cdef inline float first_guess(const Example *example) noexcept nogil:
    """The count of a link between any two tokens, before anything is known of them."""
    return <float>0.87 * example.weight / sqrtf(<float>(example.size[0] * example.size[1]))


cdef int join(Buffer whole, list parts) except -1:
    cdef Buffer part
    whole.size = 0
    whole.reserve(sum([part.size for part in parts]))
    for part in parts:
        if part.size:
            memcpy(whole.extend(part.size), part.data, part.size)
    return 0
