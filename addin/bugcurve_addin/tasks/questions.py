"""Making a call to its end, asking the user whatever it cannot settle by itself."""

from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

from bugcurve.errors import InputError, QuestionError
from bugcurve.options import OPTIONS
from bugcurve.words import printable

T = TypeVar("T")
# It yields each question and is sent the reply. The host shows them, and drops it if the user gives up.
Conversation = Generator[str, str, T]
_REQUEST = "Type the number of your choice. If none is right, type nothing, which stops."


def label_of(name: str) -> str:
    """Word an option for a dialog."""
    return f'"{OPTIONS[name].label if name in OPTIONS else name}"'


def call_asking(call: Callable[..., T]) -> Conversation[T]:
    answered: dict[str, Any] = {}
    typed: dict[str, Any] = {}
    while True:
        try:
            return call(**answered | typed)
        except QuestionError as question:
            choices = [f"{a.label}: {a.sample}" if a.sample else a.label for a in question.answers]
            chosen = yield from _choose(question.question, choices)
            answered = question.answers[chosen].added_to(answered)
        except InputError as refusal:
            # Its remedy is an option, which this user has no other way to give.
            options, problem = (
                [OPTIONS[name] for name in refusal.options if name in OPTIONS],
                refusal.worded(label_of),
            )
            if not options:
                raise
            option = options[
                (yield from _choose(problem, [f"{each.label}: {each.help}" for each in options]))
            ]
            request = f"Type the value for {label_of(option.name)}, or nothing to stop. {option.help}"
            typed[option.name] = True if option.switch else (yield f"{problem}\n\n{request}").strip()


def _choose(question: str, choices: Sequence[str]) -> Conversation[int]:
    numbers = [str(number) for number in range(1, len(choices) + 1)]
    listed = "\n".join(f"{n}.  {printable(choice)}" for n, choice in zip(numbers, choices, strict=True))
    request = _REQUEST
    while (reply := (yield f"{question}\n\n{listed}\n\n{request}").strip(" .")) not in numbers:
        request = f"That is not one of the numbers. {_REQUEST}"
    return numbers.index(reply)
