"""The vocabulary against a dict."""

from hypothesis import given
from hypothesis import strategies as st

from paralign._core.common import Vocabulary


@given(st.lists(st.text("ab1\0\U0001f600", max_size=7)), st.integers(0, 700))
def test_ids_count_the_distinct_words_in_order_however_often_the_table_grows(words, n_more):
    words = [*words, *map(str, range(n_more)), *words]
    vocabulary, ids = Vocabulary(), {}
    assert [vocabulary.add(word) for word in words] == [ids.setdefault(word, len(ids)) for word in words]
    assert vocabulary.words() == list(ids)
    assert [vocabulary.get(word) for word in [*ids, "c"]] == [*ids.values(), -1]
    stems, stem_of = vocabulary.stems(2)
    assert [stems[stem] for stem in stem_of] == [word if word[:1].isdigit() else word[:2] for word in ids]
