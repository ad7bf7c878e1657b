import sqlite3
from contextlib import closing

from tests.faults.test_services import ends_right, slow_file, versions
from tests.servers import listening, wait_for
from tests.site import Site
from tests.stack import Script


def test_a_killed_embedded_site_finishes_what_it_had_accepted(tmp_path):
    site = Site(tmp_path / "data", {"DATABASE_URL": "", "REDIS_URL": ""}).start()
    actuary = Script(site.url, site.run("token", "actuary").stdout.strip())
    count, upload = versions(actuary), actuary.send(slow_file(4001))
    with closing(sqlite3.connect(site.folder / "db.sqlite3")) as database:
        wait_for(
            lambda: database.execute("SELECT 1 FROM submissions_upload WHERE attempts").fetchone()
        )
        site.process.kill()
        wait_for(lambda: not listening(site.port))
        assert database.execute("SELECT state FROM submissions_upload").fetchall() == [
            ("checking",)
        ]
    with site:
        ends_right(actuary, upload, 4001, count + 1)
