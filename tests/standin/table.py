"""Cytoscape's tables: typed columns whose names ignore case."""

import math
from dataclasses import dataclass, field


def _as_text(value):
    if isinstance(value, bool):
        return str(value).lower()
    return "" if isinstance(value, list | dict) else str(value)


def _as_double(value):
    try:
        number = float(value)
    except (TypeError, ValueError):
        return 0.0
    # Kept as Jackson writes them.
    return number if math.isfinite(number) else str(number).replace("inf", "Infinity").replace("nan", "NaN")


def _as_integer(value):
    try:
        return int(value)
    except (TypeError, ValueError):
        return 0


# Jackson never refuses a cell of the wrong type: it makes it 0, false or text.
COERCIONS = {
    "String": _as_text,
    "Boolean": lambda value: value == "true" if isinstance(value, str) else value is True or value == 1,
    "Integer": _as_integer,
    "Long": _as_integer,
    "Double": _as_double,
}


def guess_type(value):
    """The type, and whether it is a list, of a column that is made by writing `value` to it."""
    if isinstance(value, list):
        return (guess_type(value[0])[0] if value else "String"), True
    if isinstance(value, bool):
        return "Boolean", False
    return ("Double" if isinstance(value, int | float) else "String"), False


@dataclass
class Column:
    name: str
    type: str
    is_list: bool = False
    immutable: bool = False
    shared: bool = False
    """A shared column is one object in every table of the collection."""
    cells: dict = field(default_factory=dict)

    def set(self, suid, value):
        coerce = COERCIONS[self.type]
        if value is None:
            self.cells.pop(suid, None)
        else:
            self.cells[suid] = [coerce(item) for item in value] if self.is_list else coerce(value)

    def describe(self):
        kind = {"type": "List", "listType": self.type} if self.is_list else {"type": self.type}
        return {"name": self.name, **kind, "immutable": self.immutable, "primaryKey": self.name == "SUID"}


class Table:
    def __init__(self, siblings, built_in):
        """`siblings` lists the tables of this kind in the collection, and gains this one."""
        self.siblings = siblings
        self.suids = {}
        self.columns = {"suid": Column("SUID", "Long", immutable=True)}
        if siblings:
            self.columns |= {key: column for key, column in siblings[0].columns.items() if column.shared}
        for name in built_in:
            kind = "Boolean" if name == "selected" else "String"
            self.columns.setdefault(
                name, Column(name, kind, immutable=True, shared=name.startswith("shared"))
            )
        siblings.append(self)

    def column(self, name):
        return self.columns.get(name.lower())

    def add_rows(self, suids):
        self.suids |= dict.fromkeys(suids)
        self.columns["suid"].cells.update(zip(suids, suids, strict=True))
        self.columns["selected"].cells.update(dict.fromkeys(suids, False))

    def create(self, name, kind, is_list=False, *, local=False, immutable=False):
        tables = [self] if local else self.siblings
        if any(table.column(name) for table in tables):
            raise ValueError(f"Column already exists: {name}")
        if kind not in COERCIONS:
            raise ValueError(f"unknown column type {kind}")
        column = Column(name, kind, is_list, immutable, shared=not local)
        for table in tables:
            table.columns[name.lower()] = column
        return column

    def delete(self, name):
        column = self.column(name)
        if column is None:
            return
        if column.immutable:
            raise ValueError(f'cannot delete immutable column "{name}".')
        for table in self.siblings if column.shared else [self]:
            del table.columns[name.lower()]

    def write(self, suid, row, *, local=False):
        for name, value in row.items():
            column = self.columns.get(name.lower()) or self.create(name, *guess_type(value), local=local)
            if column.name != "SUID":
                column.set(suid, value)

    def rows(self, spell=str, start=None):
        """Every row without its empty cells, added to `start` if that is given."""
        rows = start or {suid: {} for suid in self.suids}
        for column in self.columns.values():
            name = spell(column.name)
            for suid, value in column.cells.items():
                if suid in rows:
                    rows[suid][name] = value
        return list(rows.values())

    def matching(self, name, value):
        column = self.columns[name.lower()]
        wanted = COERCIONS[column.type](value)
        return [suid for suid in self.suids if column.cells.get(suid) == wanted]
