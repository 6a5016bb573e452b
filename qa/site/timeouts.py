"""How long a server and PostgreSQL wait for each other. By default, either would wait for hours or for ever."""

import selectors
from typing import Any

from sqlalchemy import Engine, event

ANSWER_WITHIN_S = 3
# For a database whose machine is gone. The URL may give others.
_CLIENT = {
    "connect_timeout": ANSWER_WITHIN_S,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}
# For a server whose machine is gone while it holds a project's lock. A writer waits as long as on SQLite.
_SESSION = """
    SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
    SET tcp_user_timeout = '25s';
    SELECT set_config('lock_timeout', '30s', false) WHERE current_setting('lock_timeout') = '0'
"""
# A database that is tuned for speed answers a commit from memory, and a crash then loses acknowledged readings.
_DURABLE = "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"


def limit_waits(engine: Engine) -> None:
    if engine.dialect.name == "postgresql":
        event.listen(engine, "do_connect", _add_parameters)
        event.listen(engine, "connect", _set_up_session)
        engine.dialect.do_ping = _answers  # type: ignore[method-assign, assignment]


def _add_parameters(_dialect: object, _record: object, _arguments: object, parameters: dict[str, Any]) -> None:
    parameters |= _CLIENT | parameters


def _set_up_session(connection: Any, _record: object) -> None:
    connection.execute(_SESSION)
    connection.execute(_DURABLE)
    connection.commit()


def _answers(connection: Any) -> bool:
    """The pool's test of a connection, with a deadline: a hung database would otherwise take every thread."""
    from psycopg import OperationalError, pq

    wire = connection.pgconn
    try:
        wire.send_query(b"")
        with selectors.DefaultSelector() as selector:
            selector.register(wire.socket, selectors.EVENT_READ)
            while True:
                if wire.is_busy():
                    if not selector.select(ANSWER_WITHIN_S):
                        return False
                    wire.consume_input()
                elif (result := wire.get_result()) is None:
                    return True
                elif result.status != pq.ExecStatus.EMPTY_QUERY:
                    return False
    except OperationalError:
        return False
