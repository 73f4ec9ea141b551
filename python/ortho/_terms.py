"""Terms and formulas, built with operators. Their meaning is that of their text in the theory that they are used in."""

from __future__ import annotations

import operator
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import SupportsIndex, TypeAlias
from weakref import WeakValueDictionary

from ._errors import InputError

Operand: TypeAlias = "Term | SupportsIndex"
Graph: TypeAlias = "list[tuple[str, list[int] | None]]"

# As the command prints: up to this many nodes as a tree, terms are written out in full; past that, a shared
# subterm of at least this many nodes gets a name.
_TREE_LIMIT = 400
_NAMED_FROM = 6
# Printing a formula recurses. The parser has a lower limit, and names it.
_DEPTH_LIMIT = 200
# Operators whose chains group to the left.
_ASSOCIATING = ("&", "|", "*")
_PREFIXES = ("-", "~")


def _name(name: str) -> str:
    """Anything else could be read as more than one word."""
    if not isinstance(name, str):
        raise TypeError(f"a name is a str, not {type(name).__name__}")
    is_word = name.replace("_", "a").isalnum() and (name[0].isalpha() or name[0] == "_")
    if not is_word or name.lower() in ("not", "forall", "exists"):
        raise InputError(f"{name[:80]!r} is not a name: that is a letter or `_`, then letters, digits and `_`")
    return name


def _instruction(depth: int) -> tuple[int, int] | None:
    """The frame that is this far above the caller's, and the instruction that it is running."""
    try:
        frame = sys._getframe(depth + 1)
    except ValueError:
        return None
    return id(frame), frame.f_lasti


def _is_word(symbol: str) -> bool:
    return symbol[0].isalnum() or symbol[0] == "_"


class Term:
    """A term. Equal terms are one object, so shared subterms cost nothing and `is` compares at once.

    It is made by `variables`, `operation`, `term` and operators. The numbers 0 and 1 stand for the bounds.
    """

    __module__ = "ortho"
    __slots__ = ("__weakref__", "_arguments", "_symbol")
    _symbol: str
    _arguments: tuple[Term, ...] | None

    def __init__(self) -> None:
        raise TypeError("terms are made by ortho.variables, ortho.operation, ortho.term and operators")

    @property
    def symbol(self) -> str:
        """The variable's name, or the operation at the top: a name, `0`, `1`, `&`, `|`, `'`, `*` or `->`."""
        return self._symbol

    @property
    def arguments(self) -> tuple[Term, ...]:
        return self._arguments or ()

    @property
    def is_variable(self) -> bool:
        return self._arguments is None

    def __and__(self, other: Operand) -> Term:
        return _apply("&", self, other)

    def __rand__(self, other: Operand) -> Term:
        return _apply("&", other, self)

    def __or__(self, other: Operand) -> Term:
        return _apply("|", self, other)

    def __ror__(self, other: Operand) -> Term:
        return _apply("|", other, self)

    def __mul__(self, other: Operand) -> Term:
        return _apply("*", self, other)

    def __rmul__(self, other: Operand) -> Term:
        return _apply("*", other, self)

    def __rshift__(self, other: Operand) -> Term:
        return _apply("->", self, other)

    def __rrshift__(self, other: Operand) -> Term:
        return _apply("->", other, self)

    def __add__(self, other: Operand) -> Term:
        return _apply("+", self, other)

    def __radd__(self, other: Operand) -> Term:
        return _apply("+", other, self)

    def __truediv__(self, other: Operand) -> Term:
        return _apply("/", self, other)

    def __rtruediv__(self, other: Operand) -> Term:
        return _apply("/", other, self)

    def __neg__(self) -> Term:
        return _apply("-", self)

    def __invert__(self) -> Term:
        return _apply("'", self)

    def under(self, other: Operand) -> Term:
        """`self \\ other`, the left division of the Lambek calculus."""
        return _apply("\\", self, other)

    def arrow(self, other: Operand, index: int) -> Term:
        """The quantum implication `->0` to `->5`."""
        if index not in range(6):
            raise InputError("the quantum implications are numbered from 0 to 5")
        a, b = self, as_term(other)
        return (
            ~a | b,
            ~a | (a & b),
            b | (~a & ~b),
            (~a & b) | (~a & ~b) | (a & (~a | b)),
            (a & b) | (~a & b) | ((~a | b) & ~b),
            (a & b) | (~a & b) | (~a & ~b),
        )[index]

    def commutes(self, other: Operand) -> Formula:
        """`self C other`"""
        return Formula("=", (self, (self & other) | (self & ~as_term(other))))

    def orthogonal(self, other: Operand) -> Formula:
        """`self _|_ other`"""
        return self <= ~as_term(other)

    def _equation(self, sign: str, other: object) -> Formula:
        if isinstance(other, (Term, SupportsIndex)):
            equation = Formula(sign, (self, as_term(other)))
            equation._origin = _instruction(2)
            return equation
        return NotImplemented  # type: ignore[no-any-return]

    def __eq__(self, other: object) -> Formula:  # type: ignore[override]
        return self._equation("=", other)

    def __ne__(self, other: object) -> Formula:  # type: ignore[override]
        return self._equation("!=", other)

    def __le__(self, other: Operand) -> Formula:
        return Formula("<=", (self, as_term(other)))

    def __ge__(self, other: Operand) -> Formula:
        return Formula("<=", (as_term(other), self))

    def __lt__(self, other: Operand) -> Formula:
        return Formula("<", (self, as_term(other)))

    def __gt__(self, other: Operand) -> Formula:
        return Formula("<", (as_term(other), self))

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value; write `&`, `|` and `~` for `and`, `or` and `not`")

    def __repr__(self) -> str:
        printer = Printer([self])
        return printer.definitions + printer.term(self)

    def __reduce__(self) -> tuple[Callable[[Graph], Term], tuple[Graph]]:
        order = subterms([self])
        places = {term: place for place, term in enumerate(order)}
        graph = [(own.symbol, None if own.is_variable else [places[part] for part in own.arguments]) for own in order]
        return of_graph, (graph,)


