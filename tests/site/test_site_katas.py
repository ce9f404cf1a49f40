"""Katas and the claim checker, run by Pyodide in a real browser."""

import csv
import json

import pytest
from site_driver import PATIENCE, Card

from armfp.kata._catalogue import bundled, find

CHAPTER = "tutorial/2-robust/"
KATA = find("ellipsoid")
KEY = "armfp.kata.ellipsoid"
GRADE = """async ([kata, source, mathematics]) => {
    const { ask } = await import(new URL("assets/js/python.js", location));
    return ask({ job: "grade", kata, source, mathematics }, () => {});
}"""


@pytest.fixture(scope="module")
def shared(visitor):
    """One Python for all the solutions, and which katas their pages say need sympy."""
    visit, needs = visitor(), {}
    links = visit.open("").locator(".course > li > a")
    for path in [link.get_attribute("href") for link in links.all()]:
        for script in visit.open(path).locator(".kata > script").all():
            name = script.evaluate("element => element.parentElement.dataset.kata")
            needs[name] = json.loads(script.text_content())["mathematics"]
    yield visit.open(""), needs
    assert visit.faults == []


# Those that need no sympy go first, so that they are shown to pass before it is loaded.
IN_PAGE = sorted((kata for kata in bundled() if kata.in_browser), key=lambda kata: bool(kata.needs))


@pytest.mark.parametrize("kata", IN_PAGE, ids=lambda kata: kata.name)
def test_the_solution_passes_under_pyodide(shared, kata):
    page, needs = shared
    report = page.evaluate(GRADE, [kata.name, kata.solution, needs[kata.name]])
    assert [task for task in report["tasks"] if task["status"] != "passed"] == []
    assert report["status"] == "passed"


def test_a_student_works_through_a_kata(visit):
    card = visit.kata(CHAPTER, KATA.name)
    assert card.run() == "0 of 3 tasks passed."
    assert "not started" in card.root.inner_text()

    mistake = KATA.mistakes[0]
    card.write(KATA.solution.replace(mistake.replace, mistake.replacement))
    assert card.run() == "2 of 3 tasks passed."
    assert mistake.diagnosis in card.root.locator("[data-outcome=failed]").inner_text()

    markup = "<img src=nowhere> $x$"
    card.write(f"raise ValueError({markup!r})")
    card.run()
    assert markup in card.root.locator(".kata-tasks").inner_text()
    assert card.root.locator("img").count() == 0

    card.write("def worst_case(row): return worst_case(row)")
    card.run()
    assert "RecursionError" in card.root.locator(".kata-tasks").inner_text()

    card.write("def worst_case(row):\n    while True: pass")
    card.button("Run").click()
    card.root.locator("[data-outcome=running]").wait_for()
    card.button("Stop").click()
    assert card.finish() == "Stopped."
    assert "endless loop" in card.root.locator("[data-outcome=failed]").inner_text()

    visit.page.clock.install()
    card.button("Run").click()
    card.root.locator("[data-outcome=running]").wait_for(timeout=PATIENCE)
    visit.page.clock.fast_forward(61_000)
    assert card.finish() == "Stopped after 60 seconds."

    assert card.root.locator(".kata-solution").is_hidden()
    card.write(KATA.solution)
    visit.page.keyboard.press("Control+Enter")
    assert card.finish() == "3 of 3 tasks passed."
    assert card.root.locator(".kata-solution").is_visible()
    assert not [url for url in visit.requests if "mathematics" in url]

    visit.page.reload()
    assert card.code() == KATA.solution
    assert visit.open("").locator("[data-status=passed]").all_inner_texts() == [KATA.title]


def test_work_survives_a_reload_and_a_reset(visit):
    card = visit.kata(CHAPTER, KATA.name)
    card.write("# mine: ζ")
    card.button("Hint").click()
    card.button("Reset").click()
    visit.page.reload()
    assert card.code() == KATA.stub
    assert card.root.locator(".kata-hint:visible").count() == 1
    card.button("Undo reset").click()
    with visit.page.expect_download() as download:
        card.button("Download").click()
    assert download.value.suggested_filename == "ellipsoid.py"
    assert download.value.path().read_text(encoding="utf-8") == "# mine: ζ"


