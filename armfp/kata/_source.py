"""Reading an answer's file, and telling one version of it from another."""

import codecs
import hashlib
from pathlib import Path

from armfp._errors import InputError

_LARGEST_ANSWER = 1_000_000


def read_source(path: Path) -> str:
    """The text of a file, however the student's editor saved it."""
    if not path.is_file():
        raise InputError(f"{path.name} is missing. `armfp kata init` puts the stub back.")
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_ANSWER + 1)
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from error
    if len(data) > _LARGEST_ANSWER:
        raise InputError(f"{path.name} is larger than 1 MB. Keep only the answer in it.")
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def seed_for(source: str) -> int:
    """The default seed. The same answer meets the same inputs; one that memorises them does not."""
    return int(fingerprint(source), 16) % 1_000_000
