"""Finding a file's encoding: from its byte-order mark, the user, its declaration or its bytes."""

from __future__ import annotations

import codecs

from paralign.errors import InputError
from paralign.text.binaries import is_plain, not_text, refuse_known_binary

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LEGACY = (
    "cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 cp874 cp850 cp852 cp866 koi8-r koi8-u "
    "iso8859-2 iso8859-3 iso8859-4 iso8859-5 iso8859-6 iso8859-7 iso8859-8 iso8859-13 iso8859-15 iso8859-16 "
    "mac-roman gb18030 big5hkscs cp932 euc_jis_2004 cp949"
)
# A file that is said to be in one of these is written in its Windows extension, as browsers assume.
_EXTENDED = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "iso8859-11": "cp874",
    "tis-620": "cp874",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "big5hkscs",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
_ASCII = bytes(range(128))
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])
_ISO_CONTROLS = bytes(range(0x80, 0xA0))  # No text in ISO 8859 has these.
_SAMPLE = 1 << 16  # The guess looks at this many bytes.
_MAX_UNPRINTABLE = 0.03  # A text has at most this share of characters that cannot be printed.
_MIN_CONFIDENCE = 0.1  # Below this confidence of chardet's, a guess is doubtful unless it is far ahead.
_CLOSE_RIVAL = 0.9  # A rival with this share of the best confidence casts doubt if there is little evidence.
_LITTLE_EVIDENCE = 30  # Fewer bytes outside ASCII than this are little evidence.
_MIN_EVIDENCE = 8  # Fewer than this leave any guess doubtful, and may be valid UTF-8 by chance.
_TELLING_LINES = 0.1  # With a smaller share of lines outside ASCII, the others are not looked at.
_AS_LATIN_1 = "paralign-latin-1"  # This handler reads the bytes that a Windows code page leaves unassigned.
_ONE_BYTE = ("iso8859-1", "iso8859-9", "iso8859-11", "tis-620")


class Decoder:
    """Decodes the file `name` block by block. The first block that is not ASCII settles the encoding.

    `given` is the user's encoding, and `declared` that of the file's markup. Notes go to `notes`.
    Messages name `option` as the way to give an encoding.
    """

    def __init__(
        self,
        name: str,
        given: str | None,
        declared: str | None = None,
        notes: list[str] | None = None,
        option: str = "--encoding",
    ) -> None:
        self._name, self._given, self._declared = (
            name,
            given and codec_name(given),
            declared and codec_name(declared),
        )
        if given is not None and not self._given:
            raise InputError(f"{name}: unknown encoding {given!r}; try one like utf-8, cp1252 or gb18030")
        self.notes = [] if notes is None else notes
        self._option = option
        self._errors = "strict"
        self._stream: codecs.IncrementalDecoder | None = None
        self._encoding = ""
        self._n_lines = 0
        self._started = self._mended = False

    def decode(self, block: bytes, *, last: bool) -> str:
        if not self._started:
            refuse_known_binary(block, self._name)
        if self._stream is None and not self._given and block.isascii() and is_plain(block):
            text = block.decode("ascii")
        else:
            if self._stream is None:
                self._encoding = self._choose(block, last)
                self._stream = codecs.getincrementaldecoder(self._encoding)(self._errors)
            text = self._convert(self._stream, block, last)
        if not self._started:
            text, self._started = text.removeprefix("\ufeff"), True
        self._n_lines += text.count("\n")
        return text

    def _convert(self, stream: codecs.IncrementalDecoder, block: bytes, last: bool) -> str:
        try:
            return stream.decode(block, last)
        except UnicodeError as error:
            before = error.object[: error.start] if isinstance(error, UnicodeDecodeError) else b""
        line = self._n_lines + before.count(b"\n") + 1
        if self._encoding != "utf-8" or self._given == "utf-8":
            raise InputError(
                f"{self._name}: line {line} is not valid {self._encoding}; {self._option} would settle it"
            )
        if not self._mended:
            self._note(
                f"UTF-8 with stray bytes, first on line {line}; those are read as cp1252, a doubtful guess"
            )
        self._mended = True
        stream.errors = "surrogateescape"
        text = stream.decode(block, last)
        stream.errors = "strict"
        return text.translate({0xDC00 + k: bytes([k]).decode("cp1252", "replace") for k in range(128, 256)})

    def _choose(self, block: bytes, last: bool) -> str:
        for bom, encoding in _BOMS:
            if not self._started and block.startswith(bom):
                if self._given and not encoding.startswith(self._given.removesuffix("-sig")):
                    self._note(f"read as {encoding}, as its byte-order mark says, and not as {self._given}")
                return encoding
        head = block[:_SAMPLE]
        if self._given in ("utf-16", "utf-32"):
            found = _wide_encoding(head)
            return found if found.startswith(self._given) else f"{self._given}-le"
        if self._given and self._given.startswith("utf"):
            return self._given
        n_valid, n_invalid = _count_utf8(block, last)
        if self._given:
            if n_invalid or n_valid < _MIN_EVIDENCE:
                return self._extended(self._given) if self._given in _ONE_BYTE else self._given
            self._note(f"read as utf-8, which it is, and not as {self._given}")
            return "utf-8"
        if not self._started and 0 in head and (wide := _wide_encoding(head)):
            self._note_guess(wide)
            return wide
        if len(head) - len(head.translate(None, _CONTROLS)) > max(1, _MAX_UNPRINTABLE * len(head)):
            raise not_text(self._name)
        if head.isascii() and b"\x1b$B" in head:
            self._note_guess("iso2022_jp")
            return "iso2022_jp_ext"
        if n_valid >= 4 * n_invalid:
            return "utf-8"
        if self._declared and not self._declared.startswith("utf"):
            declared = _EXTENDED.get(self._declared, self._declared)
            if _fits(block, declared, last):
                return declared
        return self._guess(block, last)

    def _extended(self, encoding: str) -> str:
        """The code page that is `encoding` with curly quotes and the like for its control characters."""
        codecs.register_error(_AS_LATIN_1, _unassigned)
        self._errors = _AS_LATIN_1
        return _EXTENDED[encoding]

    def _guess(self, block: bytes, last: bool) -> str:
        import chardet

        sample = _evidence(block)
        guesses = chardet.detect_all(
            sample, ignore_threshold=True, include_encodings=_LEGACY.split(), compat_names=False
        )
        has_windows_bytes = len(block.translate(None, _ISO_CONTROLS)) < len(block)
        fitting = (
            (guess["encoding"], guess["confidence"])
            for guess in guesses
            if guess["encoding"]
            and not (has_windows_bytes and guess["encoding"].startswith("iso8859"))
            and _fits(block, guess["encoding"], last)
        )
        best, confidence = next(fitting, ("", 0.0))
        if not best:
            raise InputError(
                f"{self._name}: cannot tell its encoding; if it is text, {self._option} would settle it"
            )
        reading = sample.decode(best, "replace")
        rival, rival_confidence = next(
            (other for other in fitting if sample.decode(other[0], "replace") != reading), ("", 0.0)
        )
        n_telling = len(sample.translate(None, _ASCII))
        n_needed = _LITTLE_EVIDENCE if rival_confidence >= _CLOSE_RIVAL * confidence else _MIN_EVIDENCE
        if n_telling < n_needed or confidence < min(_MIN_CONFIDENCE, 2 * rival_confidence):
            other = f" (it could be {rival})" if rival else ""
            self._note_guess(f"{best}, which is doubtful{other}")
        else:
            self._note_guess(best)
        return best

    def _note_guess(self, guess: str) -> None:
        self._note(f"guessed the encoding {guess}; {self._option} overrides this")

    def _note(self, note: str) -> None:
        self.notes.append(f"{self._name}: {note}")


