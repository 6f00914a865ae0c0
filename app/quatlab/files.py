"""Writing files so that nothing is lost: no half of one, and no work of someone else's."""

import os
import shutil
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from quatlab import progress
from quatlab.errors import InputError


def fingerprint(data: bytes) -> str:
    import hashlib  # It loads OpenSSL, which the launch can do without.

    return hashlib.sha256(data).hexdigest()


def free_name(path: Path, own: Container[Path] = ()) -> Path:
    """`path`, with a number if that is needed to spare any file but one of our `own`."""
    names = (path.with_stem(path.stem + f"-{n}" * (n > 1)) for n in count(1))
    return next(name for name in names if name in own or not os.path.lexists(name))


def on_other_share(path: Path, beside: Path) -> bool:
    """Windows gives the user's credentials to any share that a file makes it look at."""
    return path.anchor.startswith(("//", "\\\\")) and path.anchor != beside.absolute().anchor


def protect_inputs(inputs: Iterable[Path | None], out: Path) -> None:
    """Refuse to write over one of `inputs`, under any of its names. It holds more than `out`."""
    for path in filter(None, inputs):
        with suppress(OSError):
            if not on_other_share(path, out) and path.samefile(out):
                raise InputError(
                    f"{out}: this would replace an input, which the scene was made from. Give "
                    "another name"
                )


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary file that takes the place of `path` if the block ends well, and else vanishes."""
    target = Path(os.path.realpath(path))  # A link stays a link.
    temporary = target.with_name(f".quatlab-{os.urandom(4).hex()}{path.suffix}")
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            cause = "it is read-only" if target.is_file() else "it is not an ordinary file"
            raise InputError(f"{path}: cannot be written: {cause}")
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        progress.report(1)  # The last chance to cancel.
        temporary.replace(target)
    except OSError as error:
        missing = isinstance(error, FileNotFoundError)
        cause = "its folder does not exist" if missing else error.strerror or str(error)
        raise InputError(f"{path}: cannot be written: {cause}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()
