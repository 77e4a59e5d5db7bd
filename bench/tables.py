"""Markdown tables of results, and the command line that chooses among them."""

import argparse
from collections.abc import Callable, Iterable, Mapping, Sequence

from peers import Result


def section_parser(description: str, sections: Mapping[str, Callable]) -> argparse.ArgumentParser:
    """A parser whose ``args.sections`` are the functions that were named."""

    def section(name: str) -> Callable:
        if name not in sections:
            raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(sections)}")
        return sections[name]

    parser = argparse.ArgumentParser(
        description=description,
        epilog="sections:\n" + "\n".join(f"  {name:14}{f.__doc__}" for name, f in sections.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", type=section, metavar="SECTION", help="all unless named")
    return parser


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def seconds(result: Result | None) -> str:
    if result is None:
        return ""
    return f"{result.seconds:.{3 if result.seconds < 0.1 else 2 if result.seconds < 10 else 1}f} s"


def cost(result: Result | None) -> str:
    return f"{seconds(result)}, {result.megabytes:.0f} MB" if result else ""


def f1(result: Result | None) -> str:
    if result is None:
        return ""
    return "no output" if result.f1 is None else f"{result.f1:.3f}"


def summary(result: Result | None) -> str:
    return f"{f1(result)} ({cost(result)})" if result and result.f1 is not None else f1(result)


def ratio(slower: Result | None, faster: Result) -> str:
    return f"{slower.seconds / faster.seconds:.1f}" if slower else ""
