"""What is known of documents besides their text: names, sites, declared languages and links to versions."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from paralign.documents.ragged import Ints

# These are the two-letter codes of ISO 639-1. Only they are taken for a language in a path or a URL.
_CODES = (
    "aa ab af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs cv cy da de dv dz ee el "
    "en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy hz ia id ie ig ii ik io "
    "is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln lo lt lu lv mg mh mi mk ml "
    "mn mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or os pa pl ps pt qu rm rn ro ru rw sa sc sd "
    "se sg si sk sl sm sn so sq sr ss st su sv sw ta te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve "
    "vi wa wo xh yi yo za zh zu"
)
KNOWN_CODES = frozenset(_CODES.split())
_TAG = r"([a-z]{2}(?:[-_](?:[a-z]{2}|hans|hant|latn|cyrl|419))?)"
# A code may be a query's value, the end of a file's stem, or a folder. They are tried in this order.
_PLACES = [
    re.compile(pattern)
    for pattern in (
        rf"[?&](?:lang|language|locale|hl|lng)={_TAG}(?![^&#])",
        rf"\.{_TAG}(?=(?:\.[a-z0-9]+){{0,2}}$)",
        rf"(?<![^/]){_TAG}(?:/|$)",
        rf"[-_]{_TAG}(?=(?:\.[a-z0-9]+){{1,2}}$)",
    )
]
_URL = re.compile(r"(?:https?|ftp)://(?:[^/?#@]*@)?(\[[^/?#]*\]|[^/?#:]*)[^/?#]*([^#]*)", re.I)
_DECLARED = re.compile(r"[a-z]{2,3}(?:-[a-z0-9]{2,8})*(?![a-z])")
_SYNONYMS = {"iw": "he", "no": "nb"}
_UNDECLARED = frozenset(["und", "unk", "mul", "zxx", "mis"])


class Label(NamedTuple):
    """`declared` is a language code, and `alternates` are the codes and names of the document's versions.

    `folder` is 0 or 1 where each of two inputs holds one language, and otherwise -1.
    """

    name: str
    site: str = ""
    declared: str = ""
    folder: int = -1
    alternates: Sequence[tuple[str, str]] = ()


def normal_code(code: str | None) -> str:
    """A language code in lower case with hyphens and without private subtags, or nothing if it is none."""
    found = _DECLARED.match((code or "").strip().lower().replace("_", "-"))
    return found[0] if found and found[0] not in _UNDECLARED else ""


def primary(code: str) -> str:
    """The language without its region or script."""
    language = code.partition("-")[0]
    return _SYNONYMS.get(language, language)


def site_of(name: str) -> str:
    """A URL's host without ``www`` and without a language, so that en.a.org and de.a.org are one site."""
    return _parts(name)[0]


def site_among(name: str, alternates: Sequence[tuple[str, str]]) -> str:
    """The site of a page. Versions that list each other and themselves agree on one, whatever their hosts."""
    if any(address_of(other) == address_of(name) for _, other in alternates):
        return min(filter(None, (site_of(other) for _, other in alternates)), default="")
    return site_of(name)


def address_of(name: str) -> str:
    """What the spellings of one URL have in common."""
    url = _URL.match(name)
    return url[1].lower().removeprefix("www.") + url[2].rstrip("/") if url else name


def _parts(name: str) -> tuple[str, str, str]:
    """The site, the language code of the host, and the path."""
    url = _URL.match(name)
    if url is None:
        return "", "", name
    host = url[1].lower().removeprefix("www.")
    first, _, rest = host.partition(".")
    if "." in rest and primary(first) in KNOWN_CODES and len(first) <= len("zh-hans"):
        return rest, first, url[2]
    return host, "", url[2]


def split_name(name: str) -> tuple[str, str]:
    """The language code in a path or a URL, if any, and the name without it."""
    site, code, path = _parts(name.lower().replace(os.sep, "/"))
    for place in () if code else _PLACES:
        for found in place.finditer(path):
            if found[1][:2] in KNOWN_CODES:
                return normal_code(found[1]), site + (path[: found.start()] + path[found.end() :]).rstrip("/")
    return code, site + path.rstrip("/")


