from array import array

class Side:
    n_sentences: int
    n_words: int
    mean_length: float
    total_length: float
    def __init__(
        self,
        ids: array[int],
        offsets: array[int],
        n_words: int,
        lengths: array[float],
        openings: array[int],
        closings: array[int],
        breaks: array[int],
        quote: int,
    ) -> None: ...
