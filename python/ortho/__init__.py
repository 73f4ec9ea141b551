"""Does this law hold in this class of lattices? The answer is a proof or a countermodel that a checker has accepted.

>>> import ortho
>>> [answer] = ortho.prove("a <= b ==> b = a | (a' & b)")
>>> answer.verdict, answer.countermodel.name
('refuted', 'O6')
"""

from . import _native
from ._answers import Answer, Answers, Checked, check, prove
from ._errors import Error, InputError, InputWarning, LimitError, Rejected
from ._listings import Row, generate, read_models, scan
from ._models import Countermodel, Model
from ._normal import normalize, term
from ._surveys import Implications, Law, Separation, Standing, implications, laws, separate
from ._terms import ONE, ZERO, Formula, Term, exists, forall, operation, predicate, variable, variables

__version__ = _native.version()

__all__ = [
    "ONE",
    "ZERO",
    "Answer",
    "Answers",
    "Checked",
    "Countermodel",
    "Error",
    "Formula",
    "Implications",
    "InputError",
    "InputWarning",
    "Law",
    "LimitError",
    "Model",
    "Rejected",
    "Row",
    "Separation",
    "Standing",
    "Term",
    "check",
    "exists",
    "forall",
    "generate",
    "implications",
    "laws",
    "normalize",
    "operation",
    "predicate",
    "prove",
    "read_models",
    "scan",
    "separate",
    "term",
    "variable",
    "variables",
]
