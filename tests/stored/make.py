"""`python -m tests.stored.make NAME` stores today's demonstration, for later releases to open."""

import json
import os
import sys
import tarfile
import tempfile
from pathlib import Path

import django
from django.core.files.base import ContentFile
from django.core.management import call_command

HERE = Path(__file__).parent


def use_the_site():
    """Through the services, so that every record is one that the product wrote."""
    from accounts.models import User
    from config.demo.loading import DATA
    from funds.models import Round
    from metrics.models import Result
    from modelling.projection import projections
    from reports import building
    from reviews import decisions, publication, queries, remedial
    from reviews.live import live
    from submissions.services import documents, uploads

    actuary, first, second = (
        User.objects.get(username=n) for n in ("actuary", "reviewer", "reviewer2")
    )
    round = Round.objects.get(slug="practice-scotland")
    entry = round.entries.filter(firm=actuary.organisation, results__current=True).first()
    uploads.receive(
        actuary, round, ContentFile((DATA / round.slug / "returns.csv").read_bytes(), "r.csv")
    )
    documents.add_document(
        actuary, entry, "other", ContentFile(b"A fictional document.", "other.txt")
    )
    queries.ask(first, entry, "", "Are the assets at market value?")
    run = projections.start(first, round, None, {"scenarios": 100, "strategies": ["none"]})
    run.refresh_from_db()
    projections.use_in_report(first, run, True)
    publication.move(first, round, "close")
    for verdict in live(round, round.entries.all(), True).verdicts():
        if verdict.undecided:
            result, flag = Result.objects.get(pk=verdict.id), verdict.flag.replace("amber", "white")
            decisions.decide(first, result, "propose", flag=flag, reason="Agreed.")
            decisions.decide(second, result, "approve")
    remedial.recommend(first, entry, "Shorten the recovery period.", None)
    for action in ("release", "publish"):
        publication.move(first, round, action)
    for format in ("pdf", "csv"):
        building.build(building.file_for(round, round.editions.first(), format))


def main(name):
    from config.data_folder import use_data_folder

    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        os.environ.update(DATABASE_URL="", REDIS_URL="", SECRET_KEY="not stored")
        use_data_folder(folder / "data")
        from config.celery import app

        django.setup()
        from django.db import connection

        from calculators.records import load_shipped
        from config.backup import back_up
        from config.demo.loading import load_demonstration
        from funds.seeding import load_register
        from tests.stored.contents import contents

        app.conf.task_always_eager = True
        call_command("migrate", verbosity=0)
        load_register()
        load_shipped()
        load_demonstration()
        use_the_site()
        (folder / "contents.json").write_text(json.dumps(contents()))
        with (folder / "backup.zip").open("wb") as file:
            back_up(file)
        connection.close()
        with tarfile.open(HERE / f"{name}.tar.xz", "w:xz") as archive:
            for path in folder.iterdir():
                archive.add(path, path.name)


if __name__ == "__main__":
    main(sys.argv[1])
