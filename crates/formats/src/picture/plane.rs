//! Positions and distances in the plane of a picture.

/// Coordinates count in steps between neighbours, upwards.
pub type Position = [f64; 2];

/// How far `point` is from the segment between `a` and `b`.
pub fn distance_to_segment(point: Position, a: Position, b: Position) -> f64 {
    let along = [b[0] - a[0], b[1] - a[1]];
    let share =
        ((point[0] - a[0]) * along[0] + (point[1] - a[1]) * along[1]) / (along[0].powi(2) + along[1].powi(2)).max(1e-9);
    distance(point, [0, 1].map(|axis| a[axis] + share.clamp(0.0, 1.0) * along[axis]))
}

pub fn distance(a: Position, b: Position) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}
