//! Which of the numbered families of laws a finite orthomodular lattice breaks, for all numbers at once.
//!
//! A law fails if an atom `v` lies below its left side and not below its right. There each frame `a | b` may be replaced
//! by the projections of `v` on `a` and on `a'`, which only lowers the right side. That leaves finitely many frames,
//! and a longer law can only repeat them.

use crate::model::Model;
use hashbrown::HashSet;
use ortho_support::bits::{self, Matrix, members};
use ortho_support::meter::{Meter, Stop};

#[derive(Clone, Copy, Debug, Default)]
pub struct Broken {
    /// Whether the orthomodular law fails. If it does, the other laws are not tested.
    pub orthomodular: bool,
    /// The least n whose law fails.
    pub godowski: Option<usize>,
    pub orthoarguesian: bool,
    pub mayet: bool,
}

struct Ray<'a> {
    model: &'a Model,
    atom: usize,
    /// Its projection on each element.
    parts: Vec<usize>,
}

impl Ray<'_> {
    fn beside(&self, x: usize) -> usize {
        self.parts[self.model.not(x)]
    }

    /// The length of a shortest cycle of frames `a | b`, with each `b` orthogonal to the next `a`, whose join with
    /// it once misses the atom.
    fn godowski(&self, meter: &mut Meter) -> Result<Option<usize>, Stop> {
        let (model, size) = (self.model, self.model.size);
        let next = Matrix::from_fn(size, |a, c| model.le(c, model.not(self.beside(a))));
        let mut lengths = Vec::new();
        for start in 0..size {
            meter.spend(size * (10 + size / 32))?;
            let (mut layer, mut seen) = (vec![start], bits::set_of(size, [start]));
            for length in 1.. {
                let misses = |&a: &usize| next.get(a, start) && !model.le(self.atom, model.join(self.beside(a), start));
                if layer.is_empty() || layer.iter().any(misses) {
                    lengths.extend(layer.first().map(|_| length));
                    break;
                }
                let before = seen.clone();
                layer.iter().for_each(|&a| bits::union_with(&mut seen, next.row(a)));
                layer = members(&seen).filter(|&a| !bits::contains(&before, a)).collect();
            }
        }
        Ok(lengths.into_iter().min())
    }

    /// Each further frame adds a detour to the term that relates two frames. In the end none makes it smaller.
    fn breaks_orthoarguesian(&self, meter: &mut Meter) -> Result<bool, Stop> {
        let model = self.model;
        let mut frames: Vec<_> = (0..model.size).map(|x| [self.parts[x], self.beside(x)]).collect();
        frames.sort_unstable();
        frames.dedup();
        let direct = |x: [usize; 2], y: [usize; 2]| model.meet(model.join(x[0], y[0]), model.join(x[1], y[1]));
        let mut terms: Vec<Vec<_>> = frames.iter().map(|&x| frames.iter().map(|&y| direct(x, y)).collect()).collect();
        let pairs = || (0..frames.len()).flat_map(|i| (0..frames.len()).map(move |j| (i, j)));
        loop {
            let before = terms.clone();
            for k in 0..frames.len() {
                meter.spend(4 * frames.len() * frames.len())?;
                pairs().for_each(|(i, j)| terms[i][j] = model.meet(terms[i][j], model.join(terms[i][k], terms[j][k])));
            }
            if terms == before {
                break;
            }
        }
        Ok(pairs().any(|(i, j)| {
            let [a, b] = frames[i];
            !model.le(self.atom, model.join(b, model.meet(a, model.join(frames[j][0], terms[i][j]))))
        }))
    }

    /// Of the orthogonal `a`s and their `b`s, only the two joins matter, and that there are at least two.
    fn breaks_mayet(&self, meter: &mut Meter) -> Result<bool, Stop> {
        let model = self.model;
        let (mut open, mut seen) = (Vec::from_iter((0..model.size).map(|a| [a, self.beside(a)])), HashSet::new());
        while let Some([a, b]) = open.pop() {
            meter.spend(20 * model.size)?;
            for x in (0..model.size).filter(|&x| model.le(x, model.not(a))) {
                let longer @ [a, b] = [model.join(a, x), model.join(b, self.beside(x))];
                if !model.le(self.atom, model.join(b, self.beside(a))) {
                    return Ok(true);
                }
                open.extend(seen.insert(longer).then_some(longer));
            }
        }
        Ok(false)
    }
}

impl Broken {
    pub fn in_lattice(model: &Model, meter: &mut Meter) -> Result<Self, Stop> {
        let mut broken = Self { orthomodular: model.hexagon().is_some(), ..Self::default() };
        for atom in if broken.orthomodular { Vec::new() } else { model.atoms() } {
            let parts = (0..model.size).map(|x| model.meet(x, model.join(model.not(x), atom))).collect();
            let ray = Ray { model, atom, parts };
            broken.godowski = broken.godowski.into_iter().chain(ray.godowski(meter)?).min();
            broken.orthoarguesian = broken.orthoarguesian || ray.breaks_orthoarguesian(meter)?;
            broken.mayet = broken.mayet || ray.breaks_mayet(meter)?;
        }
        Ok(broken)
    }

    /// The laws by their usual names.
    pub fn names(self) -> Vec<String> {
        let named = |is_broken: bool, name: &str| is_broken.then(|| name.to_owned());
        let godowski = self.godowski.map(|number| format!("{number}-Go"));
        [
            named(self.orthomodular, "orthomodularity"),
            godowski,
            named(self.orthoarguesian, "nOA"),
            named(self.mayet, "E*n"),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}
