//! Atoms and blocks: all that a state needs to know of a diagram or an ortholattice.

use crate::model::{Diagram, Frame, Model, SIZE_LIMIT, polar};
use hashbrown::HashSet;
use ortho_support::bits::{self, Matrix, members};
use ortho_support::meter::{Meter, Stop};
use ortho_support::text::excerpt;
use ortho_support::{cliques, joined};

/// Its states give each atom a weight, and each block the sum 1.
pub struct Hypergraph {
    /// Each atom's position among the letters of a diagram, or its element of a lattice.
    names: Vec<usize>,
    diagram: Option<Diagram>,
    pub blocks: Vec<Vec<usize>>,
    pub blocks_of: Vec<Vec<usize>>,
    /// Whether two different atoms share a block.
    pub orthogonal: Matrix,
    /// For a lattice that is not orthomodular, the witnesses `x`, `y'` and `y`, where `x < y` and `x | y' = 1`.
    pub hexagon: Option<Vec<usize>>,
    /// The size of the effect algebra that it stands for, if that is no orthomodular lattice.
    pub effects: Option<usize>,
}

impl Hypergraph {
    fn new(names: Vec<usize>, blocks: Vec<Vec<usize>>) -> Self {
        let (mut blocks_of, mut orthogonal) = (vec![Vec::new(); names.len()], Matrix::new(names.len()));
        for (index, block) in blocks.iter().enumerate() {
            let set = bits::set_of(names.len(), block.iter().copied());
            for &atom in block {
                blocks_of[atom].push(index);
                bits::union_with(orthogonal.row_mut(atom), &set);
                bits::remove(orthogonal.row_mut(atom), atom);
            }
        }
        Self { names, diagram: None, blocks, blocks_of, orthogonal, hexagon: None, effects: None }
    }

    /// Blocks may have any size, and meet in any way.
    pub fn of_diagram(diagram: Diagram) -> Result<Self, String> {
        let names = diagram.atoms();
        if names.last().is_some_and(|&last| last >= SIZE_LIMIT) || diagram.blocks.len() > SIZE_LIMIT {
            return Err(format!("a hypergraph has at most {SIZE_LIMIT} atoms, and as many blocks"));
        }
        let blocks = diagram.numbered_blocks();
        for (block, written) in blocks.iter().zip(&diagram.blocks) {
            if bits::count(&bits::set_of(names.len(), block.iter().copied())) < block.len() {
                return Err(format!("the block `{}` repeats an atom", excerpt(&Diagram::letters(written))));
            }
        }
        if blocks.is_empty() || blocks.iter().any(Vec::is_empty) {
            return Err("a block has no atom".into());
        }
        Ok(Self { diagram: Some(diagram), ..Self::new(names, blocks) })
    }

    /// Whether an atom is orthogonal to all but one atom of a block that it is not in. If the blocks are bases, its
    /// vector would be that of the remaining atom, or zero.
    pub fn identifies_rays(&self) -> bool {
        self.blocks.iter().any(|block| {
            let is_forced = |atom: usize| {
                block.iter().filter(|&&other| bits::contains(self.orthogonal.row(atom), other)).count() + 1
                    >= block.len()
            };
            (0..self.names.len()).any(|atom| is_forced(atom) && !block.contains(&atom))
        })
    }

    /// In an orthomodular lattice the atoms decide a state. In any other, each element but 0 counts as an atom, and
    /// each two orthogonal ones make a block with the complement of their join.
    pub fn of_ortholattice(model: &Model, meter: &mut Meter) -> Result<Self, Stop> {
        let proper = Vec::from_iter((0..model.size).filter(|&x| x != model.zero));
        meter.spend(4 * model.size * model.size)?;
        let mut blocks = Vec::new();
        let Some([x, y]) = model.hexagon() else {
            let atoms = model.atoms();
            let graph = Matrix::from_fn(atoms.len(), |a, b| model.le(atoms[a], model.not(atoms[b])));
            cliques::maximal(&graph, meter, |block| (blocks.push(block), true).1)?;
            return Ok(Self::new(atoms, blocks));
        };
        let place = |x: usize| proper.binary_search(&x).ok();
        let hexagon = [x, model.not(y), y].into_iter().map(place).collect();
        for (&x, &y) in proper.iter().flat_map(|x| proper.iter().map(move |y| (x, y))) {
            let rest = model.not(model.join(x, y));
            if x < y && model.le(x, model.not(y)) {
                blocks.push([x, y, rest].into_iter().filter_map(place).collect::<Vec<_>>());
                meter.fits(100 * blocks.len())?;
            }
        }
        blocks.push(Vec::from_iter(place(model.one)));
        blocks.iter_mut().for_each(|block| block.sort_unstable());
        blocks.sort();
        blocks.dedup();
        Ok(Self { hexagon, ..Self::new(proper, blocks) })
    }

