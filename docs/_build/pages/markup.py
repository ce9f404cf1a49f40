"""Small pieces of Markdown and HTML."""

import json
from collections.abc import Iterable

CONTROLS = '<progress hidden aria-label="Progress"></progress><p class="status" role="status"></p>'
"""What `Controls` in python.js reports to."""


def number(value: float, digits: int = 2) -> str:
    """Rounded, with no trailing zeros, and with a true minus sign."""
    return f"{round(value, digits) + 0:.10g}".replace("-", "−")


def table(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    header = list(header)
    lines: list[Iterable[object]] = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"


def button(action: str, label: str, *, hidden: bool = False) -> str:
    kind = "submit" if action == "run" else "button"
    return f'<button type="{kind}" data-action="{action}"{" hidden" * hidden}>{label}</button>'


def data(content: object) -> str:
    """JSON for a script to read. No text in it can end the element."""
    text = json.dumps(content, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json">{text}</script>'


def fenced(text: str, language: str = "text") -> str:
    return f"````{language}\n{text.rstrip()}\n````"
