from array import array

from paralign._core.vocabulary import Vocabulary

def split(
    points: memoryview, kinds: bytearray, folded: array[int], paragraphs: array[int], titles: Vocabulary
) -> tuple[array[int], array[int]]: ...
