//! No bytes make a reader panic, and the splitter agrees with the csv crate.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use proptest::test_runner::{Config, RngSeed};

use crate::number_formats::{in_ods, in_xls};
use crate::support::open;
use crate::workbook_files::{ODS, XLS, XLSX, packed, unpacked};
use crate::workbooks::xlsb;

/// Reads a file to its end. It gives the number of rows, or `None` if the file is refused.
fn exercise(file: &[u8]) -> Option<usize> {
    let mut rows = open(file, |_| {}).ok()?.into_rows();
    rows.try_fold(0, |count, row| row.ok().map(|_| count + 1))
}

const SEEDS: [&str; 8] = [
    "id;Gravel (%);passing200;LL;PL;D10;Cu\n;%;%;;;mm;\né;5,5;<5;NP;\"2\"\"0\";0.1;1,234\n",
    "Sample,Percent passing,,,\n,19,4.75,0.425,0.075,Pan\nA,100,80,30,4,1\n",
    "id,Sieve,Mass retained,LL\nA,1 1/2\",0,40\n,No. 4,10\n,0.075 mm,30\n,Pan,5\n",
    "Sieve (mm),a,b\n75,90,100\n4.75,50,60\n0.075,5,6\nLL,30,NP\n",
    "{\"id\": \"a\", \"fines\": 1e1, \"passing_0.002\": [5], \"peat\": true}\n{\"ll\": null}\n",
    "\"GROUP\",\"GRAT\"\n\"HEADING\",\"LOCA_ID\",\"GRAT_SIZE\",\"GRAT_PERP\"\n\"DATA\",\"A\",\"2\",\"50\"\n\"DATA\",\"A\",\"0.5\",\"9\"\n",
    include_str!("seeds/site.ags"),
    include_str!("seeds/site.xml"),
];

fn edits() -> impl Strategy<Value = Vec<(Index, usize, Vec<u8>)>> {
    let words = [
        "\"",
        ",",
        ";",
        "\n",
        "\r",
        "\t",
        "0",
        "1e400",
        "-",
        "/",
        "%",
        "µ",
        "#4",
        "<",
        "&",
        "*",
        "\"<CONT>\",",
        "(1/0)",
        "9999999999999999999",
        "\u{feff}",
        "",
    ];
    let insert = prop_oneof![
        select(words.to_vec()).prop_map(Vec::from),
        prop::collection::vec(any::<u8>(), 0..3)
    ];
    prop::collection::vec((any::<Index>(), 0..4usize, insert), 0..6)
}

fn edited(mut bytes: Vec<u8>, edits: Vec<(Index, usize, Vec<u8>)>) -> Vec<u8> {
    for (place, cut, insert) in edits {
        let start = place.index(bytes.len() + 1);
        bytes.splice(start..(start + cut).min(bytes.len()), insert);
    }
    bytes
}

/// The parts that matter of one workbook of each kind.
static WORKBOOKS: LazyLock<[Parts; 4]> = LazyLock::new(|| {
    [XLSX, XLS, ODS, &xlsb()].map(|file| {
        let mut parts = unpacked(file);
        let is_unread = |name: &str| {
            ["theme", "docProps", "Thumb", "Conf", "settings"]
                .iter()
                .any(|it| name.contains(it))
        };
        parts.retain(|(name, _)| !is_unread(name));
        parts
    })
});

type Parts = Vec<(String, Vec<u8>)>;

/// Numbers at which an index, a length or a count is likely to go wrong.
const EXTREMES: [u32; 8] = [
    0,
    1,
    255,
    16_384,
    65_535,
    1 << 20,
    i32::MAX as u32,
    u32::MAX,
];

/// Changes one number and nothing else, so that the rest of the part is still read.
fn change_number(part: &mut Vec<u8>, place: Index, number: u32, width: usize) {
    if !part.starts_with(b"<") {
        let start = place.index(part.len());
        let new_bytes = number.to_le_bytes().into_iter().take(width);
        part[start..]
            .iter_mut()
            .zip(new_bytes)
            .for_each(|(byte, new)| *byte = new);
        return;
    }
    let starts_number = |at: &usize| part[*at].is_ascii_digit() && !part[at - 1].is_ascii_digit();
    let starts: Vec<usize> = (1..part.len()).filter(starts_number).collect();
    if !starts.is_empty() {
        let start = *place.get(&starts);
        let length = part[start..]
            .iter()
            .take_while(|it| it.is_ascii_digit())
            .count();
        part.splice(start..start + length, number.to_string().into_bytes());
    }
}

