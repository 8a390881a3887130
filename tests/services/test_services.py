import json
import os
import ssl
import threading
from pathlib import Path

import pytest
import trustme
from servers import TOO_MANY, Crossref, record

import texdeposit
from texdeposit.services.connection import UnavailableError
from texdeposit.services.http import Http, Patience
from texdeposit.services.limits import Limits

TITLE = "Ideal theory in rings of five elements"
ENTRY = f"@article{{k, author={{Emmy Noether}}, title={{{TITLE}}}, year=1921}}\n"
TOKEN = "s3cret-t0ken"
HASTY = Patience(1, 0.3, 3, 0.01)


def many(count):
    return "".join(ENTRY.replace("{k,", f"{{k{number},").replace("five", str(number)) for number in range(count))


def add(journal, text=ENTRY, **options):
    result = texdeposit.add_identifiers(journal.write("refs.bib", text), **options)
    return result.data.decode(), "\n".join(map(str, result.diagnostics))


def ask(http=None):
    return (http or Http("TEXDEPOSIT_CROSSREF_URL", "", "", HASTY)).get("/works/x", {}, Limits(1000, 9))


def cached():
    return list(Path(os.environ["TEXDEPOSIT_CACHE"]).rglob("*.json"))


def test_requests_name_the_tool_and_join_the_polite_pool(journal, crossref):
    add(journal)
    [request] = crossref.requests
    assert request.headers["user-agent"] == f"texdeposit/{texdeposit.__version__} (mailto:production@example.org)"
    assert request.query["mailto"] == "production@example.org"


@pytest.mark.parametrize(("per_second", "at_once"), [(3, 3), (20, 1)])
def test_the_announced_limits_are_kept(journal, crossref, per_second, at_once):
    crossref.per_second, crossref.at_once, crossref.latency = per_second, at_once, 0.1
    add(journal, many(8))
    assert (len(crossref.requests), crossref.refused) == (8, 0)


def test_the_public_limits_are_kept_where_none_is_announced(journal, crossref):
    (journal / "texdeposit.toml").unlink()
    crossref.per_second, crossref.at_once, crossref.announces_limits = 1, 1, False
    add(journal, many(3))
    assert (len(crossref.requests), crossref.refused) == (3, 0)


def test_the_services_are_asked_side_by_side(journal, crossref, mathscinet, zbmath):
    all_three = threading.Barrier(3, timeout=30)
    crossref.on_request = mathscinet.on_request = zbmath.on_request = lambda _: all_three.wait()
    assert add(journal, kinds=["doi", "mr", "zbl"]) == (ENTRY, "")
    assert not all_three.broken


def test_a_passing_fault_is_retried(crossref):
    crossref.script = [TOO_MANY, (503, "<html>Later</html>")]
    assert ask().status == 404


def test_retry_after_is_obeyed(crossref):
    crossref.script = [(*TOO_MANY, {"retry-after": "1"})]
    ask(Http("TEXDEPOSIT_CROSSREF_URL", "", "", Patience(first_pause=0.01)))
    assert crossref.requests[1].time - crossref.requests[0].time >= 1


def test_retries_are_bounded_and_a_service_that_is_down_is_left_alone(crossref):
    crossref.always, http = (500, ""), Http("TEXDEPOSIT_CROSSREF_URL", "", "", HASTY)
    for _ in range(10):
        with pytest.raises(UnavailableError, match="status 500"):
            ask(http)
    assert len(crossref.requests) == 9


def test_a_silent_service_times_out(crossref):
    over = threading.Event()
    crossref.on_request = lambda _: over.wait()
    with pytest.raises(UnavailableError, match="in time"):
        ask()
    over.set()


def test_certificates_are_checked(monkeypatch, tmp_path):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    server = Crossref(context)
    monkeypatch.setenv("TEXDEPOSIT_CROSSREF_URL", server.url)
    with pytest.raises(UnavailableError, match="certificate"):
        ask()
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "authority.pem"))
    assert ask().status == 404
    server.close()


