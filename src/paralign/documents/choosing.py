"""Chooses two of a collection's languages, and sorts documents into them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from paralign.documents.grouping import Sample
from paralign.documents.labels import KNOWN_CODES, Catalogue, primary
from paralign.documents.languages import (
    Habits,
    Identifier,
    foreignness,
    partial_translations,
    strays_among,
    votes,
)
from paralign.documents.profiles import Wording
from paralign.documents.ragged import Floats, Ints, Mask, evenly
from paralign.documents.settings import SETTINGS
from paralign.errors import InputError
from paralign.sentences.model import Model

ROLES = ("source", "target")
NO_SIDE = -1


@dataclass(frozen=True)
class Wish:
    """For the source and the target, the name of an example document and a language code, or nothing."""

    documents: tuple[str, str] = ("", "")
    codes: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class Sorting:
    """Each document's side, or `NO_SIDE` and then in `others` its language if that has a name.

    A sentence `is_foreign` if it is surely not in the language of its document's side.
    """

    sides: Ints
    others: dict[int, str]
    is_foreign: Mask


@dataclass(frozen=True)
class Languages:
    """Languages that were learned from a sample, by which any documents can be sorted.

    Each has a name for the user, which is its code or an example. `language_of` has the language of each
    primary code that proved reliable. The rest is by side. Two sides may have one language and differ by
    their codes or folders. The order of the sides `is_fixed` if the user chose it.
    """

    identifier: Identifier
    names: list[str]
    language_of: dict[str, int]
    chosen: tuple[int, int]
    codes: tuple[str, str]
    habits: tuple[Habits, Habits]
    is_fixed: bool

    def turned(self) -> Languages:
        return replace(self, chosen=self.chosen[::-1], codes=self.codes[::-1], habits=self.habits[::-1])

    def sort(self, wording: Wording, catalogue: Catalogue) -> Sorting:
        documents, collection = wording.documents, wording.collection
        poll = _Poll(wording, self.identifier)
        languages, is_vouched = self._heeding_claims(poll, catalogue, documents)
        sides, others = np.full(len(collection), NO_SIDE), {}
        rows = zip(documents.tolist(), languages.tolist(), catalogue.folders[documents].tolist(), strict=True)
        for document, language, folder in rows:
            code = catalogue.codes[document]
            fitting = [k for k in (0, 1) if self.chosen[k] == language and folder != 1 - k]
            if fitting and self.language_of.get(primary(code)) == language:
                fitting = [k for k in fitting if primary(self.codes[k]) in ("", primary(code))]
                fitting.sort(key=lambda k: self.codes[k] != code)
                others[document] = primary(code)
            if fitting:
                sides[document] = fitting[0]
            elif document not in others:
                others[document] = self.names[language]
        self._part_variants(sides, others, catalogue)
        for side, habits in enumerate(self.habits):
            judged = documents[(sides[documents] == side) & ~is_vouched]
            for stray in judged[strays_among(wording, judged, habits)].tolist():
                sides[stray], others[stray] = NO_SIDE, ""
        by_sentence = foreignness(collection, poll.word_scores, np.array(self.chosen)[sides])
        for side in (0, 1) if len(self.names) > 2 else ():
            partial = partial_translations(collection, np.flatnonzero(sides == side), by_sentence)
            partial = np.setdiff1d(partial, documents[is_vouched])
            sides[partial] = NO_SIDE
            others.update(dict.fromkeys(partial.tolist(), ""))
        is_foreign = by_sentence > SETTINGS.foreign_sentence
        return Sorting(sides, {k: name for k, name in others.items() if sides[k] == NO_SIDE}, is_foreign)

    def _heeding_claims(self, poll: _Poll, catalogue: Catalogue, documents: Ints) -> tuple[Ints, Mask]:
        """Each document's language, and whether a code that its site uses truthfully vouches for that.

        Such a code, or the document's folder, stands unless the document's own text speaks against it.
        """
        languages, is_vouched = poll.best.copy(), np.zeros(len(documents), bool)
        claimants = defaultdict(list)
        for k, (document, site) in enumerate(
            zip(documents.tolist(), catalogue.sites[documents].tolist(), strict=True)
        ):
            if code := primary(catalogue.codes[document]):
                claimants[site, code].append(k)
        folders = catalogue.folders[documents]
        for side in (0, 1):
            members = np.flatnonzero(folders == side)
            languages[members[poll.allows(members, self.chosen[side])]] = self.chosen[side]
        for (_, code), listed in claimants.items():
            members, language = np.array(listed), self.language_of.get(code)
            if language is not None and poll.share(members, language) >= SETTINGS.truthful:
                members = members[poll.allows(members, language)]
                languages[members], is_vouched[members] = language, True
        return languages, is_vouched

    def _part_variants(self, sides: Ints, others: dict[int, str], catalogue: Catalogue) -> None:
        """Where a site has one side under two codes, as pt and pt-br, only one of them stays."""
        sites, found = catalogue.sites.tolist(), defaultdict[tuple[int, int], dict[str, list[int]]](dict)
        for document in np.flatnonzero(sides != NO_SIDE).tolist():
            code = catalogue.codes[document]
            # The code of another known language is wrong here, or the document would not be on this side.
            if (
                code
                and self.language_of.get(primary(code), self.chosen[sides[document]])
                == self.chosen[sides[document]]
            ):
                found[sites[document], int(sides[document])].setdefault(code, []).append(document)
        for (_, side), variants in found.items():
            wanted = self.codes[side]
            kept = max(
                variants,
                key=lambda code: (code == wanted, primary(code) == primary(wanted), len(variants[code])),
            )
            for code, members in variants.items():
                is_version = code != kept and len(members) >= SETTINGS.variant * len(variants[kept])
                if is_version and primary(kept) == primary(wanted):
                    sides[members] = NO_SIDE
                    others.update(dict.fromkeys(members, code))


class _UnknownCode(InputError):
    """Every language has a declared code, and the one that was asked for is not among them."""


class _Poll:
    """How the words of each document of a `Wording` vote. A document `is_clear` if its own text decides."""

    def __init__(self, wording: Wording, identifier: Identifier) -> None:
        collection, documents = wording.collection, wording.documents
        self.word_scores = identifier.word_scores(wording)
        self._own, shared = (
            votes(collection.document_tokens(documents, mask), self.word_scores)
            for mask in (wording.is_own, ~wording.is_own)
        )
        self.best: Ints = (self._own + SETTINGS.shared_vote * shared).argmax(axis=1)
        ranked = np.sort(self._own, axis=1)
        self.is_clear = ranked[:, -1] - ranked[:, -min(2, ranked.shape[1])] > SETTINGS.clear_vote

    def share(self, members: Ints, language: int) -> float:
        """The share of the clear ones among `members` that are in `language`, or 1 if none is clear."""
        clear = members[self.is_clear[members]]
        return float(np.mean(self.best[clear] == language)) if len(clear) else 1.0

    def allows(self, members: Ints, language: int) -> Mask:
        own: Floats = self._own[members]
        return np.asarray(own.max(axis=1) - own[:, language] <= SETTINGS.clear_vote)


def choices(wording: Wording, catalogue: Catalogue, wish: Wish, model: Model | None) -> list[Languages]:
    """Ways to take two languages from the documents, the likeliest first. Only pairing can tell the best.

    Raises `InputError` if the documents have no language that meets the wish.
    """
    documents = wording.documents
    if len(documents) < 2:
        return []
    examples = [
        _example(wording, catalogue, name, role) for name, role in zip(wish.documents, ROLES, strict=True)
    ]
    claims = catalogue.claims
    sample = Sample(wording, _sampled(wording, claims, examples))
    sure = sample.languages([claims[k] for k in sample.documents.tolist()])
    found: list[Languages] = []
    refusals = []
    for groups in chain([sure], sample.guesses(sure)):
        try:
            found += _Chooser(wording, catalogue, sample, groups).choices(wish, examples, model)
        except InputError as refusal:
            # A finer grouping would only cut up a known language.
            if isinstance(refusal, _UnknownCode) and groups is sure:
                raise InputError(str(refusal)) from None
            refusals.append(refusal)
        if found and groups is sure:
            sizes = [len(sure[k]) for k in found[-1].chosen]
            is_even = min(sizes) >= SETTINGS.lopsided * max(sizes)
            if len(set(found[-1].chosen)) == 2 and (is_even or max(sizes) >= SETTINGS.sure_group):
                break
    if refusals and not found:
        raise refusals[0]
    return found


def _example(wording: Wording, catalogue: Catalogue, name: str, role: str) -> int | None:
    """The document of that name, or the copy that stands for it."""
    if not name:
        return None
    if name not in catalogue.names:
        raise InputError(f"{name}: is not one of the readable documents")
    first = catalogue.names.index(name)
    if first not in wording.documents:
        first = int(wording.collection.firsts(np.append(wording.documents, first))[-1])
    if first not in wording.documents:
        raise InputError(f"{name}: cannot stand for the {role} language: it has no text")
    return first


def _sampled(wording: Wording, claims: list[str], examples: list[int | None]) -> Ints:
    """An even sample of the documents of each claim. Those with text enough of their own are preferred."""
    documents = wording.documents
    is_telling = wording.collection.sizes(wording.is_own)[documents] >= SETTINGS.telling_letters
    names, claimed = np.unique([claims[k] for k in documents.tolist()], return_inverse=True)
    parts = [np.array([k for k in examples if k is not None], np.int64)]
    for k in range(len(names)):
        members, telling = documents[claimed == k], documents[(claimed == k) & is_telling]
        share = len(members) / len(documents)
        if len(telling) >= max(SETTINGS.sure_group, len(members) / 10):
            members = telling
        most = SETTINGS.n_claimed if names[k].strip("+") and len(names) > 1 else SETTINGS.n_sampled * share
        parts.append(members[evenly(len(members), max(int(most), SETTINGS.sure_group))])
    return np.unique(np.concatenate(parts))


class _Chooser:
    """Finds the two wanted languages among the `groups` of a sample."""

    def __init__(self, wording: Wording, catalogue: Catalogue, sample: Sample, groups: list[Ints]) -> None:
        self._wording, self._catalogue, self._sample, self._groups = wording, catalogue, sample, groups
        self._identifier = sample.identifier(groups)
        self._poll = poll = _Poll(wording, self._identifier)
        documents = wording.documents.tolist()
        self._codes = [catalogue.codes[k] for k in documents]
        claimants = defaultdict(list)
        for k, code in enumerate(self._codes):
            claimants[primary(code)].append(k)
        claimants.pop("", None)
        self._language_of: dict[str, int] = {}
        self._code_of = [""] * len(groups)
        for code, listed in sorted(claimants.items(), key=lambda item: -len(item[1])):
            members = np.array(listed)
            clear = members[poll.is_clear[members]]
            language = int(np.bincount(poll.best[clear if len(clear) else members]).argmax())
            is_telling = len(members) >= SETTINGS.variant * len(claimants.get(self._code_of[language], ()))
            if is_telling and poll.share(members, language) >= SETTINGS.truthful:
                self._language_of[code] = language
                self._code_of[language] = self._code_of[language] or code
        self._names = []
        sizes = wording.collection.sizes(wording.is_own)
        for code, group in zip(self._code_of, groups, strict=True):
            members = sample.documents[group]
            typical = members[np.argsort(sizes[members], kind="stable")[len(members) * 3 // 4]]
            self._names.append(code or f"that of {catalogue.names[typical]}")

    def choices(self, wish: Wish, examples: list[int | None], model: Model | None) -> Iterator[Languages]:
        asked = [self._asked(side, wish, examples[side]) for side in (0, 1)]
        folders = self._catalogue.folders[self._wording.documents]
        has_folders = bool((folders >= 0).any())
        ranks = []
        for side in (0, 1):
            sizes: Ints | Floats = np.bincount(
                self._poll.best[folders != 1 - side], minlength=len(self._groups)
            )
            if model is not None and len(self._groups) > 2 and not has_folders:
                sizes = self._familiarity(model, side)
            ranked = [k for k in np.argsort(-sizes, kind="stable").tolist() if sizes[k] or k == 0]
            wanted = asked[side]
            ranks.append(
                [wanted]
                if wanted
                else [(k, self._commonest_code(k)) for k in ranked if self._may_be(k, wish.codes[side])]
            )
            if not ranks[side]:
                known = ", ".join(sorted(self._language_of))
                raise _UnknownCode(f"no document is in {wish.codes[side]}; the documents declare {known}")
        first = ranks[0][0], ranks[1][0]
        pairs = [first]
        if first[0][0] == first[1][0] and not (all(asked) and first[0][1] != first[1][1]):
            # One folder may be a mirror of the other in which little is translated.
            pairs = [first] * has_folders + [(first[0], other) for other in ranks[1][1:2]]
            if has_folders or not pairs:
                pairs += [(other, first[1]) for other in ranks[0][1:2]]
            if not (has_folders or any(asked) or len(self._groups) > 1):
                pairs += self._by_codes_alone()
        if not pairs and all(asked):
            names = [name or code for name, code in zip(wish.documents, wish.codes, strict=True)]
            raise InputError(f"{names[0]} and {names[1]} seem to be the same language; give each as a folder")
        for (source, source_code), (target, target_code) in pairs:
            habits = self._sample.habits(self._groups[source]), self._sample.habits(self._groups[target])
            is_fixed = has_folders or any(asked)
            codes = source_code, target_code
            found = Languages(
                self._identifier, self._names, self._language_of, (source, target), codes, habits, is_fixed
            )
            is_later = np.argmax(self._poll.best == source) > np.argmax(self._poll.best == target)
            yield found.turned() if is_later and not is_fixed else found

    def _asked(self, side: int, wish: Wish, example: int | None) -> tuple[int, str] | None:
        """The language and the code that the user has chosen for a side, if any."""
        code = wish.codes[side]
        if example is None:
            language = self._language_of.get(primary(code))
            return (
                None
                if language is None
                else (language, code if code in self._codes else self._commonest_code(language, code))
            )
        place = int(np.searchsorted(self._wording.documents, example))
        language, own = int(self._poll.best[place]), self._codes[place]
        claimed = self._language_of.get(primary(own))
        if claimed is not None and self._poll.allows(np.array([place]), claimed)[0]:
            return claimed, own
        if strays_among(self._wording, np.array([example]), self._sample.habits(self._groups[language]))[0]:
            cause = "few other documents, if any, are in its language"
            raise InputError(f"{wish.documents[side]}: cannot stand for the {ROLES[side]} language: {cause}")
        return language, self._commonest_code(language)

    def _may_be(self, language: int, code: str) -> bool:
        """A code that no document declares is only a label, but not for what is declared otherwise."""
        return not (primary(code) in KNOWN_CODES and self._code_of[language] in KNOWN_CODES)

    def _commonest_code(self, language: int, like: str = "") -> str:
        wanted = primary(like) or self._code_of[language]
        counts = Counter(code for code in self._codes if code and primary(code) == wanted)
        return max(counts, key=counts.__getitem__, default="")

    def _by_codes_alone(self) -> list[tuple[tuple[int, str], tuple[int, str]]]:
        """Languages too close to be told apart may still be declared differently."""
        codes = [self._commonest_code(0, code) for code in self._language_of]
        return [((0, codes[0]), (0, codes[1]))] if len(codes) > 1 else []

    def _familiarity(self, model: Model, side: int) -> Floats:
        """For each language, how much of its text one side of `model` knows."""
        collection, lexicon = self._wording.collection, model.lexicon
        weights = np.zeros(len(collection.stems) + 1)  # The last place takes the stems that do not occur.
        weights[np.asarray(lexicon.vocabularies[side].ids_in(collection.stems))] = np.log1p(
            lexicon.totals[side]
        )
        weights = weights[collection.stem_of] * (self._wording.word_keys[:, 0] >= 0)
        parts = [
            collection.document_tokens(self._sample.documents[group], collection.has_text)
            for group in self._groups
        ]
        return np.array([weights[part.ids].sum() / max(len(part.ids), 1) for part in parts])
