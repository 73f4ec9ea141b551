"""Verdicts, and the check of their certificates."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from . import _inputs, _native
from ._errors import InputError, InputWarning
from ._models import Countermodel
from ._pictures import framed

# A longer proof would keep a browser's typesetter busy for many seconds, so it is shown as text.
_TYPESET_LIMIT = 100_000


class Answer:
    """A verdict with its evidence. It prints as `ortho prove --proof` shows it."""

    __module__ = "ortho"

    def __init__(self, native: _native.Answer) -> None:
        self._native = native

    @property
    def name(self) -> str:
        """The statement's name. An unnamed one gets a name from its content."""
        return self._native.name()

    @property
    def verdict(self) -> Literal["proved", "refuted", "unknown"]:
        return self._native.verdict()

    @property
    def is_as_stated(self) -> bool:
        """Whether it is a proved `goal` or a refuted `refute`. Another prover's input takes either verdict."""
        return self._native.is_as_stated()

    @cached_property
    def statement(self) -> str:
        return self._native.statement()

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    @property
    def line(self) -> int:
        return int(self._fields["line"])

    @property
    def theory(self) -> str:
        """The statement's theory, or the one that its bare axioms were found to give."""
        return str(self._fields["theory"])

    @property
    def seconds(self) -> float:
        return float(self._fields["seconds"])

    @property
    def searched(self) -> str | None:
        """What was tried, if the verdict is unknown."""
        return self._fields.get("searched")

    @cached_property
    def links(self) -> list[Answer]:
        """The answer for each link, if the claim is a chain."""
        return list(map(Answer, self._native.links()))

    @cached_property
    def certificate(self) -> str | None:
        """The JSON that `check` and `ortho check` read."""
        return self._native.certificate()

    @cached_property
    def countermodel(self) -> Countermodel | None:
        """The countermodel as tables. An infinite or a very large one has none, and `to_dict` describes it."""
        return Countermodel._of_answer(self._native)

    @property
    def proof(self) -> str | None:
        """A short proof as text."""
        return self._details if self.verdict == "proved" else None

    def to_latex(self) -> str | None:
        """The statement and its proof, for a paper that loads `amsmath`."""
        return self._native.latex()

    def to_dict(self) -> dict[str, Any]:
        """The object that `ortho prove --json` prints."""
        fields: dict[str, Any] = json.loads(self._native.json())
        return fields

    @cached_property
    def _summary(self) -> str:
        return f"{self.name}: {self._native.summary()}"

    @cached_property
    def _details(self) -> str:
        return self._native.details()

    def __bool__(self) -> bool:
        raise TypeError("an answer has no truth value; compare its `verdict`, or ask `is_as_stated`")

    def __repr__(self) -> str:
        return f"<{self._summary}>"

    def __str__(self) -> str:
        return "\n  ".join([self._summary, *self._details.splitlines()])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self) if len(printer.stack) == 1 else repr(self))

    def _repr_svg_(self) -> str | None:
        svg = self._native.svg()
        return svg and framed(svg, self._summary, self.statement.rpartition("\n")[2])

    def _repr_latex_(self) -> str | None:
        formula = self._native.formula()
        return f"$${formula}$$" if formula and len(formula) <= _TYPESET_LIMIT else None


class Answers(list[Answer]):
    """A list, of which a notebook shows each answer in turn."""

    __module__ = "ortho"

    def __bool__(self) -> bool:
        raise TypeError("a list of answers has no truth value; ask `all(answer.is_as_stated for answer in answers)`")

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(*self)  # type: ignore[no-untyped-call]


def prove(
    statements: _inputs.Source | _inputs.Formulas,
    *,
    hypotheses: _inputs.Formulas = (),
    axioms: _inputs.Formulas = (),
    theory: str = "ol",
    timeout: float | None = 10,
    memory: int = _inputs.DEFAULT_MEMORY,
    jobs: int | None = None,
    lemmas: bool = True,
) -> Answers:
    """An answer for each `goal` and `refute`, in order. In text, a line without a keyword is a goal.

    The statements are text or a path, in the `.ortho` language, Prover9's or TPTP; or one or more formulas,
    which all get the hypotheses and the axioms. The seconds and the megabytes are for each statement.
    Without `lemmas`, only the earlier goals that are named with `using` serve as lemmas.
    """
    settings = _inputs.settings(theory, timeout, memory, jobs, lemmas)
    answers, notes = _native.prove(_inputs.statements(statements, theory, hypotheses, axioms), settings)
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return Answers(map(Answer, answers))


@dataclass(frozen=True)
class Checked:
    """An accepted certificate. The message has its verdict and its statement."""

    name: str
    verdict: Literal["proved", "refuted"]
    message: str


def _certificate(given: Answer | _inputs.Source) -> _inputs.Source:
    if not isinstance(given, Answer):
        return given
    if given.certificate is None:
        raise InputError(f"`{given.name}` is unknown, so it has no certificate")
    return given.certificate


def check(
    certificates: Answer | _inputs.Source | Iterable[Answer | _inputs.Source],
    *,
    against: _inputs.Source | None = None,
    theory: str = "ol",
) -> list[Checked]:
    """Runs the independent checker on answers, on JSON, or on the paths of files and folders.

    It raises `Rejected` unless all are accepted. With `against`, each of those statements must also have a
    certificate for exactly its claim, theory, axioms and expected verdict.
    """
    is_one = isinstance(certificates, Answer) or _inputs.is_source(certificates)
    given: Iterable[Any] = [certificates] if is_one else certificates  # type: ignore[assignment]
    inputs = [_inputs.source(_certificate(own)) for own in given]
    accepted = _native.check(inputs, None if against is None else _inputs.source(against), _inputs.settings(theory))
    return [Checked(name, "proved" if proved else "refuted", message) for name, proved, message in accepted]
