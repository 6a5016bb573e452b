from contextlib import closing

import pytest

from qa.site.installation import open_database
from tests.faults.crew import Crew
from tests.support.postgres import Cluster, own_folder

# With these, a commit that the product does not insist on stays in memory, and a crash loses it.
_HASTY = ("synchronous_commit=off", "wal_writer_delay=10s", "fsync=off", "autovacuum=off")


@pytest.fixture
def crew(database, database_url, tmp_path):
    with Crew(database, database_url, tmp_path) as working:
        yield working


@pytest.fixture
def cluster():
    """Of the test's own, so that it may be stopped."""
    with own_folder() as folder, Cluster(folder, *_HASTY) as running:
        yield running


@pytest.fixture
def cluster_crew(cluster, tmp_path):
    url = f"{cluster.url}/postgres"
    with closing(open_database(url)) as database, Crew(database, url, tmp_path) as working:
        yield working
