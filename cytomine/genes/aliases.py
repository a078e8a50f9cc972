"""What an alias table says, before it is matched to any network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple


class Standing(IntEnum):
    """How firmly a name belongs to its gene. The firmest use of a name hides the others."""

    SYMBOL = 0
    IDENTIFIER = 1
    REFERENCE = 2
    """STRING's many other identifiers, by which no network names its nodes."""
    SYNONYM = 3


class AliasColumn(NamedTuple):
    """Names of one kind, each with the number of the record that it names."""

    title: str
    standing: Standing
    names: list[str]
    records: list[int]


@dataclass(frozen=True, eq=False)
class AliasTable:
    """A record is a row, or one of STRING's proteins."""

    title: str
    columns: Sequence[AliasColumn]
    declares_symbols: bool
    """Whether the header says which column holds the symbols."""
    warnings: tuple[str, ...] = ()

    def find(self, name: str, *, ignore_case: bool) -> tuple[Standing, list[int]] | None:
        for standing, index in self._indexes.items():
            if records := index.in_any_case(name) if ignore_case else index.records(name):
                return standing, records
        return None

    @cached_property
    def _indexes(self) -> dict[Standing, _Index]:
        present = sorted({column.standing for column in self.columns})
        return {one: _Index([c for c in self.columns if c.standing is one]) for one in present}


class _Index:
    """Lean, as STRING has millions of aliases: most name one record, and most are in upper case."""

    def __init__(self, columns: Sequence[AliasColumn]) -> None:
        self._first: dict[str, int] = {}
        self._others: dict[str, list[int]] = {}
        for column in columns:
            for name, record in zip(column.names, column.records, strict=True):
                if self._first.setdefault(name, record) != record:
                    self._others.setdefault(name, []).append(record)

    def records(self, name: str) -> list[int]:
        return [self._first[name], *self._others.get(name, ())] if name in self._first else []

    def in_any_case(self, name: str) -> list[int]:
        spellings = (name.upper(), *self._mixed.get(name.upper(), ()))
        return [record for spelling in spellings for record in self.records(spelling)]

    @cached_property
    def _mixed(self) -> dict[str, tuple[str, ...]]:
        mixed: dict[str, tuple[str, ...]] = {}
        for name in self._first:
            if (upper := name.upper()) != name:
                mixed[upper] = (*mixed.get(upper, ()), name)
        return mixed
