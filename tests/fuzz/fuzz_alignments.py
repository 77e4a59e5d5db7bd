"""Fuzzes the readers of alignment files: ``python tests/fuzz/fuzz_alignments.py -max_total_time=60``.

Any file must be refused with one line, or give beads that can be written and read back the same.
"""

import inspect
import io
import sys
import tempfile
from pathlib import Path

import atheris

from paralign import InputError
from paralign.evaluation import evaluate
from paralign.formats import INDEX_FORMATS, ladder, reading
from paralign.formats.destination import Destination
from paralign.formats.readers import indexes, memories, records, tables, values
from paralign.formats.writing import write_alignment, write_pairs

SEEDS = [
    "[0, 1]:[0]:0.98\n[2]:[]:0.1\n[4]:[2, 1]\n",
    "0\t0\t0.5\n2\t1\t-0.3\n3\t1\t0.3\n",
    "1,2 <=> 1\nomitted <=> 2\n",
    "source\ttarget\tscore\nHello.\tHola.\t0.9\n",
    '{"source": "a", "target": "b", "score": 0.5, "source_indices": [0], "target_indices": [1], '
    '"source_offsets": [0, 1], "target_offsets": null, "source_document": "x", "target_document": "y"}\n',
    '{"source": "a", "target": "", "checked": true, "version": 1, "target_sentences": [], '
    '"source_sentences": [{"text": "a", "indices": [0], "heading": 1, "part": "0", "times": [0, 1.5]}]}\n',
    'source,target,score\r\n"\'=a ""b""","c\nd",0.5\r\n',
    '<tmx><header srclang="en"/><tu><tuv xml:lang="en"><seg>a<ph>x</ph></seg></tuv>'
    '<tuv lang="es"/></tu></tmx>',
    '<xliff><file source-language="en"><trans-unit><source>a</source>'
    "<target>b</target></trans-unit></file></xliff>",
]


def sides(table):
    return [(list(source), list(target)) for source, target, _ in table]


def check(path, copy):
    file = reading.AlignmentFile(path)
    if file.format not in INDEX_FORMATS:
        for format in ("jsonl", "tmx", "html", "epub"):
            destination = Destination(io.BytesIO(), format=format, source_lang="en", target_lang="es")
            write_pairs(reading.AlignmentFile(path).pairs(), destination)
    table = file.beads()
    for format in ("beads", "champollion", "ladder"):
        write_alignment(table, None, None, copy, format=format)
        if format == "ladder":
            result = evaluate([(sorted(source), sorted(target)) for source, target in sides(table)], copy)
            assert result.strict.recall == 1 or result.n_gold == 0
        else:
            assert sides(reading.AlignmentFile(copy).beads()) == sides(table)


def main():
    # An editable install imports past `atheris.instrument_imports`, so the functions are named.
    for namespace in (
        reading,
        reading.AlignmentFile,
        ladder,
        indexes,
        records,
        tables,
        memories,
        memories.Memory,
    ):
        for function in filter(inspect.isfunction, vars(namespace).values()):
            if function.__module__.startswith("paralign"):
                atheris.instrument_func(function)
    values.MOST_SENTENCES = 2000  # Long ladders are slow and no different.
    with tempfile.TemporaryDirectory() as scratch:
        path, copy, corpus = (Path(scratch, name) for name in ("input", "copy", "corpus"))
        corpus.mkdir()
        for k, seed in enumerate(SEEDS):
            (corpus / str(k)).write_text(seed)

        def test_one_input(content):
            path.write_bytes(content)
            try:
                check(path, copy)
            except InputError as error:
                assert len(str(error).splitlines()) == 1
                assert str(copy) not in str(error)

        atheris.Setup([*sys.argv, str(corpus)], test_one_input)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
