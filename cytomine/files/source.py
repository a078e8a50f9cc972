"""A file as the user named it, and the choice among its parts: `session.cys#Network`, `book.xlsx#Sheet2`."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cytomine.errors import InputError, counted, listing
from cytomine.regexes import lazy_regex

if TYPE_CHECKING:
    from cytomine.network import Network

FilePath = str | os.PathLike[str]

_MOST_MARKS = 8
_MOST_PARTS_NAMED = 12
_LONGEST_NAME = 1000
_SAFE_IN_A_SHELL = lazy_regex(r"[\w.#+-]+")


class Part(NamedTuple):
    """One of several things in a file: a network, an organism, a sheet, a gene set."""

    name: str
    about: str = ""
    """What tells it from the others, such as its size."""
    other_names: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.name} ({self.about})" if self.about else self.name


@dataclass
class Source:
    path: Path
    unclaimed: str = ""
    """What followed the path's `#`, less what has been chosen. Choices nest: `all.zip#links.txt#9606`."""
    chosen: list[str] = field(default_factory=list)
    networks: tuple[str, ...] = ()
    """The distinct names of parts that were read together, and that could each be a network of its own."""
    minor: tuple[str, ...] = ()
    """Those of `networks` that are too small to be compared with the others."""
    warnings: list[str] = field(default_factory=list)
    _paused: tuple[Source, Callable[[Source], Network]] | None = None

    @classmethod
    def named(cls, given: FilePath) -> Source:
        """A file whose own name holds a `#` wins."""
        # os.path, unlike pathlib, never raises for text that cannot be a path.
        whole = os.path.expanduser(given)  # noqa: PTH111
        pieces = [] if os.path.lexists(whole) else whole.split("#", _MOST_MARKS)
        for count in range(len(pieces) - 1, 0, -1):
            if os.path.lexists(path := "#".join(pieces[:count])) and not os.path.isdir(path):  # noqa: PTH112
                return cls(Path(path), "#".join(pieces[count:]).strip())
        return cls(Path(whole))

    @property
    def title(self) -> str:
        return "#".join([self.path.name, *self.chosen])

    def choose(self, parts: Sequence[Part], plural: str, otherwise: str | None) -> int | None:
        """The index of the part that the user named, by a name or by its number from 1.

        If none was named the user is told of the choice, and of what happens `otherwise`, such as "All were
        read as one network"; without `otherwise` that is an error. A single part needs no choice.
        """
        if (index := self.claim(parts)) is not None:
            return index
        if len(parts) < 2:
            return 0 if parts else None
        held = f"holds {len(parts):,} {plural}: {listing(parts, _MOST_PARTS_NAMED)}."
        how = f"add # and its name or number to the path, as in {self._example(parts[0])}"
        if self.unclaimed:
            from difflib import get_close_matches

            alike = get_close_matches(self.unclaimed, [part.name for part in parts])
            remedy = f"Did you mean: {listing(alike)}?" if alike else f"To choose one, {how}."
            raise InputError(f"{self.path} has nothing called {self.unclaimed!r}. It {held} {remedy}")
        if otherwise is None:
            raise InputError(f"{self.path} {held} Choose one: {how}.")
        self.warnings.append(f"{self.title} {held} {otherwise}. To choose one, {how}.")
        return None

    def claim(self, parts: Sequence[Part]) -> int | None:
        """As `choose`, but silent if the user named none of them."""
        pieces = self.unclaimed.split("#", _MOST_MARKS) if self.unclaimed else []
        for count in range(len(pieces), 0, -1):  # A part's own name may hold a `#`.
            wanted = "#".join(pieces[:count]).strip()
            if len(found := _find(wanted, parts)) > 1:
                alike = listing([f"#{index + 1} {parts[index]}" for index in found], _MOST_PARTS_NAMED)
                how = "Choose one by its number."
                raise InputError(f"{self.path} has several parts called {wanted!r}: {alike}. {how}")
            if found:
                self.unclaimed = "#".join(pieces[count:])
                self.chosen.append(parts[found[0]].name)
                return found[0]
        return None

    def resume_with(self, last_step: Callable[[Source], Network]) -> None:
        """To be called before a choice among networks, with the step of the reader that makes it."""
        self._paused = replace(self, chosen=[*self.chosen], warnings=[*self.warnings]), last_step

    def read_apart(self) -> list[Network]:
        """Each of `networks` alone, from what has been read. The first has the whole file's warnings."""
        assert self._paused
        before, last_step = self._paused
        warnings, networks = before.warnings, []
        if self.minor:
            warnings.append(
                f"{self.title} has {counted(len(self.minor), 'part')} too small to compare with the others, "
                f"which were left out: {listing(self.minor)}. To include one, name each part as FILE#PART."
            )
        for name in (name for name in self.networks if name not in self.minor):
            wanted = f"{before.unclaimed}#{name}" if before.unclaimed else name
            part = Source(self.path, wanted, [*before.chosen], warnings=warnings)
            networks.append(part.label(last_step(part)))
            warnings = []
        return networks

    def label(self, network: Network) -> Network:
        return replace(network, title=self.title, parts=self.networks, warnings=tuple(self.warnings))

    def _example(self, part: Part) -> str:
        path = f"{self.title}#{part.name}"
        return path if _SAFE_IN_A_SHELL.fullmatch(path) else f'"{path}"'


@contextmanager
def reading(given: FilePath) -> Iterator[Source]:
    """Running out of memory meanwhile is an InputError, and so is a choice that nothing has claimed."""
    source = Source.named(given)
    try:
        yield source
    except MemoryError:
        raise InputError(
            f"{source.path} does not fit in this machine's memory. Filter it down first."
        ) from None
    if source.unclaimed:
        raise InputError(
            f"{source.title} has nothing called {source.unclaimed!r} to choose. Remove that from the path."
        )


def is_file(text: str) -> bool:
    """Whether this names a file or pipe, or a part of one."""
    path = Source.named(text).path
    return bool(text) and os.path.exists(path) and not os.path.isdir(path)  # noqa: PTH110, PTH112


def _find(wanted: str, parts: Sequence[Part]) -> list[int]:
    """Those that fit best: by name, by any of their names, loosely, or by number."""
    if found := [index for index, part in enumerate(parts) if part.name == wanted]:
        return found
    for spelling in (str, _loosely):
        spellings = (map(spelling, (part.name, *part.other_names)) for part in parts)
        if found := [index for index, names in enumerate(spellings) if spelling(wanted) in names]:
            return found
    is_number = wanted.isascii() and wanted.isdigit() and len(wanted) < 9
    return [int(wanted) - 1] if is_number and 0 < int(wanted) <= len(parts) else []


def _loosely(name: str) -> str:
    """macOS keeps accents apart from their letters, and a sheet's name may end in a space."""
    return " ".join(unicodedata.normalize("NFC", name[:_LONGEST_NAME]).casefold().split())
