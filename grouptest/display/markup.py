"""Building HTML and SVG so that text can never become markup by accident."""

import re
from collections.abc import Iterable
from html import escape
from typing import TypeAlias

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_VOID = frozenset({"br", "meta", "link"})


class Markup(str):
    """A string that is markup already. Every other string is text, and gets escaped."""

    __slots__ = ()


Content: TypeAlias = "str | Iterable[Content] | None"


def printable(text: str) -> str:
    """The text, with a replacement for each character that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def join(*parts: Content) -> Markup:
    """The parts in a row. `None` stands for nothing."""
    return Markup("".join(map(_render, parts)))


def _render(part: Content) -> str:
    if part is None or isinstance(part, Markup):
        return part or ""
    return escape(printable(part)) if isinstance(part, str) else join(*part)


def tag(name: str, /, *children: Content, **attributes: str | float | bool | None) -> Markup:
    """An element. `class_` is written class and `aria_label` aria-label; `None` and `False` are left out.

    >>> tag("b", "x < y", class_="wide")
    '<b class="wide">x &lt; y</b>'
    """
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
        if value is not None and value is not False
    )
    return Markup(f"<{name}{written}>" + ("" if name in _VOID else f"{join(*children)}</{name}>"))


def _attribute(value: str | float | bool) -> str:
    if isinstance(value, str):
        return escape(printable(value))
    return "" if value is True else f"{round(value, 1):g}"


def fill(template: str, **values: Content) -> Markup:
    """A sentence of ours with values in its {fields}. Words between asterisks are terms being defined.

    >>> fill("A *pool* of {n}.", n="<3")
    'A <dfn>pool</dfn> of &lt;3.'
    """
    marked = re.sub(r"\*([^*]+)\*", r"<dfn>\1</dfn>", escape(template, quote=False))
    return Markup(marked.format(**{key: join(value) for key, value in values.items()}))


def table(
    headings: Iterable[Content], rows: Iterable[Iterable[Content]], class_: str | None = None
) -> Markup:
    head = tag("thead", tag("tr", (tag("th", heading, scope="col") for heading in headings)))
    body = tag("tbody", (tag("tr", (tag("td", cell) for cell in row)) for row in rows))
    return tag("table", head, body, class_=class_)