class Catalogue:
    """The labels of a collection's documents. Those of one site must follow each other.

    `sites` numbers the sites. `codes` has the language that each document claims, or nothing.
    Documents have equal `claims` if they have one language by their codes and are in one folder.
    """

    def __init__(self, labels: Sequence[Label]) -> None:
        self.labels = labels
        self.names = [label.name for label in labels]
        self.folders = np.array([label.folder for label in labels], np.int64)
        self.codes: list[str] = []
        self._neutral_names: list[str] = []
        sizes = []
        for _, group in groupby(labels, lambda label: label.site):
            site = list(group)
            sizes.append(len(site))
            in_names, neutral = zip(*map(split_name, _within_folders(site)), strict=True)
            declared = [label.declared or _own_code(label) for label in site]
            # A template may declare one language on every page, whatever the page is written in.
            if _n_languages(declared) < 2 <= _n_languages(in_names):
                self.codes += in_names
            else:
                self.codes += [first or second for first, second in zip(declared, in_names, strict=True)]
            self._neutral_names += neutral
        self.claims = [
            primary(code) + "+" * (label.folder + 1) for code, label in zip(self.codes, labels, strict=True)
        ]
        self.sites = np.repeat(np.arange(len(sizes)), sizes)

    def hints(self, sources: Ints, targets: Ints) -> Ints:
        """Pairs of documents that link to each other as versions, or whose names differ only in language."""
        sites = self.sites.tolist()
        named: dict[tuple[int, str], list[int]] = defaultdict(list)
        for target in targets.tolist():
            named[sites[target], self._neutral_names[target]].append(target)
        pairs = [
            (source, target)
            for source in sources.tolist()
            for target in named.get((sites[source], self._neutral_names[source]), ())
        ]
        pairs += self._links(sources, targets)
        pairs += [(source, target) for target, source in self._links(targets, sources)]
        return np.array(
            sorted({pair for pair in pairs if sites[pair[0]] == sites[pair[1]]}), np.int64
        ).reshape(-1, 2)

    def _links(self, origins: Ints, ends: Ints) -> list[tuple[int, int]]:
        links = [(k, name) for k in origins.tolist() for _, name in self.labels[k].alternates]
        known = {address_of(self.names[k]): k for k in ends.tolist()} if links else {}
        return [(k, known[address]) for k, name in links if (address := address_of(name)) in known]


def _n_languages(codes: Iterable[str]) -> int:
    return len(set(map(primary, codes)) - {""})


def _own_code(label: Label) -> str:
    """The language under which a document lists itself among its versions."""
    own = address_of(label.name) if label.alternates else ""
    return next((code for code, name in label.alternates if code and address_of(name) == own), "")


def shared_folders(names: Sequence[str]) -> int:
    """The length of the folders, each with its slash, that all `names` start with."""
    first, last = min(names), max(names)
    size = next((k for k, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), len(first))
    return first.rfind("/", 0, size) + 1


def _within_folders(labels: list[Label]) -> list[str]:
    """The names without the folders that all those of one input share."""
    if labels[0].site:
        return [label.name for label in labels]
    names = [label.name.replace(os.sep, "/") for label in labels]
    starts = {}
    for folder in {label.folder for label in labels}:
        own = [name for name, label in zip(names, labels, strict=True) if label.folder == folder]
        starts[folder] = shared_folders(own)
    return [name[starts[label.folder] :] for name, label in zip(names, labels, strict=True)]


def label_of(document: Sequence[str], name: str, folder: int) -> Label:
    """What a document says of itself. A plain list of sentences says nothing."""
    alternates = getattr(document, "alternates", ())
    declared = normal_code(getattr(document, "language", None))
    return Label(name, "", declared, folder, _resolved(name, alternates) if alternates else ())


def _resolved(name: str, links: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """The codes and links of the document `name`, with each link made a name like its own."""
    from urllib.parse import unquote, urljoin

    found = []
    for code, link in links:
        try:
            whole = urljoin(name.replace(os.sep, "/"), link.strip()).partition("#")[0]
        except ValueError:
            continue
        if code.lower() != "x-default":
            found.append((normal_code(code), whole if _URL.match(whole) else unquote(whole)))
    return found