def test_all_the_answers_download_as_a_zip_that_can_be_graded(visit, cli, tmp_path):
    visit.kata(CHAPTER, KATA.name).write(KATA.solution)
    with visit.open("").expect_download() as download:
        visit.page.get_by_role("button", name="Download all my answers").click()
    download.value.save_as(tmp_path / "class" / "student-01.zip")
    cli("grade", tmp_path / "class", "--kata", KATA.name, "--output", tmp_path / "grades")
    (row,) = csv.DictReader(
        (tmp_path / "grades" / "gradebook.csv").read_text("utf-8-sig").splitlines()
    )
    assert row["score"] == row["out_of"] == "3"


def test_a_second_tab_follows_the_first(visit):
    card, other = visit.kata(CHAPTER, KATA.name), visit.context.new_page()
    other.goto(visit.page.url)
    assert card.code() == KATA.stub
    Card(other, KATA.name).write("# elsewhere")
    card.editor.get_by_text("# elsewhere").wait_for()


@pytest.mark.parametrize(
    ("stored", "key"),
    [('{"format": 2, "code": ["precious"]}', KEY), ('{"format": 1, "co', f"{KEY}.damaged")],
)
def test_work_that_cannot_be_read_is_kept(visit, stored, key):
    visit.open("checker/").evaluate("([key, text]) => (localStorage[key] = text)", [KEY, stored])
    card = visit.kata(CHAPTER, KATA.name)
    card.write("# new")
    assert visit.page.evaluate("key => localStorage[key]", key) == stored
    assert ("newer version" in card.root.inner_text()) == (key == KEY)


def test_work_stored_in_format_1_opens(visit):
    stored = '{"format": 1, "code": "# saved", "status": "failed", "hints": 2}'
    visit.open("checker/").evaluate("([key, text]) => (localStorage[key] = text)", [KEY, stored])
    card = Card(visit.open(CHAPTER), KATA.name)
    assert card.code() == "# saved"
    assert card.root.locator(".kata-hint:visible").count() == 2


def test_the_editor_works_from_the_keyboard(visit):
    card, keyboard = Card(visit.open(CHAPTER), KATA.name), visit.page.keyboard
    card.root.locator("summary").first.press("Enter")
    assert card.code() == KATA.stub
    card.button("Run").press("Shift+Tab")
    keyboard.press("ControlOrMeta+a")
    keyboard.type("if fans:\npass")  # The theme has short cuts on f, n, p and s.
    keyboard.press("Tab")
    assert card.code() == "if fans:\n    pass    "
    keyboard.press("Escape")
    keyboard.press("Tab")
    assert visit.page.locator(":focus").inner_text() == "Run"


def test_a_kata_that_needs_scipy_gives_the_command(visit):
    card = visit.kata("tutorial/1-flows/", "max_flow_lp")
    assert "needs scipy" in card.root.inner_text()
    assert "armfp kata check max_flow_lp" in card.root.inner_text()
    assert card.button("Run").count() == 0


def test_a_failed_download_is_explained(visitor):
    visit = visitor()
    visit.context.route("**/grader.zip", lambda route: route.abort())
    assert "could not be downloaded" in visit.kata(CHAPTER, KATA.name).run()


def test_the_checker_proves_refutes_and_explains(visit):
    form = visit.open("checker/").locator(".checker")

    def check(claim):
        form.locator("[name=claim]").fill(claim)
        form.locator("[name=claim]").press("Enter")
        form.locator("[data-action=run][aria-disabled=false]").wait_for(timeout=PATIENCE)
        return form.locator("pre").inner_text()

    assert "Too optimistic" in check("c + alpha*sqrt(p1^2 + p2^2)")
    assert check("c - alpha*sqrt(p1^2 + p2^2)").startswith("proved")
    assert "gamma" in check("c - gamma")
    assert form.locator("pre").get_attribute("data-outcome") == "error"
    form.locator("[name=set]").select_option("budget")
    form.locator("[name=params]").fill('{"gamma": 1.0}')
    assert check("c - alpha*max(abs(p1), abs(p2))").startswith("proved")
    form.locator("[name=params]").fill("gamma=1")
    assert "not a JSON object" in check("c")
