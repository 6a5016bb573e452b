"""The database goes away under a server that keeps running."""

from tests.faults.clients import CUT_OFF, KIND
from tests.faults.crew import AIMS, EVERYONE, IMPORTERS, TYPISTS, WRITERS
from tests.faults.processes import Trap, has_entry, wait_until
from tests.support.site import ECC, on_sqlite

CRASHES = (
    (TYPISTS, "reading", "after"),
    (WRITERS, "sync", "before"),
    (IMPORTERS, "import", "before"),
    (IMPORTERS, "commit", "before"),
    (IMPORTERS, "commit", "after"),
    (("signers",), "sign", "before"),
    (("signers",), "prepare", "after"),
)


def test_postgresql_crashes_and_comes_back(cluster, cluster_crew):
    crew = cluster_crew
    for on_duty, kind, moment in CRASHES:
        crew.on_duty, seen = on_duty, len(crew.replies)
        held = crew.catch(kind, moment)
        crew.hold()
        cluster.stop()
        crew.server.release()
        crew.wait_for_replies()
        if moment == "before":
            assert (AIMS[kind][0], kind, 503) in [each[:3] for each in crew.replies[seen:]]
        assert crew.get("/healthz")[0] == 503
        cluster.start()
        assert has_entry(crew.site.database, held) == (moment == "after")
        crew.check()

    crew.finish_jobs()
    crew.hold()
    cluster.stop()
    for status, said in crew.refusals(EVERYONE):
        assert status == 503 and "The database does not answer. Nothing was saved." in said
    cluster.start()
    crew.finish_jobs()
    assert crew.get("/healthz")[0] == 200

    cluster.stop()  # a restart that no request sees costs none, though the server's connections are all dead
    cluster.start()
    seen = len(crew.replies)
    crew.check_at_the_end()
    assert max(status for _, _, status, _ in crew.replies[seen:]) < 500
    assert CUT_OFF not in [status for _, _, status, _ in crew.replies]


@on_sqlite
def test_another_process_dies_with_sqlites_lock(crew, tmp_path):
    """SQLite has no process to restart. The nearest fault is a command that hangs in its commit and is killed."""
    importer, file = crew.clients["importer"], tmp_path / "lab.csv"
    delivery, content = importer.new_file(file.name)
    file.write_bytes(content)
    order = ("--user", importer.name, "--kind", KIND, "--by", "member", "--set", f"places={ECC['places']}")
    importing = ("import", crew.site.project.code, file, *order)
    hung = crew.command(*importing, trap=Trap("readings.upload", importer.user.id, "before"))
    hung.start()
    held = wait_until(hung.sprung, "the import's commit")

    crew.server.change(lock_wait_ms=20)
    for status, said in crew.refusals(EVERYONE):
        assert status == 503 and "locked by other work. Nothing was saved." in said
    assert crew.get("/api/v1/inspections/1")[0] == 200
    hung.kill()
    assert not has_entry(crew.site.database, held)
    crew.check()

    crew.server.change(lock_wait_ms=30_000)
    crew.on_duty = TYPISTS
    crew.resume()
    for _ in range(2):
        status, printed = crew.command(*importing).run()
        assert status == 0, printed
    delivery.is_acknowledged = True
    crew.check_at_the_end()
