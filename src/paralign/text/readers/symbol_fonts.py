"""The fonts Symbol and Wingdings, which show other characters than those that a document stores."""

from __future__ import annotations

_PRIVATE = 0xF000  # Word stores a byte of such a font either as it is or with this added.

# These are Adobe's Symbol encoding from 0x20 and from 0xA0, without the pieces of large brackets.
_SYMBOL = {
    0x20: " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼",
    0xA0: "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑",
    0xF1: "〉∫",
}
# These are the few of Wingdings that Word puts into prose: phone, smileys, bullets, arrows, ticks and boxes.
_WINGDINGS = {
    0x28: "☎",
    0x4A: "☺😐☹",
    0x6C: "●❍■□",
    0xA7: "▪◻",
    0xD8: "➢",
    0xDF: "←→↑↓",
    0xE7: "←→",
    0xFB: "✗✓☒☑",
}


def _table(runs: dict[int, str]) -> dict[int, str]:
    return {
        shift + first + k: character
        for first, characters in runs.items()
        for k, character in enumerate(characters)
        for shift in (0, _PRIVATE)
    }


_TABLES = {"symbol": _table(_SYMBOL), "wingdings": _table(_WINGDINGS)}


def symbol_text(text: str, font: str) -> str:
    """What `text` looks like in `font`."""
    table = _TABLES.get(font.lower())
    return text.translate(table) if table else text
