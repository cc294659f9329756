//! No bytes make a reader panic, and the splitter agrees with the csv crate.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::read::cells::Grid;
use crate::read::exercise;
use crate::read::open::Format;
use crate::read::options::ReadOptions;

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

fn workbook() -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet()
        .write_row(0, 0, ["ll", "pl"])
        .unwrap()
        .write_row(1, 0, [40, 20])
        .unwrap();
    book.save_to_buffer().unwrap()
}

#[test]
fn the_seeds_are_read() {
    assert!(
        SEEDS
            .iter()
            .map(|seed| seed.as_bytes().to_vec())
            .chain([workbook()])
            .all(|seed| exercise(&seed) > Some(0))
    );
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn no_bytes_make_a_reader_panic(start in select(vec!["", "{", "PK\x03\x04", "ll,pl\n", "\"GROUP\",HEADING"]), bytes in any::<Vec<u8>>()) {
        let file = [start.as_bytes(), &bytes].concat();
        prop_assert!(exercise(&file).is_none_or(|rows| rows <= file.len()));
    }

    #[test]
    fn no_damage_makes_a_reader_panic(seed in 0..=SEEDS.len(), edits in edits()) {
        let file = edited(SEEDS.get(seed).map_or_else(workbook, |seed| seed.as_bytes().to_vec()), edits);
        prop_assert!(exercise(&file).is_none_or(|rows| rows <= file.len()));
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

    /// The padding puts the end of the first chunk anywhere in the rows.
    #[test]
    fn the_splitter_reads_what_the_csv_crate_writes(rows in prop::collection::vec(prop::collection::vec("[a é,\"\n\r]{0,12}", 3), 1..5), shift in 0..90usize) {
        let rows = [vec![vec!["x".repeat(65_536 - shift), String::new(), String::new()]], rows].concat();
        let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        let source = Box::new(std::io::Cursor::new(writer.into_inner().unwrap()));
        let Ok(Format::Delimited(mut splitter)) = Format::detect(source, &ReadOptions::default()) else {
            return Err(TestCaseError::fail("it was not taken for a text table"));
        };
        let mut grid = Grid::default();
        while splitter.next_row(&mut grid).unwrap() {}
        let split: Vec<Vec<&str>> = grid.rows_from(0).map(|cells| cells.iter().collect()).collect();
        prop_assert_eq!(split, rows);
    }
}
