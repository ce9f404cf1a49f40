"""What the web worker asks of armfp. Requests, events and answers cross as JSON text."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

Tell = Callable[..., None]


def grade(tell: Tell, kata: str, source: str) -> dict[str, Any]:
    """Run the kata's own pytest file, and tell the page as each task starts and ends."""
    from armfp.kata._catalogue import find
    from armfp.kata._report import Outcome, Report
    from armfp.kata._runner import run
    from armfp.kata._source import seed_for

    def listen(number: int, outcome: Outcome | None) -> None:
        tell(task=number, outcome=outcome and asdict(outcome))

    report = Report(find(kata), source, seed_for(source))
    run(report, listen=listen)
    return report.as_json()


def verify(tell: Tell, name: str, params: str, dim: int, claim: str) -> dict[str, Any]:
    """What `armfp verify` says of a claim. Bad input has the verdict "error"."""
    import armfp

    try:
        parameters = json.loads(params.strip() or "{}", parse_float=str)
    except (ValueError, RecursionError):
        parameters = None
    if not isinstance(parameters, dict):
        text = 'The parameters are not a JSON object. Write them like {"gamma": 2}.'
        return {"verdict": "error", "text": text}
    try:
        # The page keeps the time, since watching a clock from here would slow the check.
        result = armfp.verify(name, claim=claim, dim=dim, params=parameters, time_limit=None)
    except armfp.InputError as error:
        return {"verdict": "error", "text": str(error)}
    return {"verdict": result.verdict, "text": "\n".join(result._paragraphs())}


def answer(request: str, post: Callable[[str], None]) -> str:
    arguments = json.loads(request)
    jobs: dict[str, Callable[..., object]] = {"grade": grade, "verify": verify}
    job = jobs[arguments.pop("job")]
    return json.dumps(job(lambda **event: post(json.dumps(event)), **arguments))
