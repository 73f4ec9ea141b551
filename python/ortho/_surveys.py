"""Which laws imply which, and which laws finite structures obey."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _inputs, _native
from ._answers import Answer, Answers
from ._errors import LimitError
from ._listings import read_models
from ._models import Model
from ._pictures import framed

if TYPE_CHECKING:
    from ._native import _Bounds

Models: TypeAlias = Model | str | os.PathLike[str] | Iterable[Model | str]


@dataclass(frozen=True)
class Standing:
    """The place of one law among the others."""

    name: str
    first_equivalent: str
    """The first law that is proved equivalent to it, which may be the law itself."""
    covers: list[str]
    """The first laws of the next weaker classes, if it is the first of its own."""
    unknown: list[str]
    """The laws that it is neither proved nor shown not to imply."""


class Implications(Mapping[str, Standing]):
    """The standing of each law, by name. It prints as `ortho implications` shows it, and a notebook draws it."""

    __module__ = "ortho"

    def __init__(self, native: _native.Implications) -> None:
        self._native = native

    @cached_property
    def _standings(self) -> dict[str, Standing]:
        return {fields["name"]: Standing(**fields) for fields in json.loads(self._native.standings())}

    def __getitem__(self, name: str) -> Standing:
        return self._standings[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._standings)

    def __len__(self) -> int:
        return len(self._standings)

    @property
    def classes(self) -> list[list[str]]:
        """The names of equivalent laws, class by class."""
        by_first: dict[str, list[str]] = {}
        for law in self.values():
            by_first.setdefault(law.first_equivalent, []).append(law.name)
        return list(by_first.values())

    @property
    def unknown(self) -> list[tuple[str, str]]:
        """The pairs of a premise and a conclusion that are left open."""
        return [(law.name, conclusion) for law in self.values() for conclusion in law.unknown]

    def implies(self, premise: str, conclusion: str) -> bool | None:
        """`None` if it is unknown."""
        return self._native.implies(premise, conclusion)

    def explain(self, premise: str, conclusion: str, *, timeout: float | None = 10) -> Answers:
        """The chain of proofs from one law to another, or one answer with a countermodel or without a verdict."""
        return Answers(map(Answer, self._native.explain(premise, conclusion, _inputs.settings("none", timeout))))

    def files(self) -> dict[str, str]:
        """The text of each file that `ortho implications --certs` writes, by name."""
        return dict(self._native.files())

    def to_svg(self) -> str:
        """The diagram of the classes, in which a law implies those above it."""
        return self._native.svg()

    def to_dot(self) -> str:
        return self._native.dot()

    def to_tikz(self) -> str:
        return self._native.tikz()

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<{str(self).splitlines()[-1]}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self) if len(printer.stack) == 1 else repr(self))

    def _repr_svg_(self) -> str | None:
        try:
            return framed(self.to_svg(), repr(self)[1:-1])
        except LimitError:
            return None


def implications(
    laws: _inputs.Source | _inputs.Formulas,
    *,
    axioms: _inputs.Formulas = (),
    theory: str = "ol",
    timeout: float | None = 60,
    memory: int = _inputs.DEFAULT_MEMORY,
    jobs: int | None = None,
) -> Implications:
    """Finds which laws imply which. The seconds are for the whole, and the megabytes for each search.

    The laws are the goals of a text or a path, or formulas, which are then called `goal_1`, `goal_2` and so on.
    """
    settings = _inputs.settings(theory, timeout, memory, jobs)
    return Implications(_native.implications(_inputs.statements(laws, theory, axioms=axioms), settings))


@dataclass(frozen=True)
class Law:
    """A law that holds in all of some models. It prints as its statement."""

    name: str
    law: str
    independent: bool
    """Whether a countermodel shows that it does not follow from the axioms and the earlier laws."""

    def __str__(self) -> str:
        return self.law


@dataclass(frozen=True)
class Separation:
    """An identity that holds in some models, and fails in another at the assignment."""

    law: str
    model: Model
    assignment: dict[str, int]


def _models(given: Models) -> list[Model]:
    if isinstance(given, os.PathLike):
        return list(read_models(given))
    every = [given] if isinstance(given, (Model, str)) else given
    return [model if isinstance(model, Model) else Model(model) for model in every]


def _bounds(variables: int, size: int, quasi: int | None, axioms: _inputs.Source | None) -> _Bounds:
    return (
        _inputs.number("variables", variables, 1),
        _inputs.number("size", size),
        None if quasi is None else _inputs.number("quasi", quasi),
        None if axioms is None else _inputs.source(axioms),
    )


def laws(
    models: Models,
    *,
    variables: int = 3,
    size: int = 4,
    quasi: int | None = None,
    axioms: _inputs.Source | None = None,
    timeout: float | None = 60,
    memory: int = _inputs.DEFAULT_MEMORY,
    jobs: int | None = None,
) -> list[Law]:
    """The shortest laws of the models, without those that follow from the axioms and the earlier ones.

    An identity has at most `size` operations on each side. With `quasi`, laws with one hypothesis and at most that
    many operations in all come after them. The axioms are a text or a path with a theory.
    """
    settings = _inputs.settings("none", timeout, memory, jobs)
    found = _native.laws(
        [model._native for model in _models(models)], _bounds(variables, size, quasi, axioms), settings
    )
    return [Law(**fields) for fields in json.loads(found)]


def separate(
    models: Models,
    others: Models,
    *,
    variables: int = 3,
    size: int = 4,
    timeout: float | None = 60,
    memory: int = _inputs.DEFAULT_MEMORY,
) -> Separation | None:
    """An identity of the models that fails in one of the others, or `None` if those lie in the models' variety.

    It is a shortest one, if any has at most that many variables, and operations on each side.
    """
    sides = [_models(models), _models(others)]
    ours, theirs = ([model._native for model in side] for side in sides)
    settings = _inputs.settings("none", timeout, memory)
    found = json.loads(_native.separate(ours, theirs, _bounds(variables, size, None, None), settings))
    return None if found is None else Separation(found["law"], sides[1][found["model"] - 1], found["assignment"])
