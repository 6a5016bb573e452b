"""The yardstick for readings: a Flask route that makes one durable SQLite insert, on the server that SiteQA uses.

Run as `python -m benchmarks.bare_route FILE`. It prints its address, as `siteqa serve` does.
"""

import json
import sqlite3
import sys
import threading

from cheroot.wsgi import Server
from flask import Flask, request


def bare_app(path: str) -> Flask:
    app = Flask(__name__)
    connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("CREATE TABLE readings (id TEXT PRIMARY KEY, content TEXT)")
    # One open connection and a lock are quicker than a connection each, which would sleep while they wait.
    turn = threading.Lock()

    @app.put("/api/v1/inspections/<int:inspection_id>/readings/<reading_id>")
    def put(inspection_id: int, reading_id: str) -> tuple[dict[str, str], int]:
        content = json.dumps(request.get_json())
        with turn:
            connection.execute("INSERT INTO readings VALUES (?, ?)", (reading_id, content))
        return {"id": reading_id}, 201

    return app


if __name__ == "__main__":
    server = Server(("127.0.0.1", 0), bare_app(sys.argv[1]), numthreads=16, request_queue_size=128, timeout=60)
    server.prepare()
    print(f"The bare route is at http://127.0.0.1:{server.bind_addr[1]}", flush=True)
    server.serve()
