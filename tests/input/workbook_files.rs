//! Makes workbooks of each kind, part by part and record by record.

use std::io::{Cursor, Read, Write};

pub const XLSX: &[u8] = include_bytes!("../data/workbooks/lab.xlsx");

pub const XLS: &[u8] = include_bytes!("../data/workbooks/lab.xls");

pub const ODS: &[u8] = include_bytes!("../data/workbooks/lab.ods");

pub fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in parts {
        archive
            .start_file(*path, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn compound_file(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(bytes).unwrap();
    file.into_inner().into_inner()
}

pub fn ods_cells(texts: &[&str]) -> String {
    let cell = |text| format!("<table-cell><p>{text}</p></table-cell>");
    texts.iter().map(cell).collect()
}

/// A sheet with these rows under its headers.
pub fn ods(rows: &str) -> Vec<u8> {
    let headers = ods_cells(&["Fines", "LL", "PL"]);
    let content = format!("<table name='Lab'><table-row>{headers}</table-row>{rows}</table>");
    zipped(&[("content.xml", content.as_bytes())])
}

pub fn xls_record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let body = fields.concat();
    [
        &kind.to_le_bytes(),
        &(body.len() as u16).to_le_bytes(),
        &body[..],
    ]
    .concat()
}

/// A workbook with these records for the whole, and these for its one sheet.
pub fn xls(globals: &[Vec<u8>], cells: &[Vec<u8>]) -> Vec<u8> {
    xls_of_sheets(globals, &[(b"\0\0\x03\0Lab", cells)])
}

/// Each sheet has the end of the record that lists it, and its own records.
pub fn xls_of_sheets(globals: &[Vec<u8>], sheets: &[(&[u8], &[Vec<u8>])]) -> Vec<u8> {
    let begin = xls_record(0x809, &[&[0, 6]]);
    let end = xls_record(0x0a, &[]);
    let mut bodies = Vec::new();
    let mut head = [begin.clone(), globals.concat()].concat();
    let tabs_length: usize = sheets.iter().map(|(tab, _)| 8 + tab.len()).sum();
    let head_length = head.len() + tabs_length + end.len();
    for (tab, records) in sheets {
        let offset = (head_length + bodies.len()) as u32;
        head.extend(xls_record(0x85, &[&offset.to_le_bytes(), tab]));
        bodies.extend([&begin[..], &records.concat(), &end].concat());
    }
    compound_file("Workbook", &[head, end, bodies].concat())
}

pub fn xlsb_record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let body = fields.concat();
    let kind = match kind {
        ..128 => vec![kind as u8],
        _ => vec![kind as u8 | 0x80, (kind >> 7) as u8],
    };
    [kind, vec![body.len() as u8], body].concat()
}

pub fn xlsb_string(text: &str) -> Vec<u8> {
    let mut bytes = (text.chars().count() as u32).to_le_bytes().to_vec();
    bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    bytes
}

/// The name and contents of each part of a zipped workbook, or of the one stream of an `.xls`.
pub fn unpacked(file: &[u8]) -> Vec<(String, Vec<u8>)> {
    let contents = |source: &mut dyn Read| {
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).unwrap();
        bytes
    };
    if let Ok(mut compound) = cfb::CompoundFile::open(Cursor::new(file)) {
        let stream = contents(&mut compound.open_stream("Workbook").unwrap());
        return vec![("Workbook".to_owned(), stream)];
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).unwrap();
    let names: Vec<String> = archive
        .file_names()
        .map(|name| name.unwrap().into())
        .collect();
    let part = |name: String| {
        let bytes = contents(&mut archive.by_name(&name).unwrap());
        (name, bytes)
    };
    names.into_iter().map(part).collect()
}

pub fn packed(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    match parts {
        [(name, stream)] if name == "Workbook" => compound_file(name, stream),
        _ => zipped(&Vec::from_iter(
            parts.iter().map(|(name, bytes)| (&**name, &**bytes)),
        )),
    }
}

/// An `.xlsx` with these styles, and this row under its headers.
pub fn xlsx(styles: &str, cells: &str) -> Vec<u8> {
    let headers = ["Fines", "LL", "PL"].map(|it| format!("<c t='str'><v>{it}</v></c>"));
    let sheet = format!(
        "<sheetData><row>{}</row><row>{cells}</row></sheetData>",
        headers.concat()
    );
    zipped(&[
        ("xl/workbook.xml", b"<sheet name='Lab' id='r1'/>"),
        (
            "xl/_rels/workbook.xml.rels",
            b"<Relationship Id='r1' Target='sheet.xml'/>",
        ),
        ("xl/styles.xml", styles.as_bytes()),
        ("xl/sheet.xml", sheet.as_bytes()),
    ])
}

/// A cell in the first 256 rows and columns of an `.xls`.
pub fn xls_cell(kind: u16, [row, column, style]: [u8; 3], value: &[u8]) -> Vec<u8> {
    xls_record(kind, &[&[row, 0, column, 0, style, 0], value])
}

pub fn xls_string(text: &str) -> Vec<u8> {
    let mut bytes = vec![text.chars().count() as u8, 0, 1];
    bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    bytes
}

/// Headers, and a sample whose PL is still to come.
pub fn xls_without_pl() -> Vec<Vec<u8>> {
    vec![
        xls_cell(0x204, [0, 0, 0], &xls_string("Fines")),
        xls_cell(0x204, [0, 1, 0], &xls_string("LL")),
        xls_cell(0x204, [0, 2, 0], &xls_string("PL")),
        xls_cell(0x203, [1, 0, 0], &90f64.to_le_bytes()),
        xls_cell(0x203, [1, 1, 0], &40f64.to_le_bytes()),
    ]
}