_known: WeakValueDictionary[tuple[str, tuple[int, ...] | None], Term] = WeakValueDictionary()
_lock = threading.RLock()


def _node(symbol: str, arguments: tuple[Term, ...] | None) -> Term:
    # A key that held the arguments would free a deep term by recursion. They live as long as the term does.
    key = (symbol, None if arguments is None else tuple(map(id, arguments)))
    with _lock:
        term = _known.get(key)
        if term is None:
            term = _known[key] = object.__new__(Term)
            term._symbol, term._arguments = symbol, arguments
        return term


ZERO = _node("0", ())
ONE = _node("1", ())


def as_term(value: Operand) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise TypeError(f"expected a term, 0 or 1, not {type(value).__name__}")
    if operator.index(value) not in (0, 1):
        raise InputError(f"the only numbers in a term are 0 and 1, not {value}")
    return (ZERO, ONE)[value]


def _apply(symbol: str, *arguments: Operand) -> Term:
    return _node(symbol, tuple(map(as_term, arguments)))


def of_graph(graph: Graph) -> Term:
    terms: list[Term] = []
    for symbol, places in graph:
        terms.append(_node(symbol, None if places is None else tuple(terms[place] for place in places)))
    return terms[-1]


def variable(name: str) -> Term:
    return _node(_name(name), None)


def variables(names: str) -> tuple[Term, ...]:
    """A variable for each name: `a, b, c = variables("a b c")`."""
    return tuple(map(variable, names.replace(",", " ").split()))


def operation(name: str) -> Callable[..., Term]:
    """An operation of which only congruence is known. Called without arguments, it gives a constant."""
    _name(name)
    return lambda *arguments: _apply(name, *arguments)


def predicate(name: str) -> Callable[..., Formula]:
    """A predicate of which only congruence is known."""
    _name(name)
    return lambda *arguments: Formula(name, tuple(map(as_term, arguments)))


class Formula:
    """A relation between terms, or formulas joined by `&`, `|`, `~`, `>>`, `iff`, `forall` and `exists`."""

    __module__ = "ortho"
    __slots__ = ("_depth", "_origin", "_parts", "_sign", "_terms")

    def __init__(self, sign: str, terms: tuple[Term, ...] = (), parts: tuple[Formula, ...] = ()) -> None:
        self._sign, self._terms, self._parts = sign, terms, tuple(map(as_formula, parts))
        self._origin: tuple[int, int] | None = None
        self._depth: int = 1 + max((part._depth for part in self._parts), default=0)
        if self._depth > _DEPTH_LIMIT:
            raise InputError("logic is nested far past the limit of the language")

    def _joined(self, sign: str, other: Formula) -> Formula:
        # A long conjunction stays flat, since the nesting of logic has a limit.
        sides = (as_formula(self), as_formula(other))
        parts = [part for own in sides for part in (own._parts if own._parts and own._sign == sign else (own,))]
        return Formula(sign, parts=tuple(parts))

    def __and__(self, other: Formula) -> Formula:
        return self._joined("and", other)

    def __or__(self, other: Formula) -> Formula:
        return self._joined("or", other)

    def __invert__(self) -> Formula:
        return Formula("not", parts=(self,))

    def __rshift__(self, other: Formula) -> Formula:
        return Formula("implies", parts=(self, other))

    def iff(self, other: Formula) -> Formula:
        return Formula("iff", parts=(self, other))

    def __bool__(self) -> bool:
        """A formula has no truth value, since `and`, `or` and `not` would drop parts of it.

        Lists and tuples compare their items with `==`, and ask for the truth of the result within the same
        instruction of the program. That result never reaches the program, so there it says whether the terms are one.
        """
        if self._origin is None or self._origin != _instruction(1):
            raise TypeError(
                "a formula has no truth value; join formulas with `&`, `|` and `~`, and ask ortho.prove. "
                "To ask whether two terms are the same as written, use `is`"
            )
        return (self._terms[0] is self._terms[1]) == (self._sign == "=")

    def __repr__(self) -> str:
        printer = Printer(terms_of([self]))
        return printer.definitions + printer.formula(self)


