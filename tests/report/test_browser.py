"""Both pages as headless Chromium understands them."""

import shutil
import subprocess
from collections import Counter
from html.parser import HTMLParser

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


class Document(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tags, self.links, self.texts = Counter(), [], []

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1
        self.links += [value for name, value in attributes if name in ("src", "href", "xlink:href")]

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize(("source", "figures"), [("run_file", 5), ("study_folder", 6)])
def test_the_page_is_whole_and_names_stay_text(report, request, names, tmp_path, source, figures):
    page = tmp_path / "report.html"
    options = ["--collect", tmp_path] if source == "study_folder" else []
    assert report(request.getfixturevalue(source), "--out", page, *options)[0] == 0
    flags = ["--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"]
    shown = subprocess.run([CHROMIUM, *flags, page.as_uri()], capture_output=True, check=True, timeout=120)
    document = Document()
    document.feed(shown.stdout.decode())
    assert document.tags["svg"] == document.tags["figcaption"] == figures
    assert not document.tags.keys() & {"script", "link", "iframe", "img"}
    assert all(link.startswith(("#", "data:")) for link in document.links)
    for name in names[:4]:
        assert any(name in text for text in document.texts)