#[test]
fn the_seeds_are_read() {
    assert!(
        SEEDS
            .iter()
            .map(|seed| seed.as_bytes().to_vec())
            .chain(WORKBOOKS.iter().map(|parts| packed(parts)))
            .all(|seed| exercise(&seed) > Some(0))
    );
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2487),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn no_bytes_make_a_reader_panic(start in select(vec!["", "{", "PK\x03\x04", "ll,pl\n", "\"GROUP\",HEADING"]), bytes in any::<Vec<u8>>()) {
        let file = [start.as_bytes(), &bytes].concat();
        prop_assert!(exercise(&file).is_none_or(|rows| rows <= file.len()));
    }

    #[test]
    fn no_damage_makes_a_reader_panic(seed in select([&SEEDS.map(str::as_bytes)[..], &[XLSX, XLS, ODS]].concat()), edits in edits()) {
        let file = edited(seed.to_vec(), edits);
        prop_assert!(exercise(&file).is_none_or(|rows| rows <= file.len()));
    }

    /// A checksum stops damage to an archive before a reader sees it, so this damages what is inside.
    #[test]
    fn no_damaged_part_makes_a_workbook_reader_panic(
        kind in 0..4usize,
        part in any::<Index>(),
        numbers in prop::collection::vec((any::<Index>(), select(EXTREMES.to_vec()), 1..=4usize), 1..8),
        edits in prop::option::weighted(0.3, edits()),
    ) {
        let mut parts = WORKBOOKS[kind].clone();
        let (_, bytes) = part.get_mut(&mut parts);
        for (place, number, width) in numbers {
            change_number(bytes, place, number, width);
        }
        *bytes = edited(bytes.clone(), edits.unwrap_or_default());
        prop_assert!(exercise(&packed(&parts)).is_none_or(|rows| rows <= 5_000_000));
    }

    #[test]
    fn no_number_format_makes_a_reader_panic(code in r#"[0#?.,;/%@"\\_*\[\]<=>é:E+ gd1-]{0,12}"#, number in any::<f64>()) {
        prop_assert!(exercise(&in_xls(&code, number, false)).is_none_or(|rows| rows == 1));
        prop_assert!(exercise(&in_ods("", number, &code)).is_none_or(|rows| rows == 1));
    }

    /// Most damage to XML is refused at once, so this changes only the text of its values.
    #[test]
    fn no_values_make_the_diggs_reader_panic(changes in prop::collection::vec((any::<Index>(), any::<Index>(), "[0-9 ,.#é-]{0,4}", any::<bool>()), 1..5)) {
        let mut pieces: Vec<String> = SEEDS[7].split_inclusive(['>', '"']).map(String::from).collect();
        let is_value = |piece: &str| !piece.contains(['=', '\n']) && !piece.starts_with(['<', '/', '>']);
        let values: Vec<usize> = (0..pieces.len()).filter(|at| is_value(&pieces[*at])).collect();
        let end = |piece: &str| piece.find(['<', '"']).unwrap();
        for (place, donor, text, is_copied) in changes {
            let donor = &pieces[*donor.get(&values)];
            let text = if is_copied { donor[..end(donor)].to_owned() } else { text };
            let piece = &mut pieces[*place.get(&values)];
            piece.replace_range(..end(piece), &text);
        }
        prop_assert!(exercise(pieces.concat().as_bytes()) > Some(0));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The padding puts the end of the first chunk anywhere in the rows. They have no digits, because
    /// quotes among numbers may be taken for ditto marks.
    #[test]
    fn the_splitter_reads_what_the_csv_crate_writes(rows in prop::collection::vec(prop::collection::vec("[a é,\"\n\r]{0,12}", 3), 1..5), shift in 0..40usize) {
        let start = format!("LL,PL,x,y,z\r\n{}", "\n".repeat(65_520 - shift));
        let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(start.into_bytes());
        for row in &rows {
            writer.write_record(["NP", "NP", &row[0], &row[1], &row[2]]).unwrap();
        }
        let table = open(writer.into_inner().unwrap(), |_| {}).unwrap();
        let split: Vec<_> = table.into_rows().map(|row| row.unwrap().cells[2..].to_vec()).collect();
        prop_assert_eq!(split, rows);
    }
}
