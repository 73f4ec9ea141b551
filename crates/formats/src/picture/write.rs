//! A picture as SVG, DOT, TikZ or text.

use super::plane::{Position, distance, distance_to_segment};
use super::{Picture, Point};
use crate::xml_escaped;
use ortho_support::joined;

/// Pixels for a step, and colours for the variables and the two sides that suit light and dark pages.
const SCALE: f64 = 56.0;
const MARKED: &str = "#2f81f7";
const SIDES: [&str; 2] = ["#d9730d", "#2da44e"];

pub(super) fn dot_quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub(super) fn tex_escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '′' => "$'$".into(),
        _ if letter.is_ascii_punctuation() && letter != ',' => format!("{{\\ttfamily\\char{}}}", letter as u32),
        _ => letter.to_string(),
    };
    text.chars().map(escape).collect()
}

impl Point {
    fn colour(&self) -> Option<&'static str> {
        self.sides.iter().position(|&is| is).map(|side| SIDES[side]).or((!self.marks.is_empty()).then_some(MARKED))
    }

    /// A label of more letters than a circle holds stands in a box.
    fn is_boxed(&self) -> bool {
        self.label.chars().count() > 2 && self.label.parse::<usize>().is_err()
    }

    /// Half the width of its circle or its box, in steps of the layout.
    pub(super) fn half_width(&self) -> f64 {
        (if self.is_boxed() { 7.0 + 3.3 * self.label.chars().count() as f64 } else { 10.0 }) / SCALE
    }

    fn note(&self) -> String {
        self.marks.join(", ")
    }
}

impl Picture {
    fn corners(&self) -> [Position; 2] {
        [f64::min, f64::max].map(|extreme| {
            [0, 1].map(|axis| self.points.iter().map(|point| point.at[axis]).reduce(extreme).unwrap_or(0.0))
        })
    }

    fn marked(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(|point| !point.marks.is_empty())
    }

    /// The direction from a point in which there is most room for its note.
    fn roomiest(&self, point: &Point) -> Position {
        let half = 0.07 * point.note().chars().count() as f64;
        let room = |way: &Position| {
            let gap = |shift: f64| {
                let spot = [point.at[0] + way[0] * (0.35 + half) + shift, point.at[1] + way[1] * 0.4];
                let edges = self.strokes.iter().flat_map(|stroke| stroke.windows(2));
                let lines =
                    edges.map(|pair| distance_to_segment(spot, self.points[pair[0]].at, self.points[pair[1]].at));
                let radius = |other: &Point| if other.marks.is_empty() || other.at == point.at { 0.1 } else { 0.4 };
                let points = self.points.iter().map(|other| distance(spot, other.at) - radius(other));
                lines.chain(points).fold(0.25, f64::min)
            };
            gap(-half).min(gap(0.0)).min(gap(half))
        };
        let ways =
            [[0.0, -1.0], [0.0, 1.0], [-0.8, -0.8], [0.8, -0.8], [-0.8, 0.8], [0.8, 0.8], [-1.0, 0.0], [1.0, 0.0]];
        ways.into_iter().max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default()
    }

