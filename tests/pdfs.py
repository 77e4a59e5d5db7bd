"""Small PDF files, set in Courier so that the width of a line is plain to see."""

import textwrap

SIZE, LEADING, TOP, LEFT = 10, 12, 720, 72


def column(paragraphs, width=70, left=LEFT, top=TOP):
    """The lines of indented paragraphs, each as (x, y, size, text)."""
    lines = [
        line for paragraph in paragraphs for line in textwrap.wrap(paragraph, width, initial_indent="  ")
    ]
    return [
        (left + 6 * (len(line) - len(line.lstrip())), top - k * LEADING, SIZE, line.lstrip())
        for k, line in enumerate(lines)
    ]


def pdf(*pages):
    """Each page is a list of (x, y, size, text), or the bytes of its content."""
    kids = " ".join(f"{4 + 2 * k} 0 R" for k in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode(),
        b"<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
    ]
    for page in pages:
        content = page
        if not isinstance(page, bytes):
            shown = [
                f"BT /F {size} Tf {x} {y} Td <{text.encode('cp1252').hex()}> Tj ET"
                for x, y, size, text in page
            ]
            content = "\n".join(shown).encode()
        frame = "/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>"
        objects.append(f"<</Type/Page{frame}/Contents {len(objects) + 2} 0 R>>".encode())
        objects.append(b"<</Length %d>>\nstream\n%b\nendstream" % (len(content), content))
    body, table = b"%PDF-1.4\n", b"0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%b\nendobj\n" % (number, content)
    trailer = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (len(objects) + 1, len(body))
    return body + b"xref\n0 %d\n" % (len(objects) + 1) + table + trailer
