//! Any bytes as the one sheet of a sound workbook, which a fuzzer could not otherwise get inside.

#![no_main]

use std::io::{Cursor, Write};

const PARTS: [(&str, &str); 3] = [
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#,
    ),
    (
        "xl/workbook.xml",
        r#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="a" sheetId="1" r:id="r1"/></sheets></workbook>"#,
    ),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"#,
    ),
];

libfuzzer_sys::fuzz_target!(|sheet: &[u8]| {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in PARTS
        .map(|(name, text)| (name, text.as_bytes()))
        .into_iter()
        .chain([("xl/worksheets/sheet1.xml", sheet)])
    {
        archive.start_file(name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    uscs_fuzz::read_to_end(archive.finish().unwrap().get_ref());
});
