"""Write a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from igraph_glo.files.unpacking.source import FilePath


def check_destination(path: FilePath, inputs: Iterable[FilePath] = ()) -> None:
    """Fail now, before any long work, if the file cannot or must not be written."""
    target = Path(path)
    if target.is_dir():
        raise ValueError(f"{path} is a folder, not a file")
    if not target.parent.is_dir():
        raise ValueError(f"cannot write {path}: there is no folder {target.parent}")
    if target.is_file() and any(Path(i).is_file() and target.samefile(i) for i in inputs):
        raise ValueError(f"{path} is the input; write the result to another file")


@contextmanager
def whole_file(path: FilePath) -> Iterator[BinaryIO]:
    check_destination(path)
    if Path(path).exists() and not Path(path).is_file():  # a device or a pipe
        with Path(path).open("wb") as stream:
            yield stream
        return
    target = Path(path).resolve()  # through a link, not over it
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: FilePath, text: str) -> None:
    with whole_file(path) as stream:
        stream.write(text.encode())
