"""A short story, in sentences and in paragraphs, for tests to lay out in many ways."""

import textwrap

SENTENCES = [
    "Marta bought the ferry in 1921 with money borrowed from her uncle Bruno.",
    "The boat was old, and the engine coughed whenever the wind came from the north.",
    "She painted it green.",
    "Every morning she carried 40 workers across the river to the brickyard at Lenz.",
    "Bruno never asked for the money, but he travelled free for the rest of his life.",
    "In the winter of 1929 the river froze from bank to bank.",
    "Nobody needed a ferry.",
    "Marta sold hot soup on the ice and earned more than she had earned all summer.",
    "When the thaw came, the town council of Lenz voted to build a bridge.",
    "It took them 11 years, and by then Marta had bought the brickyard.",
    "She supplied the bricks.",
    "The green boat still lies behind the church, full of nettles and sleeping cats.",
]
PARAGRAPHS = [" ".join(SENTENCES[k : k + 4]) for k in (0, 4, 8)]
WRAPPED = "\n\n".join(textwrap.fill(paragraph, 70) for paragraph in PARAGRAPHS) + "\n"
