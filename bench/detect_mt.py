"""How well machine translation is detected: every accuracy figure of docs/filters.md.

    python bench/detect_mt.py [neural] [labels] [apertium] [human] [--draws N]

In each draw a random 35% of the documents are machine-translated, and no document stands in two versions.
Figures are means over the draws, on documents of five sentences or more.
"""

import argparse
import random
import shutil
import subprocess
from itertools import groupby

import numpy as np
import sets

from paralign.filters.machine import detect_mt

MACHINE_SHARE = 0.35
MIN_SENTENCES = 5
MEASURES = ("score", "r_bleu", "order", "choice")
RU_EN, NEWS = sets.DATA / "mt" / "ru-en", sets.DATA / "news"


def split(folder, lines):
    """The lines of each document."""
    named = zip(sets.read_lines(folder / "documents.txt"), lines, strict=True)
    return [[line for _, line in run] for _, run in groupby(named, key=lambda row: row[0])]


def read(folder, name):
    return split(folder, sets.read_lines(folder / f"{name}.txt"))


def draw(seed, sources, human, systems):
    """Pairs of documents, and which of them are machine-translated. The systems take turns."""
    chosen = random.Random(seed).sample(range(len(sources)), round(MACHINE_SHARE * len(sources)))
    targets = list(human)
    for turn, k in enumerate(chosen):
        targets[k] = systems[turn % len(systems)][k]
    return list(zip(sources, targets, strict=True)), np.isin(range(len(sources)), chosen)


def auc(values, is_machine):
    differences = values[is_machine][:, None] - values[~is_machine]
    return (np.sign(differences).mean() + 1) / 2


def precision_at_recall(values, is_machine, sizes, recall=0.9):
    """The human share of the sentences kept by the lowest threshold that keeps `recall` of the human ones."""
    order = np.argsort(values)
    human, kept = np.cumsum((sizes * ~is_machine)[order]), np.cumsum(sizes[order])
    last = np.searchsorted(human, recall * human[-1])
    return human[last] / kept[last]


def judged(pairs, is_machine, scores, among=True):
    """Each field of the scores, the truth and the sizes, for the documents that count."""
    sizes = np.array([len(source) for source, _ in pairs])
    counts = (sizes >= MIN_SENTENCES) & among
    fields = {
        name: np.array([getattr(score, name) or 0 for score in scores])[counts]
        for name in (*MEASURES, "rule_based", "flagged")
    }
    return fields, is_machine[counts], sizes[counts]


def show(name, rows):
    """The means over the draws; for the first column also the range."""
    first, means = [row[0] for row in rows], np.mean(rows, axis=0)
    cells = [f"{means[0]:.3f} ({min(first):.3f} to {max(first):.3f})", *(f"{x:.3f}" for x in means[1:])]
    print("| " + " | ".join([name, *cells]) + " |", flush=True)


def ru_en():
    systems = {p.stem.removeprefix("machine-"): read(RU_EN, p.stem) for p in sorted(RU_EN.glob("machine-*"))}
    return read(RU_EN, "source"), read(RU_EN, "human"), systems


def neural(seeds):
    print("System | AUC of", " | ".join(MEASURES), "| precision at 90% recall, score | r_bleu | flagged")
    sources, human, systems = ru_en()
    mixed = list(systems.values())
    cases = [("All five", mixed, 1), *((name, [system], 1) for name, system in systems.items())]
    for name, chosen, turn in [*cases, ("All five, sides swapped", mixed, -1)]:
        rows = []
        for seed in seeds:
            pairs, is_machine = draw(seed, sources, human, chosen)
            fields, truth, sizes = judged(pairs, is_machine, detect_mt(pair[::turn] for pair in pairs))
            rows.append(
                [auc(fields[measure], truth) for measure in MEASURES]
                + [precision_at_recall(fields[measure], truth, sizes) for measure in MEASURES[:2]]
                + [fields["flagged"].mean()]
            )
        show(name, rows)


def labels(seeds):
    print("Half labelled, wanted precision | on the other half: precision | recall | AUC")
    sources, human, systems = ru_en()
    for wanted in (0.9, 0.95):
        rows = []
        for seed in seeds:
            pairs, is_machine = draw(seed, sources, human, list(systems.values()))
            hidden = np.random.default_rng(seed).permutation(len(pairs)) % 2 == 0
            known = [None if hide else bool(label) for hide, label in zip(hidden, is_machine, strict=True)]
            scores = detect_mt(pairs, labels=known, precision=wanted)
            fields, truth, sizes = judged(pairs, is_machine, scores, hidden)
            kept = sizes * (fields["flagged"] == 0)
            n_human = kept @ ~truth
            rows.append([n_human / kept.sum(), n_human / (sizes @ ~truth), auc(fields["score"], truth)])
        show(str(wanted), rows)


def apertium(seeds):
    if not shutil.which("apertium"):
        return print("skipped: apt-get install apertium apertium-eng-spa")
    print("Apertium | AUC of", " | ".join(MEASURES), "| rule_based | machine flagged | human flagged")
    for source, target in (("eng", "spa"), ("spa", "eng")):
        command = ["apertium", "-u", f"{source}-{target}", str(NEWS / f"{source}.txt")]
        output = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
        sources, human, machine = read(NEWS, source), read(NEWS, target), split(NEWS, output.split("\n")[:-1])
        # The samples are translations of other documents than those judged.
        half = len(sources) // 2
        texts = [[line for document in version[:half] for line in document] for version in (machine, human)]
        for name, samples in (("", None), (", with samples", texts)):
            rows = []
            for seed in seeds:
                pairs, is_machine = draw(seed, sources[half:], human[half:], [machine[half:]])
                fields, truth, _ = judged(pairs, is_machine, detect_mt(pairs, samples=samples))
                areas = [auc(fields[measure], truth) for measure in (*MEASURES, "rule_based")]
                rows.append([*areas, fields["flagged"][truth].mean(), fields["flagged"][~truth].mean()])
            show(f"{source} to {target}{name}", rows)


def human(_):
    print("All human | flagged | documents")
    corpora = {"ru-en": list(zip(*ru_en()[:2], strict=True))}
    for language in ("arb", "deu", "fra", "jpn", "por", "rus", "spa", "tha", "zho-CN"):
        corpora[f"news {language}"] = list(zip(read(NEWS, "eng"), read(NEWS, language), strict=True))
    for name in sets.GOLD:
        beads = [tuple(map(" ".join, unit)) for document in sets.documents(name) for unit in document.units()]
        corpora[name] = [tuple(zip(*beads[k : k + 25], strict=True)) for k in range(0, len(beads), 25)]
    for name, pairs in corpora.items():
        print(f"| {name} | {sum(score.flagged for score in detect_mt(pairs))} | {len(pairs)} |", flush=True)


if __name__ == "__main__":
    tables = {table.__name__: table for table in (neural, labels, apertium, human)}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(tables)} (default: all)")
    parser.add_argument("--draws", type=int, default=20)
    args = parser.parse_args()
    for name in args.tables or tables:
        # The constants were chosen on the draws below 100.
        tables[name](range(100, 100 + args.draws))