def as_formula(value: object) -> Formula:
    if not isinstance(value, Formula):
        raise TypeError(f"expected a formula such as `a <= b`, not {type(value).__name__}")
    return value


def _quantified(quantifier: str, bound: Term | Iterable[Term], body: Formula) -> Formula:
    terms = (bound,) if isinstance(bound, Term) else tuple(bound)
    if not terms or not all(isinstance(term, Term) and term.is_variable for term in terms):
        raise TypeError(f"`{quantifier}` binds one or more variables")
    return Formula(quantifier, terms, (body,))


def forall(bound: Term | Iterable[Term], body: Formula) -> Formula:
    return _quantified("forall", bound, body)


def exists(bound: Term | Iterable[Term], body: Formula) -> Formula:
    return _quantified("exists", bound, body)


def _subformulas(formulas: Iterable[Formula]) -> Iterator[Formula]:
    stack = list(formulas)
    while stack:
        formula = stack.pop()
        yield formula
        stack.extend(formula._parts)


def terms_of(formulas: Iterable[Formula]) -> list[Term]:
    return [term for formula in _subformulas(formulas) for term in formula._terms]


def relations_of(formulas: Iterable[Formula]) -> set[tuple[str, int]]:
    """The signs and the predicates of the atoms, with their arities."""
    return {(formula._sign, len(formula._terms)) for formula in _subformulas(formulas) if not formula._parts}


def subterms(roots: Sequence[Term]) -> list[Term]:
    """Each once, after its arguments."""
    order: dict[Term, None] = {}
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        term, is_ready = stack.pop()
        if is_ready:
            order[term] = None
        elif term not in order:
            stack.append((term, True))
            stack.extend((argument, False) for argument in reversed(term.arguments))
    return list(order)


class Printer:
    """Text that parses back to the same terms. Large ones need the `def` lines of their shared subterms."""

    def __init__(self, roots: Sequence[Term], taken: Iterable[str] = ()) -> None:
        self.order = subterms(roots)
        self._names: dict[Term, str] = {}
        sizes: dict[Term, int] = {}
        uses = dict.fromkeys(self.order, 0)
        for term in [*roots, *(argument for own in self.order for argument in own.arguments)]:
            uses[term] += 1
        for term in self.order:
            sizes[term] = min(1 + sum(sizes[argument] for argument in term.arguments), _TREE_LIMIT + 1)
        lines: list[str] = []
        if any(sizes[root] > _TREE_LIMIT for root in roots):
            stems = {name.rstrip("0123456789") for name in [*taken, *(term.symbol for term in self.order)]}
            prefix = next(stem for stem in ("s" + "_" * count for count in range(len(stems) + 1)) if stem not in stems)
            for term in self.order:
                if uses[term] > 1 and sizes[term] >= _NAMED_FROM:
                    name = f"{prefix}{len(lines) + 1}"
                    lines.append(f"def {name} := {self.term(term)}\n")
                    self._names[term] = name
        self.definitions = "".join(lines)

    def _operand(self, term: Term, outer: Term, is_first: bool) -> list[Term | str]:
        is_plain = term in self._names or _is_word(term.symbol) or term.symbol == "'"
        continues = is_first and term.symbol == outer.symbol and term.symbol in _ASSOCIATING
        return [term] if is_plain or continues else ["(", term, ")"]

    def _pieces(self, term: Term) -> list[Term | str]:
        symbol, arguments = term.symbol, term.arguments
        if not arguments:
            return [symbol]
        if _is_word(symbol):
            listed: list[Term | str] = []
            for argument in arguments:
                listed += [", ", argument]
            return [symbol, "(", *listed[1:], ")"]
        first = self._operand(arguments[0], term, is_first=True)
        if len(arguments) == 1:
            return [symbol, *first] if symbol in _PREFIXES else [*first, symbol]
        return [*first, f" {symbol} ", *self._operand(arguments[1], term, is_first=False)]

    def term(self, root: Term) -> str:
        text: list[str] = []
        stack: list[Term | str] = [root]
        while stack:
            piece = stack.pop()
            if isinstance(piece, str):
                text.append(piece)
            elif piece in self._names:
                text.append(self._names[piece])
            else:
                stack.extend(reversed(self._pieces(piece)))
        return "".join(text)

    def formula(self, formula: Formula) -> str:
        sign, terms = formula._sign, [self.term(term) for term in formula._terms]
        parts = [f"({self.formula(part)})" for part in formula._parts]
        if not parts and _is_word(sign):
            return f"{sign}({', '.join(terms)})" if terms else sign
        if not parts:
            return f" {sign} ".join(terms)
        if terms:
            return f"{sign} {' '.join(terms)}. {parts[0]}"
        return f"not {parts[0]}" if sign == "not" else f" {sign} ".join(parts)
