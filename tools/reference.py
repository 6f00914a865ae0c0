"""Makes the reference pages from the docstrings: `python tools/reference.py`."""

import inspect
import re
from pathlib import Path
from types import ModuleType

import quatcore as qc
import quatlab

DOCS = Path(__file__).resolve().parents[1] / "docs"
_SECTIONS = {
    "Algebra": ("_algebra", "_exponential", "_forms"),
    "Conversions": ("_convert", "angles", "path"),
    "Gimbals": ("gimbal",),
    "Blends and curves": ("_blend", "_curves", "stack", "base"),
    "Fitting and measuring": ("_fit", "_motion", "_smooth", "_kinematics"),
    "OpenGL matrices": ("gl",),
}


def public() -> dict[str, object]:
    """Every function of quatcore, by the name that it is called with."""
    found = {name: getattr(qc, name) for name in qc.__all__}
    found |= {f"Curve.{name}": member for name, member in vars(qc.Curve).items()}
    found |= {f"gl.{name}": getattr(qc.gl, name) for name in qc.gl.__all__}
    return {name: member for name, member in found.items() if inspect.isfunction(member)}


def _markdown(doc: str) -> str:
    words, _, example = doc.partition(">>> ")
    words = re.sub(r"\n {8}", " ", words)
    words = re.sub(r"Returns:\n +", "- Returns: ", words).replace("Args:\n", "")
    words = re.sub(r"(?m)^ {4}([\w, ]+): ", r"- `\1`: ", words).replace(
        "\n\n- Returns", "\n- Returns"
    )
    example = re.sub(r"(?m)^>>> import .*\n", "", f">>> {example}") if example else ""
    return words.strip() + f"\n\n```pycon\n{example}\n```" * bool(example)


def _entry(name: str, function: object) -> str:
    signature = inspect.signature(function)
    plain = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    call = inspect.Signature(plain)
    return f"### {name}\n\n`{name}{call}`\n\n{_markdown(inspect.getdoc(function))}"


def _head(title: str, module: ModuleType) -> list[str]:
    source = (
        "This page is made from the docstrings by `tools/reference.py`. `help()` shows the same."
    )
    return [f"# {title}", _markdown(inspect.getdoc(module)), source]


def pages() -> dict[str, str]:
    core = _head("quatcore", qc)
    core[-1] += " The examples\nfollow `import numpy as np, quatcore as qc`."
    for title, modules in _SECTIONS.items():
        core.append(f"## {title}")
        core += [_markdown(inspect.getdoc(qc.gl))] * (modules == ("gl",))
        for module in modules:
            members = ((n, f) for n, f in public().items() if f.__module__.endswith(f".{module}"))
            core += (_entry(*member) for member in members)
    app = _head("From Python", quatlab)
    app[-1] += " There is an\n[example notebook](notebook.ipynb)."
    app += (
        _entry(name, getattr(quatlab, name))[1:] for name in ("show", "draw", "animate", "load")
    )
    return {"quatcore.md": "\n\n".join(core) + "\n", "python.md": "\n\n".join(app) + "\n"}


if __name__ == "__main__":
    for page, text in pages().items():
        (DOCS / page).write_text(text, "utf-8")
