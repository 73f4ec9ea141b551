//! The number of goals that are solved within each time.

/// The axis of time runs over five powers of ten, up to two seconds.
fn column(seconds: f64) -> f64 {
    60.0 + 100.0 * (seconds.max(2e-5) / 2e-5).log10()
}

pub fn solved_against_time(curves: &mut [(&str, Vec<f64>)]) -> String {
    let row = |solved: usize| 300.0 - solved as f64 / 4.0;
    let mut svg = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="640" height="350" font-family="sans-serif" font-size="12">"#,
    );
    svg += "\n<title>Goals solved against the time for each</title>\n<rect width=\"640\" height=\"350\" fill=\"white\"/>\n";
    for (seconds, label) in [(1e-4, "0.1 ms"), (1e-3, "1 ms"), (1e-2, "10 ms"), (0.1, "0.1 s"), (1.0, "1 s")] {
        let x = column(seconds);
        svg += &format!(
            "<path d=\"M{x:.0} 25V300\" stroke=\"#ddd\"/><text x=\"{x:.0}\" y=\"318\" text-anchor=\"middle\">{label}</text>\n"
        );
    }
    for solved in (0..=1000).step_by(250) {
        let y = row(solved);
        svg += &format!(
            "<path d=\"M60 {y}H560\" stroke=\"#ddd\"/><text x=\"52\" y=\"{}\" text-anchor=\"end\">{solved}</text>\n",
            y + 4.0
        );
    }
    for ((name, times), colour) in curves.iter_mut().zip(["#0969da", "#bc4c00"]) {
        times.sort_by(f64::total_cmp);
        let corners = times.iter().zip(1..).filter(|(_, solved)| solved % 8 == 0 || solved + 16 > times.len());
        let path: String =
            corners.map(|(&seconds, solved)| format!("L{:.0} {:.0}", column(seconds), row(solved))).collect();
        svg += &format!(
            "<path d=\"M{:.0} 300{path}H560\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\"/>\n",
            column(times[0])
        );
        svg += &format!(
            "<text x=\"566\" y=\"{:.0}\" fill=\"{colour}\">{name}: {}</text>\n",
            row(times.len()) + 4.0,
            times.len()
        );
    }
    svg + "<text x=\"310\" y=\"340\" text-anchor=\"middle\">time for each goal</text>\n<text x=\"20\" y=\"16\">goals solved</text>\n</svg>\n"
}
