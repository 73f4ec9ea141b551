//! Small abelian groups, each with a ring of its endomorphisms.

use super::candidates::SIZE_LIMIT;

/// All matrices are tried over a vector space of at most this many vectors. The next has 65,536 of them.
const MATRIX_LIMIT: usize = 9;

/// A module before its tables are made.
#[derive(Clone, Copy)]
pub enum Kind {
    /// The integers modulo this number.
    Cyclic(usize),
    /// The polynomials over Z/p modulo one of this degree, whose lower coefficients are the digits of the last number.
    /// The finite fields are among these rings.
    Polynomials(usize, u32, usize),
    /// The vectors of this dimension over Z/p, under all matrices.
    Matrices(usize, u32),
}

pub struct Module {
    pub size: usize,
    pub sums: Vec<u8>,
    /// The image of each element under each endomorphism.
    pub maps: Vec<Vec<u8>>,
}

pub fn is_prime(number: usize) -> bool {
    number > 1 && (2..number).all(|factor| !number.is_multiple_of(factor))
}

/// All of them, from small to large.
pub fn kinds() -> Vec<Kind> {
    let mut kinds = Vec::new();
    for size in 2..=SIZE_LIMIT {
        kinds.push(Kind::Cyclic(size));
        for prime in (2..size).filter(|&prime| is_prime(prime) && prime.pow(size.ilog(prime)) == size) {
            match size.ilog(prime) {
                degree if size <= MATRIX_LIMIT => kinds.push(Kind::Matrices(prime, degree)),
                degree => kinds.extend((0..size).map(|lower| Kind::Polynomials(prime, degree, lower))),
            }
        }
    }
    kinds
}

impl Kind {
    pub fn module(self) -> Module {
        let (base, degree) = match self {
            Self::Cyclic(size) => (size, 1),
            Self::Polynomials(prime, degree, _) | Self::Matrices(prime, degree) => (prime, degree),
        };
        // An element is a vector, written as the digits of a number.
        let (size, digit) = (base.pow(degree), |vector: usize, place: u32| vector / base.pow(place) % base);
        let combined = |a: usize, b: usize, times: usize| {
            (0..degree).map(|place| (digit(a, place) + times * digit(b, place)) % base * base.pow(place)).sum::<usize>()
        };
        let sums = Vec::from_iter((0..size * size).map(|cell| combined(cell / size, cell % size, 1) as u8));
        // The linear map with these images of the basis. Each vector is the one before it in some digit plus a basis vector.
        let linear = |columns: Vec<usize>| {
            (1..size).fold(vec![0u8], |mut images, vector| {
                let place = vector.ilog(base);
                images.push(sums[usize::from(images[vector - base.pow(place)]) * size + columns[place as usize]]);
                images
            })
        };
        let maps = match self {
            Self::Cyclic(_) => (0..size).map(|factor| linear(vec![factor])).collect(),
            Self::Matrices(..) => (0..size.pow(degree))
                .map(|code| linear((0..degree).map(|place| code / size.pow(place) % size).collect()))
                .collect(),
            Self::Polynomials(_, _, lower) => {
                let shifted = |&vector: &usize| Some(combined(vector * base % size, lower, digit(vector, degree - 1)));
                (0..size)
                    .map(|factor| linear(std::iter::successors(Some(factor), shifted).take(degree as usize).collect()))
                    .collect()
            }
        };
        Module { size, sums, maps }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_map_is_additive_and_each_prime_power_has_its_field() {
        let mut fields = Vec::new();
        for Module { size, sums, maps } in kinds().into_iter().map(Kind::module).filter(|module| module.size <= 32) {
            let sum = |a: u8, b: u8| sums[usize::from(a) * size + usize::from(b)];
            for map in &maps {
                let pairs = (0..size as u8).flat_map(|a| (0..size as u8).map(move |b| (a, b)));
                assert!(
                    pairs
                        .into_iter()
                        .all(|(a, b)| map[usize::from(sum(a, b))] == sum(map[usize::from(a)], map[usize::from(b)]))
                );
            }
            // The multiplication by a primitive element visits all elements but 0.
            let is_primitive = |map: &Vec<u8>| {
                std::iter::successors(Some(map[1]), |&x| Some(map[usize::from(x)])).take(size).position(|x| x == 1)
                    == Some(size - 2)
            };
            fields.extend(maps.iter().any(is_primitive).then_some(size));
        }
        fields.dedup();
        assert_eq!(fields, [2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19, 23, 25, 27, 29, 31, 32]);
    }
}
