"""Times the editor in Debian's Chromium: how long the report takes to open, and an edit to show.

Opening is from the start of navigation to the first frame that has the rows. An edit is from the key going
down to the first frame after it. The edits are spread over the whole text, and each is stored as usual.
"""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

import sets
from playwright.sync_api import Browser, sync_playwright
from tables import print_table

import paralign

# A task that is queued from inside a frame's callback runs once that frame is painted.
WATCH = """
window.afterFrame = () =>
  new Promise(done => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
addEventListener("DOMContentLoaded", () => { window.opened = afterFrame(); });
addEventListener("keydown", event => {
  window.shown = afterFrame().then(now => now - event.timeStamp);
}, true);
"""
# Merge, split, move down, undo, redo, unpair and check.
EDITS = ["m", "s", "d", "z", "y", "ArrowDown", "x", "Space"]
N_OPENINGS = 3


def timed(browser: Browser, path: Path, n_rows: int, n_places: int) -> list[str]:
    openings, edits = [], []
    for _ in range(N_OPENINGS):
        context = browser.new_context(viewport={"width": 1440, "height": 900})
        context.add_init_script(WATCH)
        page = context.new_page()
        page.goto(path.as_uri())
        openings.append(page.evaluate("opened"))
        for place in range(n_places):
            # The map's links lead to rows, and so does this one.
            link = f"#b{n_rows * place // n_places}"
            page.eval_on_selector(".map a", "(a, link) => a.setAttribute('href', link)", link)
            page.dispatch_event(".map a", "click")
            for key in EDITS:
                page.keyboard.press(key)
                edits.append(page.evaluate("shown"))
        assert page.is_enabled("[data-command=undo]")
        context.close()
    return [
        f"{statistics.median(openings) / 1000:.2f} s",
        *(f"{f(edits):.0f} ms" for f in (statistics.median, max)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=["example", "orwell", "bible"])
    parser.add_argument("--places", type=int, default=10, help="how many places are edited")
    args = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=offline)
        for name in args.sets:
            if name == "example":
                folder = Path(__file__).parent.parent / "examples"
                texts = [paralign.read_document(folder / f"story.{code}.txt") for code in ("en", "es")]
            else:
                documents = sets.documents(name)
                texts = [
                    [x for one in documents for x in getattr(one, side)] for side in ("source", "target")
                ]
            alignment, path = paralign.align(*texts), Path(scratch, "report.html")
            paralign.write_alignment(alignment, *texts, path)
            size = f"{path.stat().st_size / 1e6:.1f} MB"
            rows.append(
                [name, f"{len(alignment):,}", size, *timed(browser, path, len(alignment), args.places)]
            )
    print_table("The editor", ["Text", "Rows", "File", "Opens in", "Median edit", "Slowest edit"], rows)


if __name__ == "__main__":
    main()
