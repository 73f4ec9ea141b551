"""Which laws imply which, and the laws of models."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

import ortho

a, b, c = ortho.variables("a b c")
LAWS = "theory lattice\ninclude goal distributive, modular\ngoal dual: a | (b & c) = (a | b) & (a | c)"


def test_a_survey_has_classes_reasons_and_a_picture(tmp_path: Path) -> None:
    found = ortho.implications(LAWS, timeout=None)
    assert found.classes == [["distributive", "dual"], ["modular"]]
    assert (found["distributive"].covers, found.unknown) == (["modular"], [])
    assert (found.implies("dual", "modular"), found.implies("modular", "dual")) == (True, False)
    countermodel = found.explain("modular", "dual")[0].countermodel
    assert countermodel is not None
    assert countermodel.name == "M3"
    assert {checked.verdict for checked in ortho.check(found.explain("dual", "modular"))} == {"proved"}
    assert "distributive, dual" in "".join(ElementTree.fromstring(found._repr_svg_() or "").itertext())
    for name, text in found.files().items():
        (tmp_path / name).write_text(text)
    assert len(ortho.check(tmp_path)) == len(found.files()) - 1
    with pytest.raises(ortho.InputError, match="did you mean `modular`"):
        found.implies("dual", "modullar")


def test_formulas_are_laws_too() -> None:
    found = ortho.implications([a * b == a, a * a == a], axioms=[(a * b) * c == a * (b * c)], theory="none")
    assert (found["goal_1"].covers, found.implies("goal_2", "goal_1")) == (["goal_2"], False)


def test_the_laws_of_models_hold_in_them() -> None:
    assert list(map(str, ortho.laws("0 0\n1 1", size=2))) == ["x * y = x"]
    assert ortho.laws(["C2", "C3"], size=3, axioms="theory distributive") == []
    found = ortho.separate("M3", ["C3", "N5"])
    assert found is not None
    assert found.model.name == "N5"
    assert ortho.Model("M3").satisfies(found.law)
    assert not found.model.satisfies(found.law)
    assert ortho.separate("N5", "C3") is None
