"""The comparison with the paper, from the same checks that `armfp paper` runs."""

import re
from functools import cache

from armfp._paper import report
from armfp._paper.section import Section
from armfp._symbolic.notation import prose_markdown
from pages.markup import table


@cache
def _sections() -> list[Section]:
    return report.sections()


def evidence(key: str) -> str:
    """A section's tables and checks. A check that fails, fails the build."""
    (section,) = (each for each in _sections() if each.key == key)
    if failed := [check.statement for check in section.checks if not check.holds]:
        raise AssertionError(f"{section.title}: {failed}")
    tables = [table(each.header, each.rows) for each in section.tables]
    checks = "\n".join(
        f"- {prose_markdown(check.statement)} <small>({check.basis})</small>"
        for check in section.checks
    )
    return "\n\n".join([*tables, f'<div class="checks" markdown>\n\n{checks}\n\n</div>'])


def sections(pattern: str) -> str:
    """Each section whose key matches, under its title."""
    return "\n\n".join(
        f"### {prose_markdown(each.title)} {{#{each.key}}}\n\n{prose_markdown(each.text)}\n\n"
        + evidence(each.key)
        for each in _sections()
        if re.fullmatch(pattern, each.key)
    )
