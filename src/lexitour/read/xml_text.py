"""XML text to a tree, without entities or references to other files."""

from collections.abc import Collection
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from lexitour.model.errors import InputError
from lexitour.read.limits import MOST_NESTING


def parse_xml(text: str, left_empty: Collection[str]) -> Element:
    """Tags lose their prefixes. The content of those in `left_empty` is passed over."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    depth = 0
    empty_depth = MOST_NESTING + 1

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, empty_depth
        depth += 1
        if depth > MOST_NESTING:
            raise InputError(f"the XML is nested too deeply. The limit is {MOST_NESTING} levels.")
        if depth <= empty_depth:
            builder.start(tag := tag.rpartition(":")[2], attributes)
            empty_depth = depth if tag in left_empty else MOST_NESTING + 1

    def end(tag: str) -> None:
        nonlocal depth, empty_depth
        if depth <= empty_depth:
            builder.end(tag.rpartition(":")[2])
            empty_depth = MOST_NESTING + 1
        depth -= 1

    def data(characters: str) -> None:
        if depth < empty_depth:
            builder.data(characters)

    def refuse_doctype(*_: object) -> None:
        raise InputError(
            "the XML has a DOCTYPE, which could define entities or name other files. Delete it."
        )

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = data, refuse_doctype
    body = text.lstrip()
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        cause = expat.ErrorString(error.code)
        raise InputError(
            f"line {line}, column {error.offset + 1}: not valid XML: {cause}."
        ) from None
    except UnicodeEncodeError:
        raise InputError("the XML has a character that is not valid.") from None
    return builder.close()
