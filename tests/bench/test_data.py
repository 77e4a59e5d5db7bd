"""The download runs against a server on the loopback interface, which stands in for GitHub."""

import hashlib
import os
import re
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from data import DataError, Source, download, read_mirror, sources
from layout import ROOT

CONTENT = "Lloví\r\n".encode()
SOURCE = Source("owner/texts", "c0ffee" * 6 + "c0de", "dev/a b.txt", hashlib.sha256(CONTENT).hexdigest())
URL_PATH = f"/owner/texts/{SOURCE.commit}/dev/a%20b.txt"
# The SHA-256 of the name and content of every converted file, in the order of their names.
CONVERTED = "89ee7bffbaf7791c3b53df47e599e71ee73d05ef31df48f18ead0182d2a9eb94"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if not self.server.answers:
            return self.send_error(404)
        answer = self.server.answers.pop(0)
        self.send_response(200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write(answer)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.answers, server.url = [], [], f"http://127.0.0.1:{server.server_port}"
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def test_a_file_is_downloaded_by_its_commit_and_only_once(server, tmp_path):
    server.answers = [CONTENT]
    for _ in range(2):
        download([SOURCE], server.url, tmp_path)
    assert server.asked == [URL_PATH]
    assert read_mirror([SOURCE], tmp_path) == {"owner/texts/dev/a b.txt": CONTENT}


def test_a_damaged_file_is_refused_in_a_mirror_and_downloaded_again(server, tmp_path):
    server.answers = [CONTENT, CONTENT]
    download([SOURCE], server.url, tmp_path)
    SOURCE.place_in(tmp_path).write_bytes(CONTENT[:-1])
    with pytest.raises(DataError, match=r"a b\.txt: its checksum is wrong"):
        read_mirror([SOURCE], tmp_path)
    download([SOURCE], server.url, tmp_path)
    assert SOURCE.place_in(tmp_path).read_bytes() == CONTENT


def test_a_download_that_breaks_off_is_tried_again(server, tmp_path):
    server.answers = [CONTENT[:3], CONTENT]
    download([SOURCE], server.url, tmp_path)
    assert SOURCE.place_in(tmp_path).read_bytes() == CONTENT


@pytest.mark.parametrize(("answers", "cause"), [([], "404"), ([CONTENT.upper()] * 3, "checksum is wrong")])
def test_a_failed_download_is_named_and_leaves_nothing(server, tmp_path, answers, cause):
    server.answers = list(answers)
    with pytest.raises(DataError, match=f"{URL_PATH}: .*{cause}"):
        download([SOURCE], server.url, tmp_path)
    assert not list(tmp_path.iterdir())


def test_an_incomplete_mirror_gets_one_line_and_writes_nothing(tmp_path):
    command = [sys.executable, ROOT / "bench" / "data.py", "--mirror", tmp_path]
    variables = os.environ | {"PARALIGN_DATA": str(tmp_path / "data")}
    done = subprocess.run(command, env=variables, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert done.stderr.startswith(str(sources()[0].place_in(tmp_path)))
    assert not list(tmp_path.iterdir())


def test_every_source_is_fixed_by_a_commit_and_a_checksum():
    assert all(re.fullmatch("[0-9a-f]{40} [0-9a-f]{64}", f"{s.commit} {s.sha256}") for s in sources())


def test_the_converted_data_is_what_the_figures_were_measured_on(data):
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(data).as_posix() for path in data.glob("*/**/*") if path.is_file()):
        digest.update(name.encode() + (data / name).read_bytes())
    assert digest.hexdigest() == CONVERTED
