"""XML and JSON, parsed with errors that name the line. XML entities are never expanded."""

import json
import re
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from dagmapview.base.errors import InputError


def parse_xml(text: str, path: Path) -> Element:
    from defusedxml import DefusedXmlException, ElementTree

    try:
        # The text is decoded already, whatever its declaration says.
        root: Element = ElementTree.fromstring(re.sub(r"\A\s*<\?xml[^>]*>", "", text))
    except DefusedXmlException:
        raise InputError(
            f"{path}: the XML declares entities, which are not expanded; save it without them"
        ) from None
    except ParseError as error:
        raise InputError(f"{path}: the XML is damaged or cut off ({error})") from None
    return root


def parse_json(text: str, path: Path) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        raise InputError(f"{path}: the JSON is damaged or cut off ({error})") from None
    except RecursionError:
        raise InputError(f"{path}: the JSON is nested too deeply") from None
