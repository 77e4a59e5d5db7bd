"""XML as a stream of events. Entity declarations are refused, and no external entity or DTD is opened."""

from __future__ import annotations

from xml.parsers import expat

from paralign.errors import InputError
from paralign.text.limits import LIMITS, too_deep

Attributes = dict[str, str]


class Handler:
    """Takes the events of a document. Tags come without their prefixes."""

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def add(self, text: str) -> None:
        pass

    def skip(self, entity: str) -> None:
        """Takes the name of an entity that only the document's DTD declares."""


def parse_xml(content: str | bytes, handler: Handler, name: str, subject: str = "it") -> None:
    """Streams `content` to the handler.

    Messages start with the file's `name`, and call the content `subject`.
    """
    depth = 0

    def enter(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > LIMITS.nesting:
            raise too_deep(name)
        handler.start(tag.rpartition(":")[2], attributes)

    def leave(tag: str) -> None:
        nonlocal depth
        depth -= 1
        handler.end(tag.rpartition(":")[2])

    def refuse(*_: object) -> None:
        raise InputError(f"{name}: {subject} declares XML entities, which are not read")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    parser.CharacterDataHandler, parser.EntityDeclHandler = handler.add, refuse
    parser.SkippedEntityHandler = lambda entity, _: handler.skip(entity)
    parser.UseForeignDTD(True)  # An undeclared entity like &nbsp; is then reported, and is no error.
    try:
        parser.Parse(content, True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"{name}: {subject} is not valid XML: {error}") from None
