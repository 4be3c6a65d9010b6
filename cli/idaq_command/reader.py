"""Asks the database for the map page: read-only, under a timeout, and keeping its warnings."""

import threading
from typing import Any

import psycopg
from psycopg import sql

from . import database


class Reader:
    """Each thread keeps its own connection, and so the graph that this has opened."""

    def __init__(self, conninfo: str, timeout_seconds: float) -> None:
        self._conninfo = conninfo
        self._timeout = f"{round(1000 * timeout_seconds)}ms"
        self._local = threading.local()

    def _keep(self, report: psycopg.errors.Diagnostic) -> None:
        self._local.messages.append(database.describe(report))

    def _connect(self) -> database.Connection:
        connection = database.connect(self._conninfo)
        connection.read_only = True
        connection.prepare_threshold = None
        connection.add_notice_handler(self._keep)
        with connection.transaction():
            database.search_only(connection, database.extension_schemas(connection))
        return connection

    def _ask(self, query: sql.Composed, parameters: dict[str, Any] | None) -> Any:
        self._local.messages = []
        if not hasattr(self._local, "connection") or self._local.connection.closed:
            self._local.connection = self._connect()
        connection: database.Connection = self._local.connection
        with connection.transaction():
            connection.execute("""SELECT set_config('statement_timeout', %s, true),
                                         set_config('client_min_messages', 'notice', true),
                                         set_config('jit', 'off', true)""", [self._timeout])
            return database.value(connection, query, parameters)

    def ask(self, query: sql.Composed,
            parameters: dict[str, Any] | None = None) -> tuple[Any, list[str]]:
        """Returns the query's one value, and the notices and warnings that it drew."""
        try:
            answer = self._ask(query, parameters)
        except psycopg.OperationalError:
            # The server may have been restarted since this connection was last used.
            if not (hasattr(self._local, "connection") and self._local.connection.closed):
                raise
            answer = self._ask(query, parameters)
        return answer, self._local.messages
