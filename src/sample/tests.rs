//! How a sample is derived from its test results.

use super::*;

fn build(cells: &str) -> Result<Sample, SampleError> {
    let pairs = cells
        .split_whitespace()
        .map(|pair| pair.split_once('=').unwrap());
    pairs
        .fold(Sample::builder(), |builder, (column, text)| {
            builder.set(column, text)
        })
        .build()
}

/// Builds `cells` and checks each of `expected`, where `-` means missing.
#[track_caller]
fn gives(cells: &str, expected: &str) -> Sample {
    let sample = build(cells).unwrap();
    for (column, text) in expected
        .split_whitespace()
        .map(|pair| pair.split_once('=').unwrap())
    {
        match (sample.value(column), text.parse::<f64>()) {
            (Some(got), Ok(want)) => assert!((got - want).abs() <= want * 1e-4, "{column}: {got}"),
            (got, want) => assert_eq!(got, want.ok(), "{column}"),
        }
    }
    sample
}

#[track_caller]
fn refuses(cells: &str, words: &str) {
    let message = build(cells).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn slots_follow_the_stored_order() {
    assert!(
        Field::STORED
            .iter()
            .enumerate()
            .all(|(index, field)| field.slot() == index)
    );
}

#[test]
fn fractions_complete_each_other() {
    gives("gravel=16 fines=22", "sand=62");
    gives("gravel=１６ fines=２２．５％", "sand=61.5");
    gives(
        "sand=40 silt=35 clay=20",
        "fines=55 gravel=5 passing_0.002=20",
    );
    gives("fines=60 silt=35", "passing_0.002=25");
    gives("gravel=56 sand=16 fines=30", "gravel=56 sand=16 fines=30");
    gives("gravel=51 fines=50", "sand=0");
    gives("fines=100", "gravel=0 sand=0");
    refuses("gravel=56 sand=16.1 fines=30", "within 2 of 100");
    refuses("gravel=0.1 sand=0.6 fines=0.3", "0 to 1 scale");
    refuses("fines=30 clay=45", "more than all the fines");
    refuses("fines=30 passing_0.075=45", "correct one of them");
    refuses("gravel=10 sand=80 fines=<5", "contradicts");
}

#[test]
fn limits_complete_each_other() {
    gives("ll=40 pl=25.4", "pi=14.6 ll_oven=40");
    gives("pl=25 pi=30", "ll=55");
    gives("ll=33 pl=20 pi=12", "pi=12");
    gives("ll=40 pi=20 organic=yes", "ll_oven=-");
    gives("ll=40 pi=20 ll_oven=NP", "ll_oven=0 pi=20");
    refuses("ll=42 pl=19 pi=19", "LL 42 - PL 19 = 23");
    refuses("ll=0 pl=0 pi=17.3", "contradicts");
    refuses("ll=40 pl=20 pi=0", "contradicts");
    refuses("ll=40 pl=NP pi=20", "marked non-plastic");
    refuses("ll=40 pl=20 pi=NP", "marked non-plastic");
    refuses("ll=40 pi=-3", "negative");
}

#[test]
fn non_plastic_has_many_spellings() {
    for cells in [
        "pl=NP",
        "pi=N/P",
        "ll=non-plastic",
        "ll=NV pi=N.P.",
        "pl=0",
        "ll=0 pl=0 pi=0",
        "pi=0",
    ] {
        gives(cells, "ll=0 pi=0");
    }
    for cells in [
        "ll=21 pl=0",
        "ll=21 pl=0 pi=0",
        "ll=21 pl=21",
        "ll=21 pl=No_plástico",
        "pl=21 pi=0",
    ] {
        assert!(gives(cells, "ll=21 pi=0").warnings.is_empty());
    }
    assert_eq!(gives("ll=20 pl=22 pi=-2", "ll=20 pi=0").warnings.len(), 1);
}

#[test]
fn d_values_win_over_typed_coefficients() {
    let sample = gives("d10=0.1 d30=0.25 d60=0.6 cu=9 cc=1", "cu=6 cc=1.04167");
    assert_eq!(sample.get(Field::Cu), Some(&Num::int(6)));
    assert_eq!(sample.warnings.len(), 1);
    gives("d10=0 d30=0.2 d60=0.9", "d10=- cu=-");
    assert!(gives("gravel=0 fines=30 d10=0.2", "").warnings[0].contains("disagrees"));
    refuses("d10=0.6 d60=0.1", "swapped");
}

#[test]
fn curves_are_read_in_log_size() {
    gives(
        "passing_0.063=10 passing_0.15=20 passing_3.35=70 passing_5=80",
        "fines=12.0098 gravel=21.2808",
    );
    gives(
        "passing_0.074=4 passing_0.3=16 passing_1.2=44 passing_4.76=76",
        "fines=4 gravel=24 d10=0.15 d30=0.6",
    );
    // On a flat stretch, the smallest size.
    gives(
        "passing_0.075=2 passing_0.25=30 passing_0.5=30 passing_2=100",
        "d30=0.25 gravel=0",
    );
}

#[test]
fn a_coefficient_from_interpolated_sizes_stays_on_its_boundary() {
    let sample = build("passing_0.1=5 passing_0.2=15 passing_0.6=55 passing_1.2=65").unwrap();
    assert_eq!(sample.get(Field::Cu), Some(&Num::int(6)));
}

#[test]
fn a_wide_gap_is_not_interpolated() {
    gives("passing_0.063=10 passing_0.378=40", "fines=12.9193");
    let sample = gives("passing_0.063=10 passing_0.379=40", "fines=- d30=-");
    assert!(sample.facts().contains(&Constraint::on(
        Input::Fines,
        Interval::closed(Num::int(10), Num::int(40))
    )));
}

#[test]
fn d10_is_extrapolated_only_from_12_percent() {
    assert!(
        gives("passing_0.075=12 passing_0.15=14", "d10=0.0375").warnings[0]
            .contains("extrapolated")
    );
    gives("passing_0.075=12.1 passing_0.15=14", "d10=-");
    gives("passing_0.075=11 passing_0.15=11", "d10=-");
}

#[test]
fn oversize_is_taken_out_and_reported() {
    let sample = gives(
        "passing_0.075=8 passing_4.75=40 passing_75=80",
        "fines=10 gravel=50 cobbles=1 boulders=0",
    );
    assert_eq!(sample.curve.unwrap().oversize, Num::int(20));
    gives(
        "passing_4.75=40 passing_75=80 passing_300=80",
        "cobbles=0 boulders=1",
    );
    gives(
        "passing_4.75=40 passing_76.2=80 passing_300=90",
        "cobbles=1 boulders=1",
    );
    gives("passing_4.75=40 passing_50=80", "gravel=60 cobbles=0");
    refuses("passing_4.75=0 passing_75=0", "nothing passes");
}

#[test]
fn a_rising_curve_is_a_warning_when_slight() {
    assert_eq!(
        gives("passing_0.075=32 passing_0.15=30", "fines=30")
            .warnings
            .len(),
        1
    );
    assert_eq!(
        gives("passing_0.02=45 passing_0.075=35", "fines=35")
            .warnings
            .len(),
        1
    );
    refuses("passing_0.075=32.1 passing_0.15=30", "rises");
    refuses("passing_0.075=34 passing_0.15=32 passing_0.3=30", "rises");
}

#[test]
fn rounding_takes_pi_from_the_rounded_limits() {
    let whole = build("gravel=0 fines=49.5 ll=30.4 pl=22.6")
        .unwrap()
        .rounded();
    assert_eq!(
        (whole.value("fines"), whole.value("pi")),
        (Some(50.0), Some(7.0))
    );
}

#[test]
fn a_mark_that_could_be_for_thousands_is_not_guessed() {
    let read = |field, text, mark| Reading::parse(field, text, mark);
    let value = |text| Ok(Reading::Value(Num::parse(text).unwrap()));
    assert_eq!(
        read(Field::Fines, "12,345 %", DecimalMark::Unstated),
        value("12.345")
    );
    assert_eq!(
        read(Field::Cu, "1.234,5", DecimalMark::Unstated),
        value("1234.5")
    );
    assert_eq!(read(Field::Cu, "1,234", DecimalMark::Point), value("1234"));
    assert_eq!(
        read(Field::Cu, "1,234", DecimalMark::SeemsComma),
        value("1.234")
    );
    assert!(read(Field::Cu, "1,234", DecimalMark::Unstated).is_err());
    assert!(read(Field::Cu, "1.234", DecimalMark::SeemsComma).is_err());
    assert!(read(Field::Ll, "35/18", DecimalMark::Unstated).is_err());
    assert!(read(Field::Ll, "3 5", DecimalMark::Unstated).is_err());
}

#[track_caller]
fn warns(cells: &str, expected: &str, words: &str) {
    let warnings = gives(cells, expected).warnings;
    assert!(
        warnings.iter().any(|warning| warning.contains(words)),
        "{warnings:?}"
    );
}

const STOPS_AT_12_MM: &str =
    "passing_12.5=35 passing_4.75=20 passing_2=12 passing_0.425=5 passing_0.075=2";

#[test]
fn nothing_is_read_above_the_coarsest_sieve() {
    gives(STOPS_AT_12_MM, "gravel=80 d60=- cu=- passing_19=-");
    gives(
        "passing_0.075=20 passing_37.5=60",
        "passing_50=- passing_75=100",
    );
    assert!(
        gives(&format!("{STOPS_AT_12_MM} d60=14.7"), "d60=14.7")
            .warnings
            .is_empty()
    );
    warns(
        &format!("{STOPS_AT_12_MM} d60=11"),
        "d60=11",
        "the sieves show",
    );
    warns(&format!("{STOPS_AT_12_MM} cu=3"), "cu=3", "does not fit");
    refuses(&format!("{STOPS_AT_12_MM} d60=<10"), "contradict");
}

#[test]
fn no_more_passes_a_size_than_passed_a_coarser_one() {
    warns(
        "passing_0.425=70 passing_0.15=42 passing_0.05=58",
        "fines=42",
        "rises",
    );
    warns(
        "passing_0.075=30 passing_0.006=40 passing_0.001=36",
        "passing_0.002=30",
        "rises",
    );
}

#[test]
fn an_unknown_amount_of_oversize_leaves_the_fractions_bounded() {
    for cells in [
        "passing_0.075=40 passing_63=80 passing_75=>=80",
        "passing_0.075=40 passing_19=80 passing_150=100",
    ] {
        let sample = gives(cells, "fines=- cobbles=-");
        let fines = Constraint::on(Input::Fines, Interval::closed(Num::int(40), Num::int(50)));
        assert!(sample.facts().contains(&fines), "{cells}");
    }
    gives(
        "passing_0.075=40 passing_63=100 passing_75=>=80",
        "fines=40 cobbles=0",
    );
    refuses("passing_63=90 passing_75=<80", "contradicts");
}

#[test]
fn a_contradictory_extra_value_is_never_ignored() {
    refuses("ll=40 pi=20 pl=>30", "PL > 30 contradicts");
    refuses("ll=40 pi=NP pl=<30", "non-plastic");
    refuses("passing_0.075=4 passing_0.3=16 d10=<0.075", "contradicts");
    refuses("d10=>1 d60=0.5", "contradict");
    refuses("d10=0.1 d60=1e400", "D60 is over 75 mm");
    refuses("sand=80 silt=30", "within 2 of 100");
    warns(
        "passing_0.075=60 passing_0.002=20 clay=35",
        "passing_0.002=20",
        "the curve makes it 20",
    );
    gives("ll=40 pi=20 pl=<30", "pl=20");
}

#[test]
fn typed_coefficients_that_only_round_the_curves_change_nothing() {
    let curve = "passing_0.075=2 passing_0.1=10 passing_0.25=30 passing_0.596=60 passing_2=100 gravel=0 sand=98 fines=2";
    gives(curve, "cu=5.96");
    gives(&format!("{curve} cu=6 cc=1.05"), "cu=5.96");
    warns(&format!("{curve} cu=9 cc=2"), "cu=9", "used as given");
}

#[test]
fn small_rounding_is_not_an_error() {
    gives("silt=1.04 sand=98.99", "fines=1.04 gravel=0");
    gives("silt=0 sand=100.000001", "sand=100 fines=0 gravel=0");
    gives("gravel=-0.1 sand=60.1 fines=40", "gravel=0");
    gives("passing_0.075=40 passing_4.75=100.4", "gravel=0");
    gives(
        "sand=50 passing_0.25=5 passing_2=55.5",
        "gravel=44.5 fines=5",
    );
    refuses("fines=100.6", "out of range");
    refuses("gravel=-1 fines=40", "out of range");
}

#[test]
fn rounded_limits_do_not_depend_on_which_two_were_given() {
    for cells in [
        "ll=49.6 pl=28.4",
        "ll=49.6 pi=21.2",
        "pl=28.4 pi=21.2",
        "ll=49.6 pl=28.4 pi=21.2",
    ] {
        assert_eq!(
            build(cells).unwrap().rounded().value("pi"),
            Some(22.0),
            "{cells}"
        );
    }
    assert_eq!(
        build("ll=33 pl=20 pi=12").unwrap().rounded().value("pi"),
        Some(12.0)
    );
    assert_eq!(
        build("ll=33.6 pl=NP").unwrap().rounded().value("pi"),
        Some(0.0)
    );
}

#[test]
fn zeros_from_a_spreadsheet_get_a_warning() {
    warns("ll=24 pl=0 pi=24", "ll=24 pi=0 pl=-", "non-plastic");
    warns("ll=40 pl=20 ll_oven=0", "ll_oven=0", "oven-dried LL is 0");
}

#[test]
fn nothing_is_assumed_of_a_broken_formula() {
    warns("ll=40 pl=20 ll_oven=#REF!", "ll_oven=-", "`#REF!`");
    warns("ll=40 pl=20 organic=#NAME?", "ll_oven=-", "`#NAME?`");
    warns("peat=#WERT!", "peat=- cobbles=0", "`#WERT!`");
    warns("cobbles=Err:502", "cobbles=-", "`Err:502`");
    assert!(
        gives(
            "ll=40 pl=20 ll_oven=#NV cu=#DIV/0! peat=#PUUTTUU!",
            "ll_oven=40 cu=- peat=0"
        )
        .warnings
        .is_empty()
    );
    refuses("ll==A1*2", "no saved value");
}

#[test]
fn a_spreadsheets_words_are_read_in_its_other_languages() {
    for (yes, no, missing) in [
        ("WAHR", "FALSCH", "#NV"),
        ("VRAI", "FAUX", "#N/A"),
        ("VERDADEIRO", "FALSO", "#N/D"),
        ("ИСТИНА", "ЛОЖЬ", "#Н/Д"),
        ("PRAWDA", "FAŁSZ", "#N/D!"),
        ("DOĞRU", "YANLIŞ", "#YOK"),
        ("TOSI", "EPÄTOSI", "#PUUTTUU!"),
    ] {
        gives(
            &format!("peat={yes} cobbles={no} ll={missing}"),
            "peat=1 cobbles=0 ll=-",
        );
    }
}

#[test]
fn typed_d_values_that_disagree_with_other_results_are_no_error() {
    warns(
        "gravel=0 fines=30 d10=0.2 d30=0.4 d60=1.2",
        "cu=6",
        "disagrees",
    );
    warns(
        "passing_0.425=20 passing_2=60 d10=0.9 d30=1 d60=2",
        "d10=- d60=2",
        "not used",
    );
}