    /// A page that embeds the picture gives it its colours; a `standalone` one follows the viewer's theme.
    pub fn svg(&self, standalone: bool) -> String {
        let [low, high] = self.corners();
        let longest = self.points.iter().map(|point| point.note().chars().count()).max().unwrap_or(0);
        let caption = self.caption.iter().map(|line| line.chars().count()).max().unwrap_or(0) as f64;
        let inner = [0, 1].map(|axis| (high[axis] - low[axis]) * SCALE);
        let widest = self.points.iter().map(Point::half_width).fold(0.0, f64::max) * SCALE;
        let margin = (16.0 + widest + 8.0 * longest as f64).max((8.0 * caption - inner[0]) / 2.0);
        let (width, height) = (inner[0] + 2.0 * margin, inner[1] + 72.0 + 18.0 * self.caption.len() as f64);
        let pixel = |at: Position| [(at[0] - low[0]) * SCALE + margin, (high[1] - at[1]) * SCALE + 36.0];
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" role="img" font-family="sans-serif" font-size="11" text-anchor="middle" fill="currentColor">"#
        );
        let notes = self.marked().map(|point| format!("; {} at {}", point.note(), point.label));
        svg += &format!(
            "\n<title>{}</title>\n",
            xml_escaped(&format!("Diagram with {} points{}", self.points.len(), notes.collect::<String>()))
        );
        if standalone {
            svg += "<style>svg{color:#1f2328}circle,g>rect{fill:#fff}@media(prefers-color-scheme:dark){svg{color:#e6edf3}circle,g>rect{fill:#0d1117}}</style>\n";
        }
        for stroke in &self.strokes {
            let at = |position: usize| pixel(self.points[stroke[position.min(stroke.len() - 1)]].at);
            let mut path = format!("M{:.1} {:.1}", at(0)[0], at(0)[1]);
            for end in 1..stroke.len() {
                // A smooth curve, whose direction at an atom is that from the one before to the one after.
                let control = |place: usize, sign: f64| {
                    let (before, after) = (at(place.saturating_sub(1)), at(place + 1));
                    let share = sign * distance(at(end - 1), at(end)) / 3.0 / distance(before, after).max(1e-9);
                    let moved = [0, 1].map(|axis| at(place)[axis] + share * (after[axis] - before[axis]));
                    format!("{:.1} {:.1}", moved[0], moved[1])
                };
                path += &if stroke.len() == 2 {
                    "L".into()
                } else {
                    format!("C{} {} ", control(end - 1, 1.0), control(end, -1.0))
                };
                path += &format!("{:.1} {:.1}", at(end)[0], at(end)[1]);
            }
            svg += &format!(
                "<path d=\"{path}\" fill=\"none\" stroke=\"currentColor\" stroke-opacity=\"0.6\" stroke-width=\"1.4\"/>\n"
            );
        }
        for point in &self.points {
            let ([x, y], colour) = (pixel(point.at), point.colour().unwrap_or("currentColor"));
            let stroke = if point.marks.is_empty() { 1.2 } else { 3.0 };
            let outline = match (point.is_boxed(), point.half_width() * SCALE) {
                (true, half) => format!(
                    r#"rect x="{:.1}" y="{:.1}" width="{:.1}" height="20" rx="10""#,
                    x - half,
                    y - 10.0,
                    2.0 * half
                ),
                (false, _) => format!(r#"circle cx="{x:.1}" cy="{y:.1}" r="10""#),
            };
            svg += &format!(
                r#"<g data-elements="{}"><{outline} fill="white" stroke="{colour}" stroke-width="{stroke}"/>"#,
                joined(&point.elements, " ")
            );
            svg += &format!(r#"<text x="{x:.1}" y="{:.1}">{}</text>"#, y + 4.0, xml_escaped(&point.label));
            if !point.marks.is_empty() {
                let way = self.roomiest(point);
                let (x, y) = (x + 16.0 * way[0], y + 5.0 - 21.0 * way[1]);
                let anchor = ["end", "middle", "start"][(way[0].round() + 1.0) as usize];
                svg += &format!(
                    r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" font-size="14" font-weight="bold" fill="{colour}">{}</text>"#,
                    xml_escaped(&point.note())
                );
            }
            svg += "</g>\n";
        }
        for (line, row) in self.caption.iter().zip(0..) {
            let (x, y) = (width / 2.0, inner[1] + 80.0 + 18.0 * f64::from(row));
            svg += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"13\">{}</text>\n", xml_escaped(line));
        }
        svg + "</svg>\n"
    }

    /// The picture in Graphviz's language, with positions that `neato -n` keeps.
    pub fn dot(&self) -> String {
        let mut dot = format!(
            "graph {{\n  rankdir=BT\n  label={}\n  node [shape=circle, width=0.3, fixedsize=true]\n",
            dot_quoted(&self.caption.join("; "))
        );
        for (index, point) in self.points.iter().enumerate() {
            let marked = |colour| format!(", xlabel={}, color=\"{colour}\", penwidth=3", dot_quoted(&point.note()));
            let (label, mark) = (dot_quoted(&point.label), point.colour().map(marked).unwrap_or_default());
            let [x, y] = point.at.map(|coordinate| coordinate * SCALE);
            let shape = if point.is_boxed() { ", shape=box, style=rounded, height=0.3, fixedsize=false" } else { "" };
            dot += &format!("  n{index} [label={label}, pos=\"{x:.0},{y:.0}\"{shape}{mark}]\n");
        }
        for stroke in &self.strokes {
            dot += &format!("  {}\n", joined(stroke.iter().map(|index| format!("n{index}")), " -- "));
        }
        dot + "}\n"
    }

