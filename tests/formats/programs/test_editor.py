"""The editor, in Debian's Chromium. One browser serves all the tests."""

import json
import shutil
from xml.etree import ElementTree

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from sample_beads import from_shapes, links

from paralign import Document, write_alignment
from paralign.cli import main
from paralign.text.splitting import split_text

MARKUP = '</td></script></noscript><!--<script>document.title="x"</script><img src="a.png"> &amp; \v\\u003c'
ARABIC = "BBC قالت إن الساعة توقفت في الصباح."
LANGUAGES = ["--source-lang", "en", "--target-lang", "es"]


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium")
    if program is None:
        pytest.skip("chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        yield playwright.chromium.launch(executable_path=program, args=offline)


@pytest.fixture
def show(browser, tmp_path, monkeypatch):
    """Opens report.html with a new profile. It must load nothing else, and raise no error."""
    monkeypatch.chdir(tmp_path)
    contexts, faults, address = [], [], (tmp_path / "report.html").as_uri()

    def show(**options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        return page

    yield show
    for context in contexts:
        context.close()
    assert faults == []


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def download(page, keys, path):
    with page.expect_download() as started:
        press(page, keys)
    started.value.save_as(path)
    return path


def sentences_in(page, selector):
    """For each of these rows, the sentences on its two sides."""
    return page.eval_on_selector_all(
        selector,
        "rows => rows.map(row => [1, 3].map(k => [...row.cells[k].querySelectorAll('.sentence')]"
        ".map(sentence => sentence.textContent)))",
    )


def records(path):
    return [json.loads(line) for line in path.read_text("utf-8").split("\n")[:-1]]


def segments(path):
    return [(record["source"], record["target"]) for record in records(path)]


def test_the_example_is_corrected_by_keyboard_saved_converted_and_aligned_again(show, examples, tmp_path):
    texts = [str(examples / f"story.{language}.txt") for language in ("en", "es")]
    assert main(["convert", str(examples / "story.gold"), *texts, "-o", "gold.jsonl"]) == 0
    gold = records(tmp_path / "gold.jsonl")
    assert [(r["source_indices"], r["target_indices"]) for r in gold[:3]] == [([k], [k]) for k in range(3)]
    # The first three beads are spoilt: one is unpaired, and the other two are merged.
    spoilt = ["[0]:[]:0.3", "[]:[0]:0.3", "[1, 2]:[1, 2]:0.4"]
    rest = [f"{record['source_indices']}:{record['target_indices']}:0.95" for record in gold[3:]]
    (tmp_path / "spoilt.beads").write_text("\n".join(spoilt + rest))
    assert main(["convert", "spoilt.beads", *texts, "-o", "report.html", *LANGUAGES]) == 0

    page = show()
    assert page.inner_text("#left") == "3 doubtful rows left to check"
    press(page, "m Enter s x z Enter ArrowUp Space Space n")
    assert page.inner_text("#left") == "1 doubtful row left to check"
    press(page, "u d e End")
    page.keyboard.type(" <Yes> & =1")
    press(page, "Enter z y")
    assert page.inner_text("#checked") == "1 of 39 rows checked"
    page.reload()
    press(page, "Home Enter Enter Enter")
    assert page.inner_text("#left") == "0 doubtful rows left to check"

    saved = download(page, "Control+s", tmp_path / "saved.jsonl")
    expected = segments(tmp_path / "gold.jsonl")
    expected[2] = (expected[2][0] + " <Yes> & =1", expected[2][1])
    assert segments(saved) == expected
    assert [x["target_offsets"] for x in records(saved)] == [x["target_offsets"] for x in gold]
    assert main(["convert", "saved.jsonl", "-o", "saved.champollion"]) == 0
    assert main(["convert", "gold.jsonl", "-o", "gold.champollion"]) == 0
    assert (tmp_path / "saved.champollion").read_text() == (tmp_path / "gold.champollion").read_text()
    for extension, keys in (("tsv", "Shift+T"), ("tmx", "t Enter")):
        assert main(["convert", "saved.jsonl", "-o", f"converted.{extension}"]) == 0
        direct = download(page, keys, tmp_path / f"direct.{extension}")
        assert direct.read_bytes() == (tmp_path / f"converted.{extension}").read_bytes()

    assert main(["convert", "saved.jsonl", *texts, "--min-score", "1", "-o", "sure.jsonl"]) == 0
    assert segments(tmp_path / "sure.jsonl") == expected[:3]
    assert main(["align", *texts, "--anchors", "saved.jsonl", "-o", "again.jsonl"]) == 0
    assert segments(tmp_path / "again.jsonl")[:3] == expected[:3]

    fresh = show()
    for name, message in (("sure.jsonl", "does not hold the same"), ("saved.jsonl", "Opened")):
        fresh.set_input_files("#file", tmp_path / name)
        fresh.locator("#message", has_text=message).wait_for()
    assert records(download(fresh, "Control+s", tmp_path / "reopened.jsonl")) == records(saved)


def test_no_edit_loses_a_sentence_and_every_result_is_read_back(show, tmp_path):
    source = "One goes first. Two is here, and more.\n\nSame. Same. Five 😀 x.\n\nSix stands alone.\n"
    target = "一个在先。二在这里，还有。同。\n\n同。五个字。\n"
    for name, text in (("a.txt", source), ("b.txt", target)):
        (tmp_path / name).write_text(text, "utf-8")
    beads = from_shapes([(1, 1), (2, 2), (1, 0), (1, 2), (1, 0)], [0.5] * 5)
    write_alignment(beads, split_text(source), split_text(target), tmp_path / "report.html")
    page = show()
    script = """edits => {
      const data = JSON.parse(document.querySelector("#data").textContent);
      const first = unpacked(data.packed), work = new Work(first);
      for (const [name, k, side, n] of edits) {
        const row = k % work.rows.length, sentences = work.rows[row].sides[side];
        const sentence = n % (sentences.length || 1), text = `${(sentences[sentence] || {}).text}§`;
        try {
          if (name in EDITS) work.apply({name, cursor: {row, side, sentence}, offset: n, text});
          else work[name]();
        } catch (error) { if (!(error instanceof Refusal)) throw error; }
      }
      const saved = asJsonl(work.rows, data), tsv = asTsv(work.rows), other = new Work(first);
      other.restore(work.stored());
      const restored = asJsonl(other.rows, data);
      while (work.done.length) work.undo();
      const undone = JSON.stringify(work.rows) === JSON.stringify(first);
      work.apply({name: "open", cursor: {}, rows: openedRows(saved, work.rows, data.version)});
      return {saved, tsv, restored, undone, opened: asJsonl(work.rows, data)};
    }"""
    names = [
        "merge",
        "split",
        "up",
        "down",
        "unpair",
        "cut",
        "cut",
        "correct",
        "check",
        "check",
        "undo",
        "redo",
    ]
    edit = st.tuples(st.sampled_from(names), st.integers(0, 9), st.integers(0, 1), st.integers(0, 9))

    def letters(text):
        return "".join(text.replace("§", "").split())

    @settings(max_examples=40, phases=[Phase.generate])
    @given(st.lists(edit, min_size=8, max_size=40))
    def check(edits):
        result = page.evaluate(script, [list(one) for one in edits])
        assert result["undone"]
        assert result["restored"] == result["opened"] == result["saved"]
        (tmp_path / "saved.jsonl").write_text(result["saved"], "utf-8")
        assert main(["convert", "saved.jsonl", "-o", "saved.tsv"]) == 0
        assert (tmp_path / "saved.tsv").read_text("utf-8") == result["tsv"]
        assert main(["convert", "saved.jsonl", "-o", "saved.ladder"]) == 0
        assert (tmp_path / "saved.ladder").read_text().splitlines()[-1].startswith("6\t5")
        again = [
            "align",
            "a.txt",
            "b.txt",
            "--input",
            "text",
            "--anchors",
            "saved.jsonl",
            "-o",
            "again.jsonl",
        ]
        assert main(again) == 0
        checked = []
        for name in ("saved.jsonl", "again.jsonl"):
            rows = records(tmp_path / name)
            for side, text in (("source", source), ("target", target)):
                assert letters("".join(row[side] for row in rows)) == letters(text)
            checked.append(sorted((row["source"], row["target"]) for row in rows if row["checked"]))
        assert checked[0] == checked[1]

    check()


def test_text_stays_text_and_a_sentence_is_cut_but_never_emptied(show, tmp_path):
    source = Document("", [MARKUP, "It rained, and we stayed in."])
    source.name = "<img src=a>.txt"
    write_alignment(from_shapes([(1, 1)] * 2, [1, 1]), source, ["=1+1", "Llovió."], tmp_path / "report.html")
    page = show()
    shown = MARKUP.replace("\v", " ")
    assert sentences_in(page, "#rows tr")[0] == [[shown], ["=1+1"]]
    press(page, "ArrowDown e Control+a Delete Enter")
    assert "cannot be emptied" in page.inner_text("#typing .complaint")
    press(page, "Escape c x Enter")
    page.click("[data-command=down]")
    assert sentences_in(page, "#rows tr")[1:] == [[["It rained,"], ["Llovió."]], [["and we stayed in."], []]]
    press(page, "t e n Tab e s")
    memory = ElementTree.parse(download(page, "Enter", tmp_path / "a.tmx"))
    assert [segment.text for segment in memory.iter("seg")] == [shown, "=1+1", "It rained,", "Llovió."]
    assert "left out: 1" in page.inner_text("#message")
    assert page.locator("img").count() == 0


def test_a_long_text_is_navigated_with_few_rows_built(show, tmp_path):
    size = 3000
    source = Document("", [f"Sentence {k} é." + "w" * 300 * (k == 0) for k in range(size)])
    source.headings = [(0, 1), (1500, 1)]
    order = [*range(100), *range(2900, size), *range(100, 2900)]
    beads = links(*(((i,), (j,), 0.2 if i % 20 == 10 else 1) for i, j in enumerate(order)))
    write_alignment(beads, source, [ARABIC] * size, tmp_path / "report.html")
    page = show(color_scheme="dark")

    def current():
        box, pane = page.locator(".current").bounding_box(), page.locator("#pane").bounding_box()
        assert pane["y"] <= box["y"] < pane["y"] + pane["height"]
        return int(page.inner_text(".current td")) - 1

    assert page.locator("#doubts li").count() == 150
    for keys, row in [("n n", 30), ("]", 1500), ("End", 2999), ("g", 100), ("g", 2999), ("n", 10)]:
        press(page, keys)
        assert current() == row
    press(page, "/")
    page.keyboard.type("sentence 2222 E")
    press(page, "Enter Escape")
    assert current() == 2222
    page.click("#doubts li:nth-child(3) a")
    assert current() == 50
    press(page, "f ArrowDown ArrowDown")
    assert current() == 69
    press(page, "f")

    # Wherever the bar is dragged, rows fill the window.
    drag = """async share => {
      const pane = document.querySelector("#pane"), box = pane.getBoundingClientRect();
      pane.scrollTop = share * pane.scrollHeight;
      for (let k = 0; k < 3; k++) await new Promise(requestAnimationFrame);
      return [box.top + 50, box.bottom - 5].map(y => +document.elementFromPoint(box.left + 9, y).textContent);
    }"""
    assert page.evaluate(drag, 0.5) == pytest.approx([1500, 1500], abs=150)
    # Building further rows does not make those in view jump.
    scroll = """async step => {
      const pane = document.querySelector("#pane"), box = pane.getBoundingClientRect();
      const row = document.elementFromPoint(box.left + 9, box.top + 250);
      const top = row.getBoundingClientRect().top;
      pane.scrollTop += step;
      for (let k = 0; k < 3; k++) await new Promise(requestAnimationFrame);
      return top - row.getBoundingClientRect().top;
    }"""
    steps = [-200] * 5 + [200] * 2
    assert [page.evaluate(scroll, step) for step in steps] == pytest.approx(steps, abs=1.5)
    assert page.evaluate(drag, 1)[1] == size
    assert page.locator("#rows tr").count() < 100
    assert page.evaluate(drag, 0)[0] == 1

    page.set_viewport_size({"width": 360, "height": 700})
    looks = """() => [
      ...[1, 3].map(k => getComputedStyle(document.querySelector("#rows tr").cells[k]).direction),
      getComputedStyle(document.body).backgroundColor,
      [...document.querySelectorAll("html, #pane")].some(box => box.scrollWidth > box.clientWidth),
    ]"""
    assert page.evaluate(looks) == ["ltr", "rtl", "rgb(20, 23, 28)", False]


def test_without_scripts_the_rows_can_be_read(show, tmp_path):
    write_alignment(from_shapes([(1, 1)] * 2, [1, 0.2]), [MARKUP, "b"], ["c", "d"], tmp_path / "report.html")
    page = show(java_script_enabled=False)
    assert page.locator("#b1").is_visible()
    assert not page.locator("#tools").is_visible()
    assert page.locator("#b0 td").nth(1).text_content() == MARKUP.replace("\v", " ")
