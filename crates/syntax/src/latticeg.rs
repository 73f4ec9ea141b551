//! The formulas of latticeg, the program of McKay, Megill and Pavičić.

use ortho_logic::{Arena, Clause, Formula, Problem, Term, Theory};
use ortho_support::text::straighten;

/// The reader recurses, and `:` doubles what it joins.
const DEPTH_LIMIT: usize = 500;
const RELATION_LIMIT: usize = 10_000;

enum Value {
    Term(Term),
    Formula(Formula),
}

struct Reader<'a> {
    letters: Vec<(usize, char)>,
    next: usize,
    arena: &'a mut Arena,
}

impl Reader<'_> {
    fn fail<T>(&self, what: &str) -> Result<T, String> {
        Err(match self.letters.get(self.next - 1) {
            Some((column, letter)) => {
                format!("column {}: expected {what}, found `{}`", column + 1, letter.escape_debug())
            }
            None => format!("expected {what} at the end"),
        })
    }

    fn take(&mut self) -> char {
        self.next += 1;
        self.letters.get(self.next - 1).map_or('\0', |letter| letter.1)
    }

    fn variable(&mut self, letter: char) -> Result<Term, String> {
        if !letter.is_ascii_alphabetic() || "iovIOV".contains(letter) {
            return self.fail("a variable, which is a letter other than i, o and v");
        }
        Ok(self.arena.var(&letter.to_string()))
    }

    fn operand(&mut self, depth: usize) -> Result<Value, String> {
        let value = match self.take() {
            _ if depth > DEPTH_LIMIT => return Err(format!("a formula is nested at most {DEPTH_LIMIT} deep")),
            '0' => Value::Term(Term::ZERO),
            '1' => Value::Term(Term::ONE),
            sign @ ('-' | '~') => match (sign, self.operand(depth + 1)?) {
                ('-', Value::Term(term)) => Value::Term(self.arena.not(term)),
                ('~', Value::Formula(formula)) => Value::Formula(formula.negated()),
                _ => return self.fail("a term after `-` and a relation after `~`"),
            },
            quantifier @ ('@' | ']') => {
                let letter = self.take();
                let (variable, Value::Formula(body)) = (self.variable(letter)?, self.operand(depth + 1)?) else {
                    return self.fail("a relation");
                };
                Value::Formula((if quantifier == '@' { Formula::Forall } else { Formula::Exists })(
                    variable,
                    body.into(),
                ))
            }
            '(' => {
                let inner = self.expression(depth + 1)?;
                if self.take() == ')' {
                    inner
                } else {
                    return self.fail("`)`, since each operation has its own parentheses");
                }
            }
            letter => Value::Term(self.variable(letter)?),
        };
        match &value {
            Value::Formula(formula)
                if formula.depth() > Formula::DEPTH_LIMIT || formula.terms().len() > 2 * RELATION_LIMIT =>
            {
                Err(format!("logic is nested at most {} deep, with {RELATION_LIMIT} relations", Formula::DEPTH_LIMIT))
            }
            _ => Ok(value),
        }
    }

    fn expression(&mut self, depth: usize) -> Result<Value, String> {
        let left = self.operand(depth)?;
        if self.letters.get(self.next).is_none_or(|letter| letter.1 == ')') {
            return Ok(left);
        }
        let operator = self.take();
        match left {
            Value::Term(_) if !"^v#OI2345=<>[".contains(operator) => return self.fail("an operation or a relation"),
            Value::Formula(_) if !"&V}:".contains(operator) => return self.fail("one of `&`, `V`, `}` and `:`"),
            _ => {}
        }
        let right = self.operand(depth)?;
        let arena = &mut *self.arena;
        Ok(match (left, right) {
            (Value::Term(a), Value::Term(b)) => match operator {
                '^' => Value::Term(arena.meet(a, b)),
                'v' => Value::Term(arena.join(a, b)),
                '#' => Value::Term(arena.equivalence(a, b)),
                '=' => Value::Formula(Formula::Eq(a, b)),
                '<' => Value::Formula(Formula::Le(a, b)),
                '>' => Value::Formula(Formula::Le(b, a)),
                '[' => Value::Formula(Formula::commutes(arena, a, b)),
                _ => Value::Term(arena.quantum_implication("OI2345".find(operator).unwrap_or(0) as u8, a, b)),
            },
            (Value::Formula(p), Value::Formula(q)) => Value::Formula(match operator {
                '&' => Formula::And(vec![p, q]),
                'V' => Formula::Or(vec![p, q]),
                '}' => p.implies(q),
                _ => Formula::And(vec![p.clone().implies(q.clone()), q.implies(p)]),
            }),
            _ => return self.fail(&format!("operands of one kind for `{operator}`")),
        })
    }
}

/// The statement whose claim is the last formula, and whose hypotheses are those before it.
pub fn parse(formulas: &[String]) -> Result<Problem, String> {
    let (mut arena, mut parsed) = (Arena::default(), Vec::new());
    for (text, number) in formulas.iter().zip(1..) {
        let letters = straighten(text).chars().enumerate().filter(|letter| !letter.1.is_whitespace()).collect();
        let mut reader = Reader { letters, next: 0, arena: &mut arena };
        let formula = reader.expression(0).and_then(|value| match (value, reader.take()) {
            (Value::Formula(formula), '\0') => Ok(formula),
            (_, '\0') => reader.fail("a relation"),
            _ => reader.fail("the end"),
        });
        parsed.push(formula.map_err(|cause| format!("formula {number}: {cause}"))?);
    }
    let claim = parsed.pop().ok_or("there is no formula")?;
    Ok(Problem { theory: Theory::Ol, arena, axioms: Vec::new(), goal: Clause::new("formula", parsed, claim) })
}
