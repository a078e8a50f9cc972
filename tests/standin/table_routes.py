"""Routes about a network's tables."""

from tests.standin.routing import Answer, RefusalError, route

_RESOURCE = "networks:tables"


def _table(session, suid, name):
    tables = {f"default{kind}": table for kind, table in session.network(suid, _RESOURCE).tables.items()}
    if name not in tables:
        raise RefusalError(404, _RESOURCE, 2, f"No such table type: {name}")
    return tables[name]


@route("GET", "networks/#/tables/*/rows")
def rows(session, call, suid, name):
    return _table(session, suid, name).rows()


@route("GET", "networks/#/tables/*/columns")
def columns(session, call, suid, name):
    return [column.describe() for column in _table(session, suid, name).columns.values()]


@route("GET", "networks/#/tables/*/columns/*")
def column_values(session, call, suid, name, column_name):
    table = _table(session, suid, name)
    column = table.columns[column_name.lower()]
    # Desktop lists these in hash order, which is not the order of rows; and it skips absent lists.
    values = [column.cells.get(row) for row in reversed(table.suids)]
    return {"name": column.name, "values": [v for v in values if v is not None or not column.is_list]}


@route("POST", "networks/#/tables/*/columns")
def create_columns(session, call, suid, name):
    table = _table(session, suid, name)
    for column in call.body if isinstance(call.body, list) else [call.body]:
        flags = {flag: column.get(flag, False) for flag in ("local", "immutable")}
        table.create(column["name"], column["type"], column.get("list", False), **flags)
    return Answer(201)


@route("DELETE", "networks/#/tables/*/columns/*")
def delete_column(session, call, suid, name, column_name):
    _table(session, suid, name).delete(column_name)


@route("PUT", "networks/#/tables/*")
def update_rows(session, call, suid, name):
    table = _table(session, suid, name)
    key, data_key = call.body.get("key", "SUID"), call.body.get("dataKey", "SUID")
    if not isinstance(call.body.get("data"), list):
        raise RefusalError(500, _RESOURCE, 5, "Data array is missing.")
    if table.column(key) is None:
        raise RefusalError(404, _RESOURCE, 3, f"No such column in the table: {key}")
    by_key, keys = {}, table.column(key).cells
    for row in table.suids:
        by_key.setdefault(str(keys.get(row)), []).append(row)
    for entry in call.body["data"]:
        for row in by_key.get(str(entry[data_key]), ()) if data_key in entry else ():
            table.write(row, entry)
