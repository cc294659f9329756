//! `[claims]`.

use uscs::{Finding, FindingKind};

use crate::support::{faults, rules, variant};

fn findings(claim: &str) -> Vec<Finding> {
    let rules = rules(&format!(
        "footnotes.S.cases = [{{ when = 'sand > 30', prefix = 'sandy' }}]
         [nodes.soil]
         first = true
         branches = [{{ when = 'peat', no_class = 'not soil' }},
                     {{ when = 'fines >= 50', symbol = 'F', name = 'fat clay', footnotes = ['S'] }},
                     {{ otherwise = true, symbol = 'C', name = 'sand' }}]
         [claims.c]
         {claim}"
    ));
    rules.check().unwrap()
}

fn holds(when: &str, statement: &str) -> bool {
    findings(&format!("when = '!peat && {when}'\n{statement}")).is_empty()
}

#[test]
fn the_symbol_is_one_of_those_listed() {
    assert!(holds("fines >= 50", "symbols = ['F']"));
    assert!(holds("fines >= 40", "symbols = ['F', 'C']"));
    assert!(!holds("fines >= 49.999", "symbols = ['F']"));
}

#[test]
fn phrases_are_whole_words_in_any_letter_case() {
    let sandy = "fines >= 50 && sand > 30";
    assert!(holds(sandy, "name_has = ['SANDY fat', 'clay']"));
    assert!(holds(sandy, "name_lacks = ['sand', 'lay']"));
    assert!(!holds(sandy, "name_has = ['clay', 'sand']"));
    assert!(!holds(sandy, "name_lacks = ['silt', 'Fat']"));
    assert!(!holds("fines >= 50 && sand >= 30", "name_has = ['sandy']"));
}

#[test]
fn a_broken_claim_has_its_name_a_region_and_a_witness() {
    let findings = findings("when = '!peat && fines >= 40'\nsymbols = ['F']");
    let finding = serde_json::to_value(&findings[0]).unwrap();
    assert_eq!([&finding["kind"], &finding["claim"]], ["claim", "c"]);
    assert!(
        finding["where"]
            .as_str()
            .unwrap()
            .contains("40 <= fines < 50")
    );
    assert!((40.0..50.0).contains(&finding["witness"]["fines"].as_f64().unwrap()));
}

#[test]
fn no_class_breaks_a_claim_that_covers_it() {
    let findings = findings("when = 'fines >= 50'\nname_lacks = ['silt']");
    let witness = findings[0].witness.as_ref().unwrap();
    assert_eq!(witness.sample().value("peat"), Some(1.0));
}

#[test]
fn a_claim_that_covers_no_soil_is_a_finding() {
    let findings = findings("when = 'fines > 60 && sand > 60'\nsymbols = ['F']");
    assert_eq!(findings[0].kind, FindingKind::Claim);
    assert!(findings[0].witness.is_none());
}

#[test]
fn claims_are_not_inherited() {
    assert_eq!(faults(&variant("define.high_ll = 45")), []);
}
