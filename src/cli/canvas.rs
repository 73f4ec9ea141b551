//! Where a picture goes, and in which notation.

use super::io::{self, Outcome, at};
use super::output::Kind;
use clap::{Args, ValueEnum};
use ortho_formats::picture::{Picture, Tables};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, ValueEnum)]
enum Notation {
    Svg,
    Dot,
    #[value(alias = "tex")]
    Tikz,
    #[value(alias = "txt")]
    Text,
}

pub enum Drawing {
    Diagram(Picture),
    Tables(Tables),
}

impl Drawing {
    fn written(&self, notation: Notation) -> String {
        match (self, notation) {
            (Self::Diagram(picture), Notation::Svg) => picture.svg(true),
            (Self::Diagram(picture), Notation::Dot) => picture.dot(),
            (Self::Diagram(picture), Notation::Tikz) => picture.tikz(),
            (Self::Diagram(picture), Notation::Text) => picture.text() + "\n",
            (Self::Tables(tables), Notation::Svg) => tables.svg(),
            (Self::Tables(tables), Notation::Dot) => tables.dot(),
            (Self::Tables(tables), Notation::Tikz) => tables.tikz(),
            (Self::Tables(tables), Notation::Text) => tables.text() + "\n",
        }
    }
}

#[derive(Args)]
pub struct Canvas {
    /// The notation of the picture [default: by the output's extension; text on a terminal; else svg]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Notation>,
    /// Write the picture to FILE
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Canvas {
    /// Whether a flag asks for a picture.
    pub fn is_wanted(&self) -> bool {
        self.format.is_some() || self.output.is_some()
    }

    fn path(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    pub fn is_standard_output(&self) -> bool {
        io::is_stdin(self.path())
    }

    fn notation(&self) -> (Notation, Kind) {
        let by_extension =
            self.path().extension().and_then(|extension| Notation::from_str(extension.to_str()?, true).ok());
        let on_terminal = (self.is_standard_output() && std::io::stdout().is_terminal()).then_some(Notation::Text);
        match self.format.or(by_extension).or(on_terminal).unwrap_or(Notation::Svg) {
            Notation::Svg => (Notation::Svg, Kind::SVG),
            Notation::Dot => (Notation::Dot, Kind::DOT),
            Notation::Tikz => (Notation::Tikz, Kind::TIKZ),
            Notation::Text => (Notation::Text, Kind::TEXT),
        }
    }

    /// Fails if the picture could not be written, before any work is spent on it.
    pub fn admit(&self) -> Outcome<()> {
        let is_image = |extension: &std::ffi::OsStr| {
            ["png", "pdf", "jpg", "jpeg", "eps", "gif"].iter().any(|kind| extension.eq_ignore_ascii_case(kind))
        };
        match self.path().extension().is_some_and(is_image) {
            true => Err(at(self.path())("pictures are written as .svg, .dot, .tex or .txt; convert one of those")),
            false => self.notation().1.admit(self.path()),
        }
    }

    pub fn show(&self, drawing: &Drawing) -> Outcome<()> {
        let (notation, kind) = self.notation();
        kind.write(self.path(), drawing.written(notation).as_bytes())
    }
}
