"""The clear-text encoding of ISO 10303-21, which IFC and STEP share. Entities go straight to the file."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from railbim.core.about import VERSION
from railbim.exporters.clock import timestamp


class Raw(str):
    """Encoded already: a reference, an enumeration or a typed value."""

    __slots__ = ()


Field = str | float | Sequence["Field"] | None

DERIVED = Raw("*")
_NOT_PLAIN = re.compile("([^ -~\U00010000-\U0010ffff]+)|([\U00010000-\U0010ffff]+)")


def enum(name: str) -> Raw:
    return Raw(f".{name}.")


def typed(name: str, *fields: Field) -> Raw:
    return Raw(name.upper() + encode(fields))


def encode(field: Field) -> str:
    if isinstance(field, str):
        return field if isinstance(field, Raw) else string(field)
    if field is None:
        return "$"
    if isinstance(field, bool):
        return ".T." if field else ".F."
    if isinstance(field, int):
        return str(field)
    if isinstance(field, float):
        return real(field)
    return f"({','.join(map(encode, field))})"


def real(number: float) -> str:
    digits, _, exponent = f"{number + 0.0:.15g}".partition("e")
    return f"{digits}{'' if '.' in digits else '.'}{exponent and 'E'}{exponent}"


def string(words: str) -> str:
    """Any text, in ASCII."""
    escaped = words.replace("\\", "\\\\").replace("'", "''")
    if escaped.isascii() and escaped.isprintable():
        return f"'{escaped}'"
    return f"'{_NOT_PLAIN.sub(_hexadecimal, escaped)}'"


def _hexadecimal(match: re.Match[str]) -> str:
    size, encoding = (2, "utf-16-be") if match[1] else (4, "utf-32-be")
    return f"\\X{size}\\{match[0].encode(encoding, 'replace').hex().upper()}\\X0\\"


class Entities:
    """Numbers each entity and writes it."""

    def __init__(self, file: TextIO) -> None:
        self._write = file.write
        self._count = 0
        self._shared: dict[str, Raw] = {}

    def line(self, entity: str) -> Raw:
        self._count += 1
        self._write(f"#{self._count}={entity};\n")
        return Raw(f"#{self._count}")

    @property
    def next_number(self) -> int:
        return self._count + 1

    def block(self, numbered: str, count: int) -> None:
        """So many whole lines, which the caller has numbered from `next_number`. It is for the commonest entities."""
        self._count += count
        self._write(numbered)

    def shared_line(self, entity: str) -> Raw:
        """Written once, however often it is asked for."""
        return self._shared.get(entity) or self._shared.setdefault(entity, self.line(entity))

    def add(self, name: str, *fields: Field) -> Raw:
        return self.line(typed(name, *fields))

    def shared(self, name: str, *fields: Field) -> Raw:
        return self.shared_line(typed(name, *fields))


@contextmanager
def exchange_file(path: Path, schema: str, description: str) -> Iterator[Entities]:
    program, when = f"railbim {VERSION}", timestamp().strftime("%Y-%m-%dT%H:%M:%S+00:00")
    header = (
        typed("FILE_DESCRIPTION", [description], "2;1"),
        typed("FILE_NAME", path.name, when, [""], [""], program, f"railbim - railbim - {VERSION}", ""),
        typed("FILE_SCHEMA", [schema]),
    )
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(";\n".join(["ISO-10303-21", "HEADER", *header, "ENDSEC", "DATA", ""]))
        yield Entities(file)
        file.write("ENDSEC;\nEND-ISO-10303-21;\n")
