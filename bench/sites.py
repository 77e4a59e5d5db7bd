"""Makes a folder of unsorted documents, or a crawl of many sites, from the news articles in two languages.

A tenth of the articles stand in one language only. OUT/pairs.tsv has the true pairs.
"""

import argparse
import json
from itertools import groupby
from pathlib import Path
from random import Random

from layout import DATA, read_lines, write_lines

LONE_SHARE = 0.1
ARTICLES_A_SITE = 20
N_CRAWL_FILES = 8


def articles(language: str) -> list[list[str]]:
    names, lines = (read_lines(DATA / "news" / f"{name}.txt") for name in ("documents", language))
    return [[lines[k] for k in group] for _, group in groupby(range(len(names)), names.__getitem__)]


def draw_names(rng: Random) -> dict[int, str]:
    """A meaningless name for each side on which an article stands."""
    names = [f"{rng.getrandbits(48):012x}" for _ in range(2)]
    return {side: names[side] for side in ([rng.randrange(2)] if rng.random() < LONE_SHARE else [0, 1])}


def collection(first: str, second: str, out: Path, seed: int = 1) -> None:
    """Writes OUT/docs. In OUT/pairs.tsv, a document without a partner has an empty cell beside it."""
    rng, pairs = Random(seed), []
    for article in zip(articles(first), articles(second), strict=True):
        names = {side: f"{name}.txt" for side, name in draw_names(rng).items()}
        for side, name in names.items():
            write_lines(out / "docs" / name, article[side])
        pairs.append("\t".join(names.get(side, "") for side in (0, 1)))
    write_lines(out / "pairs.tsv", pairs)


def crawl(first: str, second: str, out: Path, n_sites: int, seed: int = 1) -> None:
    """Writes OUT/pages/*.jsonl. Each line carries its site's number, so that no two sites share it."""
    rng, records, pairs = Random(seed), [], []
    both = list(zip(articles(first), articles(second), strict=True))
    for site in range(n_sites):
        for article in rng.sample(both, ARTICLES_A_SITE):
            urls = {side: f"https://site{site}.example/{name}" for side, name in draw_names(rng).items()}
            for side, url in urls.items():
                text = "\n".join(f"[{site}] {line}" for line in article[side])
                records.append(json.dumps({"url": url, "text": text}, ensure_ascii=False))
            if len(urls) == 2:
                pairs.append("\t".join(urls.values()))
    rng.shuffle(records)
    for k in range(N_CRAWL_FILES):
        write_lines(out / "pages" / f"{k}.jsonl", records[k::N_CRAWL_FILES])
    write_lines(out / "pairs.tsv", pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs=2, metavar="LANGUAGE", help="such as eng, spa or zho-CN")
    parser.add_argument("out", type=Path, metavar="OUT")
    parser.add_argument("--sites", type=int, help="make a crawl of so many sites, and not a folder")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if args.sites:
        crawl(*args.languages, args.out, args.sites, args.seed)
    else:
        collection(*args.languages, args.out, args.seed)


if __name__ == "__main__":
    main()
