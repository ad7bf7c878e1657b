"""Signing in to a real site through a stand-in OpenID Connect provider."""

import json
import re
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import jwt
import pytest
import requests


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
            claims = {"iss": here, "aud": "section13", "exp": time.time() + 60}
            token = jwt.encode(claims | self.server.person | self.server.claims, "k" * 32)
            answer = {"access_token": "t", "id_token": token}
        elif path.path == "/userinfo":
            answer = self.server.person
        else:
            answer = {
                "issuer": here,
                "jwks_uri": f"{here}/keys",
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


def test_only_an_invited_persons_verified_address_signs_in(provider, demonstration, tmp_path):
    site = demonstration.site(tmp_path / "data")
    site.environment |= {
        "OIDC_SERVER_URL": f"http://127.0.0.1:{provider.server_port}",
        "OIDC_CLIENT_ID": "section13",
        "OIDC_CLIENT_SECRET": "for the test",
        "OIDC_TRUSTED_TENANT": "OURS",
    }

    def sign_in(email, verified, tenant=None, **claims):
        """Entra ID gives a tenant, and says nothing of whether the address is verified."""
        provider.person = {"sub": f"{email}{verified}{tenant}{claims}", "email": email}
        provider.person |= {} if verified is None else {"email_verified": verified}
        provider.claims = {"tid": tenant, **claims} if tenant else {}
        browser = requests.Session()
        page = browser.get(site.url).text
        action = re.search(r'action="(/accounts/oidc/[^"]*)"', page)[1]
        return browser.post(
            site.url + action, {"csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        ).text

    def with_reviewer(code):
        done = site.run(
            "shell", "-v0", "-c", f"user = User.objects.get(username='reviewer'); {code}"
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    reviewer, turned_away = "reviewer@example.invalid", "You have no account here"
    with site:
        with_reviewer("user.set_password('a long password'); user.save()")
        assert turned_away in sign_in("stranger@example.invalid", True)
        assert turned_away in sign_in(reviewer, False)
        assert turned_away in sign_in(reviewer, None)
        assert turned_away in sign_in(reviewer, None, "theirs")
        assert turned_away in sign_in(reviewer, False, "ours")
        assert turned_away in sign_in(reviewer, None, "ours", idp="a guest's own tenant")
        assert "Review queue" in sign_in(reviewer, None, "ours", idp="another", xms_edov=True)
        assert "Review queue" in sign_in(reviewer, None, "ours")
        assert "Review queue" in sign_in(reviewer, True)
        assert with_reviewer("print(user.check_password('a long password'))") == "True"
