"""Katas in the page, and the lists of them that show a student's progress."""

import re
from html import escape
from pathlib import Path

from armfp.kata._catalogue import Kata, bundled, find
from pages.markup import CONTROLS, button, data, fenced

_TUTORIAL = Path(__file__).resolve().parents[2] / "tutorial"


def kata(name: str) -> str:
    """A kata's card: its text, and an editor if a browser can grade it."""
    exercise = find(name)
    text = re.sub(r"(?m)^## (.*)", r"**\1**", exercise.text)
    where = "" if exercise.in_browser else ", in a terminal"
    hints = "\n".join(
        f'<div class="kata-hint" hidden markdown>\n\n**Hint {index}.** {hint}\n\n</div>'
        for index, hint in enumerate(exercise.hints, 1)
    )
    settings = {"stub": exercise.stub, "mathematics": _uses_mathematics(exercise)}
    return f"""
<details class="kata" id="kata-{name}" data-kata="{name}" markdown>
<summary><span class="kata-title">{escape(exercise.title)}</span>
<span class="kata-time">{exercise.minutes} min{where}</span></summary>

{text}

{_editor(exercise) if exercise.in_browser else _terminal(exercise)}

<p class="kata-warning" role="alert"></p>
<div aria-live="polite" data-search-exclude="" markdown>
{hints}
</div>
<details class="kata-solution" data-search-exclude="" markdown>
<summary>Compare with our solution</summary>

{fenced(exercise.solution, "python")}

</details>
{data(settings)}
</details>
"""


def _uses_mathematics(exercise: Kata) -> bool:
    """Whether grading takes sympy, which the browser downloads only then."""
    return bool(
        exercise.needs or re.search(r"\b(sympy|networkx|armfp(?!\.kata))\b", exercise.tests)
    )


def _editor(exercise: Kata) -> str:
    tasks = "".join(
        f'<li class="kata-task"><b>Task {number}.</b> {escape(title)} '
        '<span class="kata-outcome"></span><pre></pre></li>'
        for number, title in exercise.tasks.items()
    )
    return f"""<div class="kata-editor"></div>
<div class="buttons" data-search-exclude="">{button("run", "Run")}
{button("stop", "Stop", hidden=True)} {button("hint", "Hint")} {button("reset", "Reset")}
{button("undo", "Undo reset", hidden=True)} {button("download", "Download")}
<small><kbd>Ctrl</kbd> <kbd>Enter</kbd> runs. <kbd>Esc</kbd> <kbd>Tab</kbd> leaves.</small></div>
<div>{CONTROLS}</div>
<ul class="kata-tasks" hidden data-search-exclude="">{tasks}</ul>"""


def _terminal(exercise: Kata) -> str:
    needs = sorted({module.partition(".")[0] for module in exercise.needs} - {"armfp", "sympy"})
    path = f"{exercise.chapter.folder}/{exercise.name}/{exercise.filename}"
    commands = f"armfp kata init course\ncd course\narmfp kata check {exercise.name}"
    return f"""<div class="kata-terminal" markdown>

This kata needs {" and ".join(needs)}, which this site's Python does not have.
[Install armfp](../../guides/terminal/), write your answer in `course/{path}`, and check it:

{fenced(commands, "sh")}

</div>
<div class="buttons">{button("hint", "Hint")} {button("download", "Download")}</div>"""


def chapter_katas(number: int, page: str = "") -> str:
    """Links to the katas of a chapter, which fill in as they are passed."""
    links = "".join(
        f'<a href="{page}#kata-{each.name}" data-kata="{each.name}">{escape(each.title)}'
        f"{'' if each.in_browser else ' <i>(terminal)</i>'}</a>"
        for each in bundled()
        if each.chapter.number == number
    )
    return f'<nav class="kata-links" aria-label="Katas of chapter {number}">{links}</nav>'


def course_map(*questions: str) -> str:
    """The home page's list of chapters, given the question that each one answers."""
    chapters = dict.fromkeys(each.chapter for each in bundled())
    cards = []
    for chapter, question in zip(chapters, questions, strict=True):
        (page,) = _TUTORIAL.glob(f"{chapter.number}-*.md")
        url = f"tutorial/{page.stem}/"
        cards.append(
            f'<li><a href="{url}">{escape(chapter.title)}</a><p>{escape(question)}</p>'
            f"{chapter_katas(chapter.number, url)}</li>"
        )
    in_browser = sum(each.in_browser for each in bundled())
    hours = round(sum(each.minutes for each in bundled()) / 60)
    return (
        f"<p>{len(chapters)} chapters hold {len(bundled())} <em>katas</em>: short programming "
        f"exercises, about {hours} hours of them in all. {in_browser} are graded in the page.</p>"
        f'<ol class="course">{"".join(cards)}</ol>'
        f'<div class="hand-in"><div class="buttons">{button("zip", "Download all my answers")}'
        '</div><p class="status" role="status"></p></div>'
    )
