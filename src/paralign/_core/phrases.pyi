from array import array

from paralign._core.vocabulary import Vocabulary

def add_phrases(
    words: Vocabulary, ids: array[int], offsets: array[int], entry_ids: array[int], entry_offsets: array[int]
) -> tuple[array[int], array[int], array[int]]: ...
def count_found(sources: array[int], targets: array[int]) -> int: ...
