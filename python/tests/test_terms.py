"""Terms and formulas by operators."""

import functools
import pickle
import random
from collections.abc import Callable

import pytest

import ortho

a, b, c = ortho.variables("a, b c")


def verdicts(answers: list[ortho.Answer]) -> list[str]:
    return [answer.verdict for answer in answers]


def test_operators_build_what_the_text_says() -> None:
    assert ortho.term("a & b' | 0 | 1 & c") is a & ~b | 0 | 1 & c
    assert ortho.term("a * b -> c", theory="bl") is a * b >> c
    assert ortho.term("a + -b", theory="abelian_l_group") is a + -b
    assert ortho.term("(a / b) \\ c", theory="lambek") is (a / b).under(c)
    assert all(ortho.term(f"a ->{index} b") is a.arrow(b, index) for index in range(6))
    assert ((a & b).symbol, (a & b).arguments, a.is_variable, ortho.ONE.is_variable) == ("&", (a, b), True, False)
    assert (a & b) is (a & b) and (a & b) is not (b & a) and a != "a" and len({a, a & b, a & b}) == 2
    assert b in [a, b] and c not in (a, b) and [a, b, c].index(c) == 2 and [a, b] != [b, a] and {a: 1}.get(b) is None


def test_random_terms_print_and_parse_back() -> None:
    chance, f, k = random.Random(1), ortho.operation("f"), ortho.operation("k")()
    terms = [a, b, ortho.variable("s1"), ortho.variable("v"), k, ortho.ZERO]
    for _ in range(300):
        x, y = chance.choice(terms[-8:]), chance.choice(terms)
        terms.append(chance.choice([x & y, y | x, x * y, x >> y, ~x, -x, x + y, x / y, f(x, y)]))
    declared = "op f(x, y)\nop k\nop x & y\nop x | y\nop x * y\nop x -> y\nop x'\nop -x\nop x + y\nop x / y\nop 0\n"
    assert all(ortho.term(declared + str(term), theory="none") is term for term in terms)


def test_deep_and_shared_terms_stay_small() -> None:
    deep = shared = a
    for _ in range(30_000):
        deep = ~(deep & a)
    for _ in range(200):
        shared = (shared & b) | (shared & ~b)
    assert ortho.normalize(deep | a) is ortho.ONE
    assert pickle.loads(pickle.dumps(deep)) is deep
    assert len(str(shared)) < 20_000 and ortho.term(str(shared)) is shared
    assert verdicts(ortho.prove(shared <= a, timeout=600)) == ["proved"]


def test_normal_forms_follow_the_theory() -> None:
    assert ortho.normalize(a | (b & a), theory="lattice") is a
    assert ortho.normalize(a | (b & a), theory="ocbsl") is not a
    assert ortho.normalize("op f(x)\nf(b & a)") is ortho.normalize(ortho.operation("f")(~~a & b))
    with pytest.raises(ortho.InputError, match="needs a complement"):
        ortho.normalize(~a, theory="lattice")
    with pytest.raises(ortho.InputError, match="exactly one term"):
        ortho.normalize("a\nb")


def test_formulas_have_their_logic() -> None:
    p, total = ortho.predicate("p"), (a <= b) | (b <= a)
    assert verdicts(ortho.prove(total, theory="chain") + ortho.prove(total)) == ["proved", "refuted"]
    claims = [(a < b) >> ~(a >= b), (a > b).iff((b <= a) & (a != b)), a.orthogonal(b) >> a.commutes(b), a.commutes(b)]
    assert verdicts(ortho.prove(claims, timeout=600)) == ["proved", "proved", "proved", "refuted"]
    drinker, everyone = ortho.exists(a, p(a) >> ortho.forall(b, p(b))), p(a) >> ortho.forall([b], p(b))
    assert verdicts(ortho.prove([drinker, everyone], theory="none", timeout=600)) == ["proved", "refuted"]
    assert verdicts(ortho.prove(a <= c, hypotheses=[a <= b, ortho.forall(b, a <= b)], timeout=600)) == ["proved"]
    assert verdicts(ortho.prove(a <= c, hypotheses=a <= b)) == ["refuted"]
    assert verdicts(ortho.prove((a <= b) | (b <= a), theory="none")) == ["refuted"]


def test_axioms_declare_their_symbols() -> None:
    e = ortho.operation("e")()
    groups = [(a * b) * c == a * (b * c), e * a == a, -a * a == e]
    unit, commutative = ortho.prove([a * e == a, a * b == b * a], axioms=groups, theory="none", timeout=600)
    assert unit.verdict == "proved" and commutative.countermodel and commutative.countermodel.size == 6
    assert commutative.countermodel.satisfies(groups) and not commutative.countermodel.evaluate(a * b == b * a)
    monotone = (a <= b) >> (a * c <= b * c)
    assert verdicts(ortho.prove((a & b) * c <= a * c, axioms=monotone, theory="lattice", timeout=600)) == ["proved"]
    assert verdicts(ortho.prove(a >> b == ~a | b, axioms=a <= b >> a, theory="de_morgan", timeout=600)) == ["proved"]
    assert verdicts(ortho.prove(a + -a == 0, theory="abelian_l_group", timeout=600)) == ["proved"]


@pytest.mark.parametrize(
    "slip",
    [
        lambda: a <= b <= c,
        lambda: a == b == c,
        lambda: a == b and b == c,
        lambda: (a == b) or (a <= b),
        lambda: (a != b) or (a <= b),
        lambda: (a == a) or (a <= b),  # noqa: PLR0124
        lambda: ((a == b) and (b == c)) or (a <= c),
        lambda: any(law for law in [a == b]),
        lambda: bool(ortho.prove(a == b)),
        lambda: not a == b,  # noqa: SIM201
        lambda: (a and b) <= c,
        lambda: a & b,
        lambda: (a <= b) & c,  # type: ignore[operator]
        lambda: a & 0.5 <= b,  # type: ignore[operator]
    ],
)
def test_python_drops_no_part_of_a_formula(slip: Callable[[], ortho.Formula]) -> None:
    with pytest.raises(TypeError):
        ortho.prove(slip())


@pytest.mark.parametrize(
    "slip",
    [
        lambda: ortho.variable("a | b"),
        lambda: ortho.variable(""),
        lambda: ortho.operation("not"),
        lambda: a & 2,
        lambda: ortho.prove(functools.reduce(lambda formula, _: formula >> (a == b), range(199), a <= b)),
        lambda: functools.reduce(lambda formula, _: ~formula, range(200), a <= b),
        lambda: a.arrow(b, 6),
        lambda: ortho.prove(ortho.operation("a")() == a),
        lambda: ortho.prove(ortho.operation("f")(a) == ortho.operation("f")(a, b)),
        lambda: ortho.prove(a * b <= a),
    ],
)
def test_bad_terms_are_refused(slip: Callable[[], object]) -> None:
    with pytest.raises(ortho.InputError):
        slip()
