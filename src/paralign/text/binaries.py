"""Files that are not text, and what to do with each."""

from __future__ import annotations

from paralign.errors import InputError

_UNPACK = "unpack it first"
_OCR = "get its text with an OCR program such as tesseract"
_SIGNATURES = (
    (0, b"%PDF-", "a PDF", "get its text first, as with `pdftotext FILE.pdf`"),
    (0, b"{\\rtf", "an RTF document", "save it as DOCX or plain text"),
    (0, b"\xd0\xcf\x11\xe0", "an old Word or Excel file", "save it as DOCX, CSV or plain text"),
    (0, b"PK\x03\x04", "a zip archive or an office document", "unpack it, or save it as CSV or plain text"),
    (60, b"BOOKMOBI", "a Kindle book", "convert it to EPUB, as with `ebook-convert`"),
    (0, b"\x89PNG", "an image", _OCR),
    (0, b"\xff\xd8\xff", "an image", _OCR),
    (0, b"II*\0\x08", "an image", _OCR),
    (0, b"AT&TFORM", "a DjVu scan", "get its text first, as with `djvutxt`"),
    (0, b"\x1f\x8b", "packed twice", _UNPACK),
    (4, b"1AY&SY", "packed with bzip2", _UNPACK),
    (0, b"\xfd7zXZ", "packed with xz", _UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd", _UNPACK),
    (0, b"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (0, b"Rar!\x1a", "a RAR archive", _UNPACK),
    (257, b"ustar\0", "a tar archive", _UNPACK),
    (257, b"ustar  \0", "a tar archive", _UNPACK),
)


def refuse_known_binary(head: bytes, name: str) -> None:
    """Raises `InputError` if the file `name`, which starts with `head`, has a known signature."""
    for offset, signature, what, remedy in _SIGNATURES:
        if head.startswith(signature, offset):
            raise InputError(f"{name}: this is {what}; {remedy}")


def not_text(name: str) -> InputError:
    """The refusal of any other binary."""
    return InputError(f"{name}: this is not text; save it as plain text, HTML, EPUB, DOCX or PDF")


def is_plain(content: bytes) -> bool:
    """Whether it has neither the zeros of UTF-16 and of binaries, nor the escapes of ISO 2022."""
    return 0 not in content and 0x1B not in content
