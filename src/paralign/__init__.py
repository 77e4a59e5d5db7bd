"""Align texts with their translations, in any two languages, with no language resources.

The names in ``__all__`` are the public API. Every submodule is private.
"""

__version__ = "0.1.0"

# Names are imported on first use, because pipelines start one process for each pair of texts.
# For the same reason modules on that path spell TYPE_CHECKING this way and leave `typing` unimported.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.errors import InputError as InputError
    from paralign.sentences.aligner import Aligner as Aligner
    from paralign.sentences.aligner import align as align
    from paralign.sentences.alignment import Alignment as Alignment
    from paralign.sentences.alignment import Bead as Bead

_HOMES = {
    "align": "sentences.aligner",
    "Aligner": "sentences.aligner",
    "Alignment": "sentences.alignment",
    "Bead": "sentences.alignment",
    "InputError": "errors",
}
__all__ = list(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'paralign' has no attribute {name!r}")
        return getattr(__import__(f"paralign.{_HOMES[name]}", fromlist=[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
