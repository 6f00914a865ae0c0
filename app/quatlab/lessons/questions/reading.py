"""The "question" of a step in a lesson file."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from quatlab.document import EulerOrder
from quatlab.formats.common.json_nodes import Node
from quatlab.lessons.questions.question import CHOICE, FORMS, POSE, Question, Reply

_COUNTS = {"vector": (2, 3), "quaternion": (4,), "angles": (3,), "axis-angle": (4,), POSE: (3,)}
_COUNTS |= {"yaw-pitch": (2,), "numbers": tuple(range(1, 10))}
_MOST_OPTIONS = 6


def question_from(
    node: Node, words: Callable[[Node], str], settings: Callable[[Node], dict[str, Any]]
) -> Question:
    node.only("ask", "kind", "choices", "answer", "within", "why", "slips", "then")
    options = tuple(map(words, node["choices"].items()))
    form = node["kind"].choice(FORMS, CHOICE if options else "numbers")
    if (form == CHOICE or options) and not (form == CHOICE and 2 <= len(options) <= _MOST_OPTIONS):
        node["choices"].refuse(f"must be 2 to {_MOST_OPTIONS} texts, and go with no other kind")
    node["ask"].text()
    asked = Question(words(node["ask"]), form, (), words(node["why"]), options)
    asked = replace(asked, answer=_reply(node["answer"], asked))
    slips = (slip.only("answer", "why") for slip in node["slips"].items())
    return replace(
        asked,
        slips=tuple((_reply(slip["answer"], asked), words(slip["why"])) for slip in slips),
        tolerance=node["within"].number(low=0) if node["within"] and not options else None,
        then=settings(node["then"]),
    )


def _reply(node: Node, asked: Question) -> Reply:
    if asked.form == CHOICE:
        return (asked.options.index(node.choice(asked.options)),)
    values = [item.number() for item in (node.items() if isinstance(node.value, list) else [node])]
    counts = (len(asked.answer),) if asked.answer and asked.form != POSE else _COUNTS[asked.form]
    if len(values) not in counts:
        node.refuse(f"must have {' or '.join(map(str, counts))} numbers")
    reply = tuple(EulerOrder().rotation(values).tolist() if asked.form == POSE else values)
    try:
        asked.rotation(reply)
    except ValueError:
        node.refuse("is no rotation, since it has a zero for a direction")
    return reply
