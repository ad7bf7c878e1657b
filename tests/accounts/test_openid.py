"""Signing in to a real site through a stand-in OpenID Connect provider."""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
import requests

from tests.site import Site


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        here = f"http://127.0.0.1:{self.server.server_port}"
        path = urlsplit(self.path)
        if path.path == "/authorize":
            asked = {name: value for name, (value,) in parse_qs(path.query).items()}
            self.send_response(302)
            self.send_header("Location", f"{asked['redirect_uri']}?code=c&state={asked['state']}")
            return self.end_headers()
        if path.path == "/token":
            answer = {"access_token": "t"}
        elif path.path == "/userinfo":
            answer = self.server.person
        else:
            answer = {
                "issuer": here,
                "authorization_endpoint": f"{here}/authorize",
                "token_endpoint": f"{here}/token",
                "userinfo_endpoint": f"{here}/userinfo",
            }
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())
        return None

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.do_GET()


@pytest.fixture
def provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_only_an_invited_persons_verified_address_signs_in(provider, tmp_path):
    site = Site(tmp_path / "data")
    site.environment |= {
        "OIDC_SERVER_URL": f"http://127.0.0.1:{provider.server_port}",
        "OIDC_CLIENT_ID": "section13",
        "OIDC_CLIENT_SECRET": "for the test",
    }

    def sign_in(email, verified):
        provider.person = {"sub": f"{email}{verified}", "email": email, "email_verified": verified}
        browser = requests.Session()
        page = browser.get(site.url).text
        action = re.search(r'action="(/accounts/oidc/[^"]*)"', page)[1]
        return browser.post(
            site.url + action, {"csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        ).text

    with site:
        assert "You have no account here" in sign_in("stranger@example.invalid", True)
        assert "You have no account here" in sign_in("reviewer@example.invalid", False)
        assert "This round&#x27;s funds" in sign_in("reviewer@example.invalid", True)