def codec_name(encoding: str) -> str:
    """Python's name for a text encoding that Python or a browser knows by this name, or else nothing."""
    try:
        "".encode(encoding)
        name = codecs.lookup(encoding.strip()).name
    except (LookupError, ValueError):
        import webencodings

        known = webencodings.lookup(encoding) if encoding.isascii() else None
        name = known.codec_info.name if known and known.name not in ("replacement", "x-user-defined") else ""
    return "" if name in ("idna", "punycode") or "escape" in name else name


def _unassigned(error: UnicodeError) -> tuple[str, int]:
    if isinstance(error, UnicodeDecodeError) and error.object[error.start] < 0xA0:
        return chr(error.object[error.start]), error.start + 1
    raise error


def _fits(block: bytes, encoding: str, last: bool) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(block, last)
    except UnicodeError:
        return False
    return True


def _count_utf8(block: bytes, last: bool) -> tuple[int, int]:
    """How many of the bytes that are not ASCII are valid UTF-8, and how many are not."""
    text, n_read = codecs.utf_8_decode(block, "ignore", last)
    valid = text.encode()
    return len(valid.translate(None, _ASCII)), n_read - len(valid)


def _wide_encoding(head: bytes) -> str:
    """The form of UTF-16 or UTF-32 in which `head` reads as text with the most spaces, or else nothing."""
    best, best_score = "", (0, 0)
    for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        text = head.decode(encoding, "replace")
        odd = [sign for sign in set(text) if sign == "\ufffd" or not (sign.isprintable() or sign.isspace())]
        score = sum(map(text.count, "\n\r ")), len(text.encode("ascii", "ignore"))
        if sum(map(text.count, odd)) <= _MAX_UNPRINTABLE * len(text) and score > best_score:
            best, best_score = encoding, score
    # Narrow text with a stray zero reads as ideographs too, but loses nearly all its spaces that way.
    n_narrow_spaces = head.count(b"\n") + head.count(b" ")
    return best if head.count(0) > _MAX_UNPRINTABLE * len(head) or 8 * best_score[0] > n_narrow_spaces else ""


def _evidence(block: bytes) -> bytes:
    """The lines from just before the first byte outside ASCII on.

    Lines in ASCII show the language, which tells similar code pages apart. They are dropped only where they
    would drown the others.
    """
    start = max(0, len(block) - len(block.lstrip(_ASCII)) - 1000)
    lines = block[start : start + 16 * _SAMPLE].splitlines(keepends=True)
    telling = [line for line in lines if not line.isascii()]
    return b"".join(lines if len(telling) >= _TELLING_LINES * len(lines) else telling)[:_SAMPLE]
