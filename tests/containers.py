"""Small EPUB and DOCX files."""

import io
import zipfile

CONTAINER = '<container><rootfiles><rootfile full-path="OPS/book.opf"/></rootfiles></container>'
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def epub(chapters, spine=None, more=()):
    """`chapters` maps each file's name to its body. `spine` has their numbers in reading order."""
    items = "".join(f'<item id="c{k}" href="{name.replace(" ", "%20")}"/>' for k, name in enumerate(chapters))
    references = "".join(f'<itemref idref="c{k}"/>' for k in spine or range(len(chapters)))
    pages = {
        f"OPS/{name}": f'<?xml version="1.0"?><html><head><title/></head><body>{body}</body></html>'
        for name, body in chapters.items()
    }
    package = f"<package><manifest>{items}</manifest><spine>{references}</spine></package>"
    return zipped({"META-INF/container.xml": CONTAINER, "OPS/book.opf": package, **pages, **dict(more)})


def word_part(body, prolog=""):
    return f'{prolog}<w:document xmlns:w="{WORD}"><w:body>{body}</w:body></w:document>'


def docx(body, prolog="", more=()):
    return zipped({"word/document.xml": word_part(body, prolog), **dict(more)})


def paragraph(text):
    return f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>"