    pub fn tikz(&self) -> String {
        let place = |at: Position| format!("({:.2},{:.2})", at[0], at[1]);
        let mut tikz = "\\begin{tikzpicture}[point/.style={circle, draw, fill=white, inner sep=0, minimum size=4mm, font=\\scriptsize}]\n".to_owned();
        for stroke in &self.strokes {
            let coordinates = joined(stroke.iter().map(|&index| place(self.points[index].at)), " ");
            tikz += &format!("  \\draw plot[smooth] coordinates {{{coordinates}}};\n");
        }
        for point in &self.points {
            let colour =
                point.sides.iter().position(|&is| is).map_or("blue", |side| ["orange", "green!60!black"][side]);
            let mark = point.colour().map(|_| {
                let [x, y] = self.roomiest(point);
                let (angle, note) = (y.atan2(x).to_degrees(), tex_escaped(&point.note()));
                format!(", very thick, draw={colour}, label={{[text={colour}]{angle:.0}:{{{note}}}}}")
            });
            let (mark, label) = (mark.unwrap_or_default(), tex_escaped(&point.label));
            let shape = if point.is_boxed() { ", rectangle, rounded corners=2mm, inner xsep=3pt" } else { "" };
            tikz += &format!("  \\node[point{shape}{mark}] at {} {{{label}}};\n", place(point.at));
        }
        let [low, high] = self.corners();
        for (line, row) in self.caption.iter().zip(2..) {
            let at = place([(low[0] + high[0]) / 2.0, low[1] - 0.45 * f64::from(row)]);
            tikz += &format!("  \\node at {at} {{{}}};\n", tex_escaped(line));
        }
        tikz + "\\end{tikzpicture}\n"
    }

    pub fn text(&self) -> String {
        let [low, high] = self.corners();
        // Blocks run at any angle, so they need more room than covers.
        let scale = if self.strokes.iter().any(|stroke| stroke.len() > 2) {
            [8.0, 4.0]
        } else if self.points.iter().any(Point::is_boxed) {
            [16.0, 3.0]
        } else {
            [5.0, 2.0]
        };
        let cell = |at: Position| [((at[0] - low[0]) * scale[0]).round(), ((high[1] - at[1]) * scale[1]).round()];
        let [width, height] = cell([high[0], low[1]]).map(|extent| extent as usize + 1);
        let longest = self.points.iter().map(|point| point.label.chars().count()).max().unwrap_or(0);
        let mut grid = vec![vec![' '; width + longest]; height];
        for pair in self.strokes.iter().flat_map(|stroke| stroke.windows(2)) {
            let [a, b] = [pair[0], pair[1]].map(|index| cell(self.points[index].at));
            let (run, rise) = (b[0] - a[0], b[1] - a[1]);
            let (steps, letter) = match () {
                () if rise.abs() < 2.0 && run.abs() > rise.abs() => (run.abs(), '-'),
                () if run.abs() < 0.6 * rise.abs() => (rise.abs(), '|'),
                () => (rise.abs(), if run * rise < 0.0 { '/' } else { '\\' }),
            };
            for share in (1..steps as usize).map(|step| step as f64 / steps) {
                let spot = &mut grid[(a[1] + share * rise).round() as usize][(a[0] + share * run).round() as usize];
                *spot = if *spot == ' ' || *spot == letter { letter } else { 'X' };
            }
        }
        for point in &self.points {
            let [x, y] = cell(point.at).map(|coordinate| coordinate as usize);
            grid[y][x..].iter_mut().zip(point.label.chars()).for_each(|(spot, letter)| *spot = letter);
        }
        let rows = grid.into_iter().map(|row| row.into_iter().collect::<String>().trim_end().to_owned());
        let notes = self.marked().map(|point| format!("{}: {}", point.label, point.note()));
        joined(rows.chain(notes).chain(self.caption.iter().cloned()), "\n")
    }
}
