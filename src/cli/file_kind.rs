//! What the extension of an output file says that it holds.

use std::fmt;
use std::path::Path;

use crate::render::list;

/// A kind of file that an extension names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileKind {
    Text,
    Csv,
    Json,
    JsonLines,
    Html,
    Markdown,
    Svg,
    Mermaid,
    Dot,
    Toml,
    Workbook,
    OtherWorkbook,
    Document,
    Picture,
    Ags,
    Data,
}

/// The extensions of each kind, the usual one first.
const EXTENSIONS: [(FileKind, &str); 16] = [
    (FileKind::Text, "txt"),
    (FileKind::Csv, "csv"),
    (FileKind::Json, "json"),
    (FileKind::JsonLines, "jsonl ndjson"),
    (FileKind::Html, "html htm"),
    (FileKind::Markdown, "md markdown"),
    (FileKind::Svg, "svg"),
    (FileKind::Mermaid, "mmd mermaid"),
    (FileKind::Dot, "dot gv"),
    (FileKind::Toml, "toml"),
    (FileKind::Workbook, "xlsx"),
    (
        FileKind::OtherWorkbook,
        "xlsm xlsb xls xlt xltx xltm xla xlam ods ots fods numbers",
    ),
    (
        FileKind::Document,
        "pdf doc docx docm dotx rtf odt pages ppt pptx odp xps tex epub mht mhtml",
    ),
    (
        FileKind::Picture,
        "png jpg jpeg gif bmp tif tiff webp avif heic ico emf wmf eps ps svgz dxf dwg",
    ),
    (FileKind::Ags, "ags ags3 ags4"),
    (
        FileKind::Data,
        "tsv tab xml diggs yaml yml geojson kml kmz shp gpkg gpj dbf mdb accdb db sqlite parquet \
         feather arrow zip gz 7z tar",
    ),
];

/// The name of an output file does not fit what would be written to it.
#[derive(Debug, thiserror::Error)]
#[error("its extension names {named}, but {}", self.remedy())]
pub(super) struct WrongKind {
    named: FileKind,
    /// What could be written.
    possible: Vec<FileKind>,
    /// Whether `--format` chose that.
    is_requested: bool,
}

impl WrongKind {
    fn remedy(&self) -> String {
        let kinds: Vec<String> = self.possible.iter().map(FileKind::to_string).collect();
        let kinds = list(&kinds, "or");
        let usual = self.possible.iter().map(|kind| kind.usual_extension());
        let endings: Vec<String> = usual.map(|ending| format!("`.{ending}`")).collect();
        let endings = list(&endings, "or");
        if self.is_requested {
            return format!("`--format` asks for {kinds}; name a {endings} file");
        }
        let can_write = |kind| self.possible.contains(&kind);
        let hint = match self.named {
            FileKind::OtherWorkbook if can_write(FileKind::Workbook) => {
                ". Any spreadsheet can open `.xlsx`"
            }
            FileKind::Workbook | FileKind::OtherWorkbook if can_write(FileKind::Csv) => {
                ". A spreadsheet can open CSV"
            }
            FileKind::Html if can_write(FileKind::JsonLines) => ". `uscs report` writes a page",
            FileKind::Document | FileKind::Picture
                if can_write(FileKind::Svg) || can_write(FileKind::Html) =>
            {
                ". Any browser can open and print the result"
            }
            _ => "",
        };
        format!("this command writes {kinds}; name a {endings} file{hint}")
    }
}

impl FileKind {
    /// `None` if the extension names no format that we know.
    pub fn of(path: &Path) -> Option<FileKind> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        // Windows drops dots and spaces from the end of a name.
        let (_, extension) = name.trim_end_matches(['.', ' ']).rsplit_once('.')?;
        let (kind, _) = EXTENSIONS
            .iter()
            .find(|(_, known)| known.split(' ').any(|known| known == extension))?;
        Some(*kind)
    }

    fn usual_extension(self) -> &'static str {
        let entry = EXTENSIONS.iter().find(|(kind, _)| *kind == self);
        entry
            .and_then(|(_, known)| known.split(' ').next())
            .unwrap_or_default()
    }

    /// Whether a file of this kind may hold `content`. Pages, pictures and workbooks cannot be read
    /// as text.
    fn can_hold(self, content: FileKind) -> bool {
        let is_text = !matches!(content, FileKind::Html | FileKind::Svg | FileKind::Workbook);
        self == content || (matches!(self, FileKind::Text | FileKind::Markdown) && is_text)
    }
}

impl fmt::Display for FileKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            FileKind::Text => "plain text",
            FileKind::Csv => "CSV",
            FileKind::Json => "JSON",
            FileKind::JsonLines => "JSON Lines",
            FileKind::Html => "a web page",
            FileKind::Markdown => "Markdown",
            FileKind::Svg => "SVG",
            FileKind::Mermaid => "Mermaid",
            FileKind::Dot => "DOT",
            FileKind::Toml => "a TOML file",
            FileKind::Workbook => "a workbook",
            FileKind::OtherWorkbook => "a workbook that is not `.xlsx`",
            FileKind::Document => "a document",
            FileKind::Picture => "a picture that is not SVG",
            FileKind::Ags => "an AGS file",
            FileKind::Data => "another data format",
        })
    }
}

/// The formats that one command can write.
pub(super) trait Format: Copy + PartialEq + 'static {
    /// Each format, with the kind of file that it gives. The first is the default.
    const ALL: &'static [(Self, FileKind)];
}

/// The format for a file of the kind `named`, given what `--format` has `requested`.
pub(super) fn choose_format<F: Copy + PartialEq>(
    all: &[(F, FileKind)],
    named: Option<FileKind>,
    requested: Option<F>,
) -> Result<F, WrongKind> {
    let mut possible = all.to_vec();
    possible.retain(|(format, _)| requested.is_none_or(|it| it == *format));
    let exact = possible.iter().find(|(_, kind)| Some(*kind) == named);
    let (format, kind) = *exact.unwrap_or(&possible[0]);
    match named {
        Some(named) if !named.can_hold(kind) => Err(WrongKind {
            named,
            possible: possible.iter().map(|(_, kind)| *kind).collect(),
            is_requested: requested.is_some(),
        }),
        _ => Ok(format),
    }
}

/// Implements [`Format`] for an enum, from the kind of each variant.
macro_rules! formats {
    ($format:ident { $($value:ident => $kind:ident),+ }) => {
        impl $crate::cli::file_kind::Format for $format {
            const ALL: &'static [($format, $crate::cli::file_kind::FileKind)] =
                &[$(($format::$value, $crate::cli::file_kind::FileKind::$kind)),+];
        }
    };
}
pub(super) use formats;
