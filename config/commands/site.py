"""Running the site: all together with `demo` or `serve`, or one part to a container."""

import argparse
import os
import socket
import sys
from pathlib import Path

from config.commands.output import CommandRefused, Commands
from config.commands.records import add_data_option
from config.commands.supervisor import supervise
from config.data_folder import remember_address, use_data_folder

LOOPBACK = "127.0.0.1"


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


def add_commands(commands: Commands) -> None:
    helps = {
        "demo": "run the demonstration on this machine",
        "serve": "run the site for real use",
        "setup": "only create or migrate the database, and invite the first administrator",
        "web": "only serve the pages and the API",
        "worker": "only run a worker for uploads, flags, reports and email",
        "runner": "only run a worker for long calculations",
        "scheduler": "only run the scheduler",
    }
    for name, words in helps.items():
        parser = commands.add_parser(name, help=words)
        add_data_option(parser)
        run = {"demo": run_site, "serve": run_site, "setup": set_up}.get(name, run_part)
        parser.set_defaults(run=run, part=name, host=LOOPBACK, port=8000, demo=name == "demo")
        if name in ("demo", "serve", "web"):
            parser.add_argument(
                "--port", metavar="N", type=_port, default=8000, help="the port (default: 8000)"
            )
        if name in ("serve", "web"):
            parser.add_argument(
                "--host",
                metavar="H",
                default=LOOPBACK,
                help=f"the address to listen on (default: {LOOPBACK})",
            )


def _check_port(host: str, port: int) -> None:
    # granian shares a port with any other granian, so it would not notice a second site.
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise CommandRefused(
            f"cannot listen on {host}, port {port} ({error}): try another --port."
        ) from error


def _set_up(demo: bool) -> None:
    import django
    from django.core.management import call_command
    from django.db import OperationalError, connections

    import config.celery  # noqa: F401

    django.setup()
    from accounts.models import Demonstration, User
    from accounts.people import first_administrator
    from calculators.records import load_shipped
    from config.demo.loading import load_demonstration
    from funds.models import Round
    from funds.seeding import load_register

    try:
        call_command("migrate", verbosity=0)
    except OperationalError as error:
        raise CommandRefused(f"the database cannot be opened: {error}") from error
    is_demo = Demonstration.objects.exists()
    if is_demo and not demo:
        raise CommandRefused(
            "this database holds the demonstration: give --data a new folder for real use."
        )
    if demo and not is_demo and (User.objects.exists() or Round.objects.exists()):
        raise CommandRefused(
            "this database holds real data: give --data a new folder for the demonstration."
        )
    load_register()
    load_shipped()
    if demo and not is_demo:
        print("Loading the demonstration...", flush=True)
        load_demonstration()
    link = first_administrator()
    if link:
        print(f"The first administrator, admin, chooses a password at:\n{link}", flush=True)
    connections.close_all()
    _declare_queues()


def _declare_queues() -> None:
    """The embedded broker makes its tables on first use, and two processes must not race to."""
    from config.celery import app

    with app.connection_for_write() as broker:
        try:
            broker.ensure_connection(max_retries=1)
            for queue in ("celery", "runs"):
                app.amqp.queues[queue](broker.default_channel).declare()
        except Exception as error:
            raise CommandRefused(f"the broker cannot be reached: {error}") from error


def _use_folder(options: argparse.Namespace) -> Path:
    os.environ["SECTION13_DEMO"] = str(options.demo)
    try:
        return use_data_folder(options.data)
    except OSError as error:
        raise CommandRefused(f"the data folder cannot be used: {error}") from error


def _parts(options: argparse.Namespace) -> dict[str, list[str]]:
    """Each process of the site, as the module to run and its arguments."""
    web = ["granian", "--interface", "wsgi", "--host", options.host, "--port", str(options.port)]
    web += ["--workers", os.environ.get("WEB_PROCESSES") or "2", "--blocking-threads", "8"]
    web += ["--respawn-failed-workers", "--log-level", "error", "--workers-kill-timeout", "3"]
    celery = ["celery", "--quiet", "--app", "config.celery"]
    worker = [*celery, "worker", "--loglevel", "warning"]
    worker += ["--without-mingle", "--without-gossip", "--without-heartbeat"]
    beat = [*celery, "beat", "--loglevel", "warning"]
    return {
        "web": [*web, "config.wsgi:application"],
        "worker": [*worker, "--pool", "threads", "--queues", "celery", "--concurrency", "4"],
        "runner": [*worker, "--pool", "solo", "--queues", "runs"],
        "scheduler": [*beat, "--scheduler", "celery.beat:Scheduler"],
    }


def set_up(options: argparse.Namespace) -> int:
    _use_folder(options)
    _set_up(demo=False)
    return 0


def run_part(options: argparse.Namespace) -> int:
    _use_folder(options)
    # Settings that would stop it are refused here, in one line.
    import config.settings  # noqa: F401

    os.execv(sys.executable, [sys.executable, "-P", "-m", *_parts(options)[options.part]])


def run_site(options: argparse.Namespace) -> int:
    _check_port(options.host, options.port)
    folder = _use_folder(options)
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(options.host, options.host)
    name = f"[{host}]" if ":" in host else host
    address = f"http://{name}:{options.port}"
    remember_address(address)
    os.environ.setdefault("SITE_URL", address)
    os.environ.setdefault("ALLOWED_HOSTS", name)
    _set_up(options.demo)
    banner = f"Section 13 is running at {address}/\nIts data is in {folder}. Ctrl-C stops it."
    if not options.demo and not os.environ["SITE_URL"].startswith("https://"):
        banner += "\nThis is not production: before real use, set SITE_URL to an https address."
    return supervise(_parts(options), (host, options.port), banner)
