"""Converts the public files of bench/sources.tsv into gold sets, line-parallel news and machine translation.

Each function takes the raw files by ``OWNER/REPOSITORY/PATH``, and yields the name and the lines of the files
that it makes.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from xml.etree import ElementTree

from layout import Bead, Unit, bead_lines, ladder_beads, parse_beads

Raw = Mapping[str, bytes]
Files = Iterator[tuple[str, list[str]]]

LDC_DOCUMENTS = "198706005. 200110006. UN19930101_020. UN19990209_010. 890621f 921008f 930422f"
TESTAMENTS = {
    "qu-chr": ("Quichua", "Cherokee"),
    "sw-gu": ("Swahili", "Gujarati"),
    "eu-cop": ("Basque", "Coptic"),
}
MATTHEW_TO_ACTS = ("MAT", "MAR", "LUK", "JOH", "ACT")
# Besides the Latin marks, these are the full stops of Canadian syllabics and of Armenian.
SENTENCE_END = re.compile(r"(?<=[.!?\u166e\u0589]) +(?=\S{2})")
NEWS_LANGUAGES = ("eng", "fra", "spa", "por", "deu", "rus", "zho-CN", "jpn", "arb", "tha")
SYSTEMS = ("ONLINE-A", "ONLINE-B", "ONLINE-G", "NLLB_Greedy", "PROMT")


def convert(raw: Raw) -> Files:
    for part in (textberg, mac, maligna, hunalign, aligner_eval, ldc, testaments, news, machine_translation):
        yield from part(raw)


def tidy(text: str | None) -> str:
    return " ".join((text or "").split())


def lines(content: bytes, encoding: str = "utf-8-sig") -> list[str]:
    text = content.decode(encoding, "replace").replace("\r", "")
    return [tidy(line) for line in text.removesuffix("\n").split("\n")]


def texts_by_id(content: bytes, tag: str) -> dict[str, str]:
    return {element.get("id"): tidy(element.text) for element in ElementTree.fromstring(content).iter(tag)}


def document(stem: str, source: list[str], target: list[str], gold: Iterable[Bead]) -> Files:
    yield f"gold/{stem}.src", source
    yield f"gold/{stem}.tgt", target
    yield f"gold/{stem}.gold", bead_lines(gold)


def document_of_units(stem: str, units: Iterable[Unit]) -> Files:
    source, target, gold = [], [], []
    for left, right in units:
        n, m = len(source), len(target)
        gold.append((range(n, n + len(left)), range(m, m + len(right))))
        source += left
        target += right
    return document(stem, source, target, gold)


def textberg(raw: Raw) -> Files:
    german, french, gold = (
        lines(raw[f"thompsonb/vecalign/bleualign_data/dev.{x}"]) for x in ("de", "fr", "defr")
    )
    return document("textberg-dev-de-fr/dev", german, french, parse_beads(gold))


def mac(raw: Raw) -> Files:
    for name in (f"{n:03}" for n in range(1, 7)):
        prefix = f"bfsujason/mac/dev/intertext/dev-anno.{name}_"
        sides = [texts_by_id(raw[f"{prefix}{language}.xml"], "s") for language in ("zh", "en")]
        chinese, english = ({key: k for k, key in enumerate(side)} for side in sides)
        links = ElementTree.fromstring(raw[f"{prefix}zh.{name}_en.xml"])
        gold = [
            ([chinese[key] for key in source.split()], [english[key] for key in target.split()])
            for target, source in (link.get("xtargets").split(";") for link in links)
        ]
        yield from document(f"mac-dev-zh-en/{name}", *(list(side.values()) for side in sides), gold)


def maligna(raw: Raw) -> Files:
    for name in ("gpl", "stallman-ch1"):
        beads = ElementTree.fromstring(raw[f"loomchild/maligna/maligna-ui/examples/align/human/{name}.al"])
        units = ([[text for s in side if (text := tidy(s.text))] for side in bead] for bead in beads)
        yield from document_of_units(f"maligna-pl-en/{name}", units)


def hunalign(raw: Raw) -> Files:
    for name, folder in (("orwell", "1984.hu"), ("magazine", "dtm")):
        hungarian, english, ladder = (
            lines(raw[f"danielvarga/hunalign/regtest/handaligns/{folder}/{file}"], "iso-8859-2")
            for file in ("hu.sen", "en.sen", "hand.ladder")
        )
        yield from document(f"{name}-hu-en/text", hungarian, english, ladder_beads(ladder))


def aligner_eval(raw: Raw) -> Files:
    data = "bfsujason/aligner-eval/data"
    for stem, folder, name in (("academic-en-zh/aca001", "aca", "001"), ("bible-en-zh/text", "bible", "006")):
        sides = {side: lines(raw[f"{data}/{folder}/{side}/{name}"]) for side in ("src", "tgt")}
        yield from document(
            stem, *sides.values(), parse_beads(lines(raw[f"{data}/{folder}/gold/{name}.align"]))
        )
        if folder == "bible":
            for side, text in sides.items():
                yield f"gold/{stem}.{side}.verse", lines(raw[f"{data}/bible/{side}.verse"])[: len(text)]


def ldc(raw: Raw) -> Files:
    for prefix in LDC_DOCUMENTS.split():
        name = prefix.rstrip(".")
        english, chinese, gold = (
            lines(raw[f"jihaepat/champollion/eval/{file}"], "gb18030")
            for file in (f"{prefix}e.txt", f"{prefix}c.txt", f"{name}.gold.align")
        )
        yield from document(f"ldc-en-zh/{name}", english, chinese, parse_beads(gold, "<=>", first=1))
    yield "dict/ldc-en-zh.txt", lines(raw["jihaepat/champollion/lib/ecdict.gb.txt"], "gb18030")


def testaments(raw: Raw) -> Files:
    """Matthew to Acts, cut at sentence ends. The gold is by verse."""
    for codes, languages in TESTAMENTS.items():
        left, right = (
            texts_by_id(raw[f"christos-c/bible-corpus/bibles/{x}-NT.xml"], "seg") for x in languages
        )
        units = {
            verse: (SENTENCE_END.split(text), SENTENCE_END.split(right[verse]))
            for verse, text in left.items()
            if verse.split(".")[1] in MATTHEW_TO_ACTS and text and right.get(verse)
        }
        stem = f"testament-{codes}/text"
        yield from document_of_units(stem, units.values())
        for side, suffix in enumerate(("src", "tgt")):
            yield f"gold/{stem}.{suffix}.verse", [verse for verse, unit in units.items() for _ in unit[side]]


def news(raw: Raw) -> Files:
    yield "news/documents.txt", lines(raw["MicrosoftTranslator/NTREX/DOCUMENT_IDS.tsv"])
    for language in NEWS_LANGUAGES:
        file = f"newstest2019-{'src' if language == 'eng' else 'ref'}.{language}.txt"
        yield f"news/{language}.txt", lines(raw[f"MicrosoftTranslator/NTREX/NTREX-128/{file}"])


def machine_translation(raw: Raw) -> Files:
    root = ElementTree.fromstring(raw["wmt-conference/wmt23-news-systems/xml/wmttest2023.ru-en.all.xml"])
    documents = [d for d in root.iter("doc") if d.get("testsuite") is None and d.find("ref") is not None]
    yield "mt/ru-en/documents.txt", [d.get("id") for d in documents for _ in d.find("src").iter("seg")]
    queries = {"source": "src", "human": "ref"} | {f"machine-{x}": f"hyp[@system='{x}']" for x in SYSTEMS}
    for name, query in queries.items():
        yield f"mt/ru-en/{name}.txt", [tidy(s.text) for d in documents for s in d.find(query).iter("seg")]
