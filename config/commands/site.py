"""`demo` and `serve`: set the site up, then run its web server and worker together."""

import argparse
import os
import socket

from config.commands.output import CommandRefused, Commands
from config.commands.records import add_data_option
from config.commands.supervisor import supervise
from config.data_folder import use_data_folder

LOOPBACK = "127.0.0.1"


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


def add_commands(commands: Commands) -> None:
    demo = commands.add_parser("demo", help="run the demonstration on this machine")
    serve = commands.add_parser("serve", help="run the site for real use")
    for parser in (demo, serve):
        add_data_option(parser)
        parser.add_argument("--port", metavar="N", type=_port, default=8000)
    serve.add_argument("--host", metavar="H", default=LOOPBACK)
    demo.set_defaults(run=run_site, host=LOOPBACK, demo=True)
    serve.set_defaults(run=run_site, demo=False)


def _check_port(host: str, port: int) -> None:
    # granian shares a port with any other granian, so it would not notice a second site.
    try:
        socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ).close()
    except OSError as error:
        raise CommandRefused(
            f"cannot listen on {host}, port {port} ({error}): try another --port."
        ) from error


def _set_up(demo: bool) -> None:
    import django
    from django.core.management import call_command
    from django.db import OperationalError, connections

    from config.celery import app

    django.setup()
    from accounts.models import Demonstration, User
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
    if demo and not is_demo:
        print("Loading the demonstration...", flush=True)
        load_demonstration()
    if not User.objects.exists():
        print("No one can sign in yet. Run `section13 createsuperuser`, with the same --data.")
    connections.close_all()
    # The embedded broker makes its tables on first use, and two processes must not race to.
    with app.connection_for_write() as broker:
        try:
            broker.ensure_connection(max_retries=1)
            app.amqp.queues["celery"](broker.default_channel).declare()
        except Exception as error:
            raise CommandRefused(f"the broker cannot be reached: {error}") from error


def run_site(options: argparse.Namespace) -> int:
    _check_port(options.host, options.port)
    try:
        folder = use_data_folder(options.data)
    except OSError as error:
        raise CommandRefused(f"the data folder cannot be used: {error}") from error
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(options.host, options.host)
    name = f"[{host}]" if ":" in host else host
    address = f"http://{name}:{options.port}"
    os.environ["SECTION13_DEMO"] = str(options.demo)
    os.environ.setdefault("SITE_URL", address)
    os.environ.setdefault("ALLOWED_HOSTS", f"{name},localhost")
    _set_up(options.demo)
    web = [
        *("granian", "--interface", "wsgi", "--host", options.host, "--port", str(options.port)),
        *("--blocking-threads", "8", "--log-level", "error", "--workers-kill-timeout", "3"),
        "config.wsgi:application",
    ]
    celery = ("celery", "--quiet", "--app", "config.celery")
    worker = [
        *celery,
        "worker",
        "--pool",
        "threads",
        "--concurrency",
        "4",
        "--loglevel",
        "warning",
        "--without-mingle",
        "--without-gossip",
        "--without-heartbeat",
    ]
    scheduler = [*celery, "beat", "--loglevel", "warning", "--scheduler", "celery.beat:Scheduler"]
    banner = f"Section 13 is running at {address}/\nIts data is in {folder}. Ctrl-C stops it."
    return supervise([web, worker, scheduler], (host, options.port), banner)
