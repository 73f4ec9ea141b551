//! Places the atoms of a Greechie diagram. As in the literature, a longest loop is a regular polygon. The other atoms
//! are placed by simulated annealing, which favours straight blocks that keep clear of atoms outside them.

use super::plane::{Position, distance, distance_to_segment};
use std::f64::consts::TAU;

/// Steps of the search for a loop, and distances that the annealing may measure.
const LOOP_EFFORT: usize = 200_000;
const EFFORT: usize = 6_000_000;

/// Extends a path of blocks in which only neighbours meet, and keeps the longest that closes.
fn longest_loop(meets: &[Vec<usize>], path: &mut Vec<usize>, best: &mut Vec<usize>, effort: &mut usize) {
    for &next in &meets[path[path.len() - 1]] {
        if *effort == 0
            || path.len() > 64
            || next < path[0]
            || path.contains(&next)
            || path.iter().rev().skip(1).take(path.len().saturating_sub(2)).any(|earlier| meets[next].contains(earlier))
        {
            continue;
        }
        *effort -= 1;
        path.push(next);
        if path.len() == 2 || !meets[next].contains(&path[0]) {
            longest_loop(meets, path, best, effort);
        } else if path.len() > best.len().max(3) {
            best.clone_from(path);
        }
        path.pop();
    }
}

/// The atoms of a block from one end to the other.
fn in_line(block: &[usize], at: &[Position]) -> Vec<usize> {
    let reach = |from: usize| block.iter().map(|&other| distance(at[from], at[other])).fold(0.0, f64::max);
    let (end, mut atoms) =
        (block.iter().copied().max_by(|&a, &b| reach(a).total_cmp(&reach(b))).unwrap_or(0), block.to_vec());
    atoms.sort_by(|&a, &b| distance(at[end], at[a]).total_cmp(&distance(at[end], at[b])));
    atoms
}

/// How bad the picture is, as far as that depends on one atom.
fn blemish(atom: usize, blocks: &[Vec<usize>], lines: &[Vec<usize>], at: &[Position]) -> f64 {
    let crowding = |gap: f64, wanted: f64| (1.0 - gap / wanted).max(0.0).powi(2);
    let mut sum: f64 = (0..at.len())
        .filter(|&other| other != atom)
        .map(|other| distance(at[atom], at[other]))
        .map(|gap| 20.0 * crowding(gap, 0.8) + 0.1 / (0.3 + gap))
        .sum();
    for (block, line) in blocks.iter().zip(lines) {
        let redrawn = block.contains(&atom).then(|| in_line(block, at));
        let line = redrawn.as_ref().unwrap_or(line);
        let near = |other: usize| {
            line.windows(2)
                .map(|pair| 12.0 * crowding(distance_to_segment(at[other], at[pair[0]], at[pair[1]]), 0.4))
                .sum::<f64>()
        };
        if redrawn.is_none() {
            sum += near(atom);
            continue;
        }
        let ends = [at[line[0]], at[line[line.len() - 1]]];
        sum += line.iter().map(|&inner| 12.0 * distance_to_segment(at[inner], ends[0], ends[1]).powi(2)).sum::<f64>();
        sum += line.windows(2).map(|pair| 0.4 * (distance(at[pair[0]], at[pair[1]]) - 1.0).powi(2)).sum::<f64>();
        sum += (0..at.len()).filter(|other| !block.contains(other)).map(near).sum::<f64>();
    }
    sum
}

/// The atoms' positions, and each block's atoms in the order in which a line passes them.
pub fn layout(atoms: usize, blocks: &[Vec<usize>]) -> (Vec<Position>, Vec<Vec<usize>>) {
    let shared = |a: usize, b: usize| blocks[a].iter().copied().find(|atom| a != b && blocks[b].contains(atom));
    let meets: Vec<Vec<_>> =
        (0..blocks.len()).map(|a| (0..blocks.len()).filter(|&b| shared(a, b).is_some()).collect()).collect();
    let (mut ring, mut effort) = (Vec::new(), LOOP_EFFORT);
    (0..blocks.len()).for_each(|start| longest_loop(&meets, &mut vec![start], &mut ring, &mut effort));
    let mut fixed: Vec<Option<Position>> = vec![None; atoms];
    let (sides, inside) = (ring.len(), atoms.saturating_sub(2 * ring.len()) as f64);
    let radius = (1.0 / (TAU / 2.0 / sides as f64).sin()).max(0.9 * inside.sqrt().min(sides as f64 / 2.0) + 1.0);
    let corner = |index: usize| {
        let angle = TAU * (index as f64 - 0.5) / sides as f64;
        [radius * angle.sin(), -radius * angle.cos()]
    };
    for (index, &block) in ring.iter().enumerate() {
        let ends = [ring[(index + sides - 1) % sides], ring[(index + 1) % sides]].map(|other| shared(block, other));
        let line = ends[0].into_iter().chain(blocks[block].iter().copied().filter(|&atom| !ends.contains(&Some(atom))));
        for (atom, step) in line.zip(0..) {
            let share = f64::from(step) / (blocks[block].len() - 1) as f64;
            fixed[atom] =
                Some([0, 1].map(|axis| corner(index)[axis] * (1.0 - share) + corner(index + 1)[axis] * share));
        }
    }
    if let ([], Some(block)) = (&ring[..], (0..blocks.len()).max_by_key(|&block| meets[block].len())) {
        let mut line = blocks[block].clone();
        line.sort_by_key(|atom| blocks.iter().filter(|other| other.contains(atom)).count());
        line.rotate_right(1);
        line.into_iter().zip(0..).for_each(|(atom, step)| fixed[atom] = Some([f64::from(step), 0.0]));
    }
    let free: Vec<_> = (0..atoms).filter(|&atom| fixed[atom].is_none()).collect();
    let load = (4 * atoms).max(blocks.iter().map(|block| block.len().pow(2)).sum::<usize>() / 4);
    let steps = if free.is_empty() { 0 } else { (EFFORT / load).min(2500 * free.len()) };
    let mut random = fastrand::Rng::with_seed(0);
    let attempt = |_| {
        let mut jitter = |scale: f64| [(); 2].map(|()| (random.f64() - 0.5) * scale);
        let mut at: Vec<_> = fixed.iter().map(|place| place.unwrap_or_else(|| jitter(3.0))).collect();
        let mut lines: Vec<_> = blocks.iter().map(|block| in_line(block, &at)).collect();
        for step in 0..steps {
            let (atom, heat) = (free[step % free.len()], (1.0 - step as f64 / steps as f64).powi(3));
            let (old, before, shift) = (at[atom], blemish(atom, blocks, &lines, &at), jitter(0.02 + 3.0 * heat));
            at[atom] = [old[0] + shift[0], old[1] + shift[1]];
            if blemish(atom, blocks, &lines, &at) > before + 6.0 * heat * (jitter(1.0)[0] + 0.5) {
                at[atom] = old;
            }
            let moved = blocks.iter().zip(&mut lines).filter(|(block, _)| block.contains(&atom));
            moved.for_each(|(block, line)| *line = in_line(block, &at));
        }
        (free.iter().map(|&atom| blemish(atom, blocks, &lines, &at)).sum::<f64>(), at, lines)
    };
    (0..6).map(attempt).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at, lines)| (at, lines)).unwrap_or_default()
}
