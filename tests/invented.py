"""Pages in made-up languages that translate each other word for word."""

import random

ALPHABETS = ("abcdefghiklm", "nopqrstuvwxyz", "абвгдежзиклмн", "aeioubdgkpt", "αβγδεζηθικλμ")
N_WORDS = 1000


class Inventor:
    def __init__(self, seed=2):
        self.rng = rng = random.Random(seed)
        self.words = [
            ["".join(rng.choices(letters, k=2 + min(k // 15, 5))) for k in range(N_WORDS)]
            for letters in ALPHABETS
        ]

    def page(self, n_sentences=None):
        """The sentences of one page in each language."""
        rng = self.rng
        topic = [rng.randrange(100, N_WORDS) for _ in range(20)]
        sentences = [
            [
                rng.choice(topic) if rng.random() < 0.3 else int(N_WORDS ** rng.random()) - 1
                for _ in range(rng.randint(6, 20))
            ]
            for _ in range(n_sentences or rng.randint(10, 20))
        ]
        return [
            [" ".join(words[k] for k in sentence) + "." for sentence in sentences] for words in self.words
        ]

    def name(self):
        return f"{self.rng.getrandbits(40):010x}"
