"""Tells what an import made from what a user added, so that --replace drops only the first.

An import marks its relations with a comment, and lists their parts in its table `import`.
"""

import psycopg
from psycopg import sql

from . import Failure
from .database import Connection, statement, value

MARK = "Made by idaq import."
RELATIONS = {"network": "MATERIALIZED VIEW", "edges": "TABLE", "turns": "TABLE",
             "weightings": "TABLE", "scenery": "TABLE", "import": "TABLE"}


def imported_schemas(connection: Connection) -> list[str]:
    return [name for name, in connection.execute(
        """SELECT nspname::text FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = relnamespace
           WHERE relname = 'import' AND obj_description(c.oid, 'pg_class') = %s ORDER BY 1""",
        [MARK])]


def _parts(connection: Connection, schema: str) -> list[str]:
    return [part for part, in connection.execute(
        statement("parts"), {"schema": schema, "names": list(RELATIONS), "mark": MARK})]


def mark(connection: Connection, schema: str) -> None:
    for name, kind in RELATIONS.items():
        connection.execute(sql.SQL("COMMENT ON {} {} IS {}").format(
            sql.SQL(kind), sql.Identifier(schema, name), MARK))
    connection.execute(sql.SQL("UPDATE {} SET parts = {}").format(
        sql.Identifier(schema, "import"), _parts(connection, schema)))


def _drop_import(connection: Connection, schema: str) -> None:
    made = value(connection, sql.SQL("SELECT parts FROM {}").format(
        sql.Identifier(schema, "import"))) or []
    if added := [part for part in _parts(connection, schema) if part not in made]:
        raise Failure(f'--replace would drop what idaq import did not make in schema "{schema}": '
                      f"{', '.join(added)}. Drop that yourself, or choose another --schema")
    try:
        for name, kind in RELATIONS.items():
            connection.execute(sql.SQL("DROP {} IF EXISTS {}").format(
                sql.SQL(kind), sql.Identifier(schema, name)))
    except psycopg.errors.DependentObjectsStillExist as error:
        raise Failure(f"--replace would drop what idaq import did not make: "
                      f"{error.diag.message_detail}. Drop that yourself, or choose another --schema"
                      ) from error


def make_room(connection: Connection, schema: str, replace: bool) -> None:
    """Creates the schema, or empties it of an earlier import."""
    if not value(connection, "SELECT true FROM pg_namespace WHERE nspname = %s", [schema]):
        connection.execute(sql.SQL("CREATE SCHEMA {}").format(sql.Identifier(schema)))
    elif schema not in imported_schemas(connection):
        raise Failure(f'schema "{schema}" exists, and idaq import did not make it; '
                      "choose another --schema")
    elif not replace:
        raise Failure(f'schema "{schema}" holds an earlier import; '
                      "add --replace, or choose another --schema")
    else:
        _drop_import(connection, schema)