def test_plain_http_is_only_for_this_machine(monkeypatch):
    monkeypatch.setenv("TEXDEPOSIT_CROSSREF_URL", "http://service.invalid")
    with pytest.raises(UnavailableError, match="must start with https"):
        Http("TEXDEPOSIT_CROSSREF_URL", "", "", HASTY).get("/", {}, Limits(1, 1))


@pytest.mark.parametrize(
    "reply", [(403, "Forbidden"), (200, "<html>Just a moment…</html>"), (404, "<html>?</html>"), (200, "[]"), (302, "")]
)
@pytest.mark.parametrize(("service", "command"), [("crossref", "doi"), ("mathscinet", "mr"), ("zbmath", "zbl")])
def test_an_unknown_page_is_no_miss(journal, request, service, command, reply):
    request.getfixturevalue(service).always = reply
    journal.write("refs.bib", ENTRY)
    done = journal.run(f"bib{command}add", "-o", "-", "refs.bib")
    assert (done.returncode, done.stdout, cached()) == (1, ENTRY, [])
    assert "is unavailable" in done.stderr


def test_one_outage_does_not_stop_the_other_services(journal, crossref):
    crossref.records = [record("10.5555/ideal", TITLE)]
    text, said = add(journal, kinds=["doi", "mr"])
    assert "10.5555/ideal" in text
    assert "MathSciNet is unavailable: it could not be reached" in said


def test_misses_expire_and_hits_do_not(journal, crossref):
    def age_the_cache():
        for path in cached():
            stored = json.loads(path.read_text())
            path.write_text(json.dumps(stored | {"time": stored["time"] - 31 * 24 * 3600}))

    add(journal)
    crossref.records = [record("10.5555/ideal", TITLE)]
    assert add(journal)[0] == ENTRY
    for _ in range(2):
        age_the_cache()
        assert "10.5555/ideal" in add(journal)[0]
    assert len(crossref.requests) == 2


def test_a_damaged_or_unwritable_cache_only_costs_time(journal, crossref, monkeypatch):
    crossref.records = [record("10.5555/ideal", TITLE)]
    expected = add(journal)
    cached()[0].write_text('{"time": 1')
    assert add(journal) == expected
    monkeypatch.setenv("TEXDEPOSIT_CACHE", str(journal / "refs.bib"))
    assert add(journal) == expected


def test_parallel_runs_share_the_cache(journal, crossref):
    journal.write("refs.bib", many(20))
    runs = [threading.Thread(target=journal.run, args=("texdeposit", "ids", "refs.bib")) for _ in range(3)]
    for step in (threading.Thread.start, threading.Thread.join):
        for run in runs:
            step(run)
    asked = len(crossref.requests)
    assert add(journal, many(20))[1] == ""
    assert (len(crossref.requests), len(cached())) == (asked, 20)


def test_the_token_goes_to_crossref_alone_and_is_never_shown(journal, crossref, zbmath):
    journal.write("refs.bib", many(2))
    crossref.script = [(200, {"message": {"items": []}}), (401, f"Bad key {TOKEN}")]
    done = journal.run("texdeposit", "ids", "refs.bib", "--doi", "--zbl", TEXDEPOSIT_CROSSREF_TOKEN=TOKEN)
    assert crossref.requests[0].headers["crossref-plus-api-token"] == f"Bearer {TOKEN}"
    assert "refusing the token" in done.stderr
    assert TOKEN not in done.stdout + done.stderr + str(zbmath.requests) + "".join(map(Path.read_text, cached()))


def test_a_token_counts_only_in_a_named_file(journal, crossref):
    journal.write("texdeposit.toml", f'[identifiers]\ntoken = "{TOKEN}"\n')
    assert "named with -c" in add(journal)[1]
    assert add(journal, many(1), config="texdeposit.toml")[1] == ""
    assert [TOKEN in str(request) for request in crossref.requests] == [False, True]
