from invented import Inventor

from paralign import parse_document
from paralign.documents.sections import target_orders
from paralign.sentences.engine import Engine
from paralign.sentences.pairs import Pair


def page(entries):
    parts = (f"<h2>{first}</h2><h3>Example</h3><p>{'<p>'.join(rest)}" for first, *rest in entries)
    return parse_document("".join(parts), format="HTML")


def test_sections_that_are_sorted_differently_are_put_in_the_source_order():
    inventor = Inventor()
    model = Engine().run([Pair(*inventor.page()[:2]) for _ in range(20)]).model()
    sources, targets = zip(*(inventor.page(5)[:2] for _ in range(12)), strict=True)
    source, target, resorted = page(sources), page(targets), page(sorted(targets))
    orders = target_orders([(source, target), (source, resorted)], Engine().replace(model=model))
    assert list(orders) == [1] and [resorted[k] for k in orders[1]] == target.sentences
