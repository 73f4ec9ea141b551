//! Minimal forms in lattices (Whitman) and in ortholattices (Guilloud, Bucev, Milovančević and
//! Kunčak, "Formula Normalizations in Verification", CAV 2023).
//!
//! A join of minimal forms is minimal once no meet in it has a part below the whole join, and no
//! item lies below another. In an ortholattice it is 1 if the complement of an item lies below it;
//! between forms without such joins, the order is that of the free lattice over the literals.

use super::forms::{Forms, Head, term_of};
use super::whitman::Whitman;
use ortho_evidence::{Builder, Equal};
use ortho_logic::{Lit, Signed};
use ortho_support::meter::{Meter, Stop};

/// How a form became minimal.
struct Reduction {
    form: usize,
    /// The form over the minimal forms of its items.
    rebuilt: Lit,
    /// An item of `rebuilt` whose complement lies below it too.
    clash: Option<Lit>,
}

pub struct Minimal {
    pub order: Whitman,
    images: Vec<Lit>,
    reductions: Vec<Reduction>,
    roots: Vec<Lit>,
}

impl Minimal {
    /// Replaces each of `roots` by its minimal form.
    pub fn new(forms: &mut Forms, roots: &mut [Lit], complemented: bool, meter: &mut Meter) -> Result<Self, Stop> {
        let images = (0..forms.len()).map(Lit::of).collect();
        let mut minimal = Self { order: Whitman::default(), images, reductions: Vec::new(), roots: roots.to_vec() };
        let reached = forms.reachable(roots.iter().copied());
        for form in (0..reached.len()).filter(|&form| reached[form]) {
            let mut items: Vec<_> = forms.items(form).iter().map(|item| item.under(&minimal.images)).collect();
            let (rebuilt, clash, image) = match forms.head(form) {
                Head::Zero | Head::Var(_) => continue,
                head @ Head::Apply(_) => {
                    let rebuilt = forms.intern(head, &items);
                    (rebuilt, None, rebuilt)
                }
                Head::Join => {
                    std::mem::take(&mut items).into_iter().for_each(|item| forms.flatten_into(item, &mut items));
                    items.sort_unstable();
                    items.dedup();
                    let whole = forms.join(&items);
                    let (clash, image) = match items.len() > 1 && whole != Lit::ONE {
                        true => minimal.reduce(forms, whole, items, complemented, meter)?,
                        false => (None, whole),
                    };
                    (whole, clash, image)
                }
            };
            meter.fits(forms.bytes())?;
            minimal.images[form] = image;
            minimal.reductions.push(Reduction { form, rebuilt, clash });
        }
        roots.iter_mut().for_each(|root| *root = root.under(&minimal.images));
        Ok(minimal)
    }

    fn reduce(
        &mut self,
        forms: &mut Forms,
        whole: Lit,
        mut open: Vec<Lit>,
        complemented: bool,
        meter: &mut Meter,
    ) -> Result<(Option<Lit>, Lit), Stop> {
        for &item in open.iter().filter(|_| complemented) {
            if self.order.le(forms, !item, whole, meter)? {
                return Ok((Some(item), Lit::ONE));
            }
        }
        let (mut kept, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        'items: while let Some(item) = open.pop() {
            if seen.insert(item) {
                for &part in forms.items(item.entry()).iter().filter(|_| forms.is_join(!item)) {
                    if self.order.le(forms, !part, whole, meter)? {
                        forms.flatten_into(!part, &mut open);
                        continue 'items;
                    }
                }
                kept.push(item);
            }
        }
        // A meet below a literal has a part below it, so only meets can lie above other items.
        let meets: Vec<_> = kept.iter().copied().filter(|&item| forms.is_join(!item)).collect();
        let mut maximal = Vec::new();
        'kept: for item in kept {
            for &other in meets.iter().filter(|&&other| other != item) {
                if self.order.le(forms, item, other, meter)? {
                    continue 'kept;
                }
            }
            maximal.push(item);
        }
        maximal.sort_unstable();
        Ok((None, forms.join(&maximal)))
    }

    /// Proves each root equal to its minimal form.
    pub fn justify(
        &mut self,
        proof: &mut Builder,
        forms: &Forms,
        terms: &[Signed],
        meter: &mut Meter,
    ) -> Result<Vec<Equal>, Stop> {
        let mut proved: Vec<Option<Equal>> = vec![None; self.images.len()];
        let cite = |proof: &mut Builder, proved: &[Option<Equal>], lit: Lit| match proved[lit.entry()] {
            Some(equal) => proof.negated_if(equal, lit.is_negated()),
            None => proof.reflexive(term_of(terms, lit)),
        };
        for &Reduction { form, rebuilt, clash } in &self.reductions {
            let image = self.images[form];
            if image == Lit::of(form) {
                continue;
            }
            let (old, new) = (terms[form], term_of(terms, rebuilt));
            let given: Vec<_> = forms.items(form).iter().map(|&item| cite(proof, &proved, item)).collect();
            let first = match forms.head(form) {
                Head::Join => {
                    let way = |way: usize| given.iter().map(|equal| equal[way]).collect::<Vec<_>>();
                    [proof.join(old, new, &way(0)), proof.join(new, old, &way(1))]
                }
                _ => proof.congruence(old, new, &given),
            };
            let mut prove = |x, y| self.order.prove(proof, forms, terms, [x, y], meter);
            let second = match clash {
                Some(item) => {
                    let premise = prove(!item, rebuilt)?;
                    [proof.join(new, Signed::ONE, &[]), proof.join(Signed::ONE, new, &[premise])]
                }
                None => [prove(rebuilt, image)?, prove(image, rebuilt)?],
            };
            proved[form] = Some(if rebuilt == image { first } else { proof.transitive(first, second) });
        }
        Ok(self.roots.iter().map(|&root| cite(proof, &proved, root)).collect())
    }
}
