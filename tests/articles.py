"""Short documents with known partners: the example collection, and the news articles."""

from itertools import groupby

# English, then Spanish.
EXAMPLE_PAIRS = [("3f9a", "c71e"), ("82d4", "0b6c"), ("e05b", "5a27"), ("94c8", "d1f0"), ("17be", "a6e3")]
LONE, STRAY = "6d52", "b839"


def lines_of(path):
    return path.read_text(encoding="utf-8").split("\n")[:-1]


def example_texts(examples):
    return {path.stem: lines_of(path) for path in sorted((examples / "collection").iterdir())}


def news_articles(data, language):
    names, lines = lines_of(data / "news" / "documents.txt"), lines_of(data / "news" / f"{language}.txt")
    return [[lines[k] for k in group] for _, group in groupby(range(len(names)), names.__getitem__)]
