"""Align texts with their translations, in any two languages, with no language resources.

The names in ``__all__`` are the public API. Every submodule is private.
"""

__version__ = "0.1.0"

# Names are imported on first use, because pipelines start one process for each pair of texts.
# For the same reason modules on that path spell TYPE_CHECKING this way and leave `typing` unimported.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.anchors.cognates import Cognate as Cognate
    from paralign.anchors.cognates import find_cognates as find_cognates
    from paralign.anchors.search import Anchor as Anchor
    from paralign.anchors.search import find_anchors as find_anchors
    from paralign.batch.files import JobResult as JobResult
    from paralign.batch.files import align_batch as align_batch
    from paralign.batch.records import align_stream as align_stream
    from paralign.corpus.building import Corpus as Corpus
    from paralign.corpus.building import build_corpus as build_corpus
    from paralign.documents.pairing import DocumentPair as DocumentPair
    from paralign.documents.pairing import Pairing as Pairing
    from paralign.documents.pairing import Unpaired as Unpaired
    from paralign.documents.pairing import pair_documents as pair_documents
    from paralign.documents.verification import Fragment as Fragment
    from paralign.documents.verification import Verification as Verification
    from paralign.documents.verification import verify_pairs as verify_pairs
    from paralign.errors import InputError as InputError
    from paralign.evaluation import Accuracy as Accuracy
    from paralign.evaluation import Evaluation as Evaluation
    from paralign.evaluation import evaluate as evaluate
    from paralign.filters.machine import MachineScore as MachineScore
    from paralign.filters.machine import MachineScores as MachineScores
    from paralign.filters.machine import detect_mt as detect_mt
    from paralign.filters.rules import FilteredPair as FilteredPair
    from paralign.filters.rules import filter_pairs as filter_pairs
    from paralign.formats.writing import write_alignment as write_alignment
    from paralign.lexicon.dictionary import Dictionary as Dictionary
    from paralign.lexicon.dictionary import read_dictionary as read_dictionary
    from paralign.sentences.aligner import Aligner as Aligner
    from paralign.sentences.aligner import align as align
    from paralign.sentences.alignment import Alignment as Alignment
    from paralign.sentences.alignment import Bead as Bead
    from paralign.sentences.links import Link as Link
    from paralign.sentences.links import Links as Links
    from paralign.text.document import Document as Document
    from paralign.text.reading import parse_document as parse_document
    from paralign.text.reading import read_document as read_document
    from paralign.translations.extraction import Translation as Translation
    from paralign.translations.extraction import extract_lexicon as extract_lexicon

_HOMES = {
    "align": "sentences.aligner",
    "Aligner": "sentences.aligner",
    "Alignment": "sentences.alignment",
    "Bead": "sentences.alignment",
    "Link": "sentences.links",
    "Links": "sentences.links",
    "InputError": "errors",
    "read_document": "text.reading",
    "parse_document": "text.reading",
    "Document": "text.document",
    "read_dictionary": "lexicon.dictionary",
    "Dictionary": "lexicon.dictionary",
    "write_alignment": "formats.writing",
    "evaluate": "evaluation",
    "Evaluation": "evaluation",
    "Accuracy": "evaluation",
    "align_batch": "batch.files",
    "align_stream": "batch.records",
    "JobResult": "batch.files",
    "find_anchors": "anchors.search",
    "Anchor": "anchors.search",
    "find_cognates": "anchors.cognates",
    "Cognate": "anchors.cognates",
    "extract_lexicon": "translations.extraction",
    "Translation": "translations.extraction",
    "pair_documents": "documents.pairing",
    "Pairing": "documents.pairing",
    "DocumentPair": "documents.pairing",
    "Unpaired": "documents.pairing",
    "verify_pairs": "documents.verification",
    "Verification": "documents.verification",
    "Fragment": "documents.verification",
    "filter_pairs": "filters.rules",
    "FilteredPair": "filters.rules",
    "detect_mt": "filters.machine",
    "MachineScore": "filters.machine",
    "MachineScores": "filters.machine",
    "build_corpus": "corpus.building",
    "Corpus": "corpus.building",
}
__all__ = list(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'paralign' has no attribute {name!r}")
        return getattr(__import__(f"paralign.{_HOMES[name]}", fromlist=[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