    /// Each element but 0 counts as three atoms, which share a block with its supplement and so have one weight. Each two
    /// elements make a block with the supplement of their sum, in which the copies keep equal elements apart.
    pub fn of_effect_algebra(model: &Model, meter: &mut Meter) -> Result<Option<Self>, Stop> {
        let (Some(sums), Some(not), Some(zero)) = (model.sums(), model.operation("'", 1), model.operation("0", 0))
        else {
            return Ok(None);
        };
        let proper = Vec::from_iter((0..model.size).filter(|&x| x != usize::from(zero.values[0])));
        let (not, copy) = (
            |x: usize| usize::from(not.values[x]),
            |(x, copy): (usize, usize)| Some(3 * proper.binary_search(&x).ok()? + copy),
        );
        meter.spend(model.size.pow(3))?;
        let ties = proper.iter().flat_map(|&x| [[0, 1], [0, 2], [1, 2]].map(|[a, b]| vec![(x, a), (not(x), b)]));
        let triples = sums.filter(|[x, y, _]| x <= y).map(|[x, y, z]| vec![(x, 0), (y, 1), (not(z), 2)]);
        let blocks = ties.chain(triples).map(|block| Vec::from_iter(block.into_iter().filter_map(copy)));
        let names = proper.iter().flat_map(|&x| [x; 3]).collect();
        Ok(Some(Self { effects: Some(model.size), ..Self::new(names, blocks.collect()) }))
    }

    pub fn without(&self, block: usize) -> Self {
        let mut blocks = self.blocks.clone();
        blocks.remove(block);
        Self::new(self.names.clone(), blocks)
    }

    pub fn atoms(&self) -> usize {
        self.names.len()
    }

    pub fn is_diagram(&self) -> bool {
        self.diagram.is_some()
    }

    /// The atom at this position among the letters.
    pub fn find(&self, letter: usize) -> Option<usize> {
        self.names.binary_search(&letter).ok()
    }

    /// An atom, or a block, as the input writes it.
    pub fn name(&self, atoms: &[usize]) -> String {
        let names: Vec<_> = atoms.iter().map(|&atom| self.names[atom]).collect();
        if self.is_diagram() { Diagram::letters(&names) } else { joined(names, ".") }
    }

    /// The atoms that are orthogonal to all of these.
    fn polar(&self, atoms: impl Iterator<Item = usize>) -> Vec<u64> {
        polar(&self.orthogonal, atoms)
    }

    /// Whether it came from a lattice, or has the atoms and the blocks of an orthomodular one.
    pub fn is_lattice(&self, meter: &mut Meter) -> Result<bool, Stop> {
        let Some(diagram) = &self.diagram else { return Ok(self.effects.is_none()) };
        let neighbours =
            |atom: usize| self.blocks_of[atom].iter().map(|&block| self.blocks[block].len() - 1).sum::<usize>();
        if (0..self.atoms()).all(|atom| bits::count(self.orthogonal.row(atom)) == neighbours(atom)) {
            // No two blocks share two atoms, so Greechie's loop lemma decides.
            let is_too_small = |block: &Vec<usize>| match block[..] {
                [_] => self.blocks.len() > 1,
                [a, b] => self.blocks_of[a].len() + self.blocks_of[b].len() > 2,
                _ => false,
            };
            return Ok(!self.blocks.iter().any(is_too_small) && !diagram.has_short_loop());
        }
        let mut blocks: HashSet<_> =
            self.blocks.iter().map(|block| bits::set_of(self.atoms(), block.iter().copied())).collect();
        if blocks.len() < self.blocks.len() {
            return Ok(false);
        }
        let are_blocks =
            cliques::maximal(&self.orthogonal, meter, |clique| blocks.remove(&bits::set_of(self.atoms(), clique)))?;
        let is_closed = |atom: usize| bits::count(&self.polar(members(self.orthogonal.row(atom)))) == 1;
        Ok(are_blocks && blocks.is_empty() && (0..self.atoms()).all(is_closed) && self.is_dacey(meter)?)
    }

    /// Dacey's condition for the closed sets to be orthomodular: a maximal orthogonal subset of one spans it.
    fn is_dacey(&self, meter: &mut Meter) -> Result<bool, Stop> {
        let mut sets = vec![self.polar(std::iter::empty())];
        let (mut seen, mut next) = (HashSet::new(), 0);
        while let Some(set) = sets.get(next).cloned() {
            next += 1;
            meter.spend((self.atoms() + 4 * self.blocks.len()) * (40 + set.len()))?;
            meter.fits(sets.len() * (100 + 16 * set.len()))?;
            let opposite = self.polar(members(&set));
            for block in &self.blocks {
                let outside = self.polar(block.iter().copied().filter(|&atom| bits::contains(&set, atom)));
                if outside != opposite && !members(&outside).any(|atom| bits::contains(&set, atom)) {
                    return Ok(false);
                }
            }
            for atom in 0..self.atoms() {
                let mut smaller = set.clone();
                bits::intersect_with(&mut smaller, self.orthogonal.row(atom));
                sets.extend(seen.insert(smaller.clone()).then_some(smaller));
            }
        }
        Ok(true)
    }

    /// The lattice of a hypergraph that is one, unless it has too many elements.
    pub fn lattice(&self, limit: usize) -> Option<Model> {
        let frame = Frame { relation: self.orthogonal.clone(), orthogonal: true, values: Vec::new() };
        Some(frame.lattice(limit)?.0)
    }
}
