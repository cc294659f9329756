//! Masses, totals and fractions are read in their own units and at their own sizes.

use uscs::Setting;

use crate::support::{assert_asks_for, classify, refusal};

#[test]
fn a_total_may_be_in_another_unit_than_the_masses() {
    let form = |total: &str, unit: &str, masses: &str| {
        let file = format!(
            "Sample,A\nInitial dry mass {total}\nLiquid limit,40\nPlastic limit,18\n\n\
             Sieve (mm),Mass retained ({unit})\n19,0\n{masses}"
        );
        classify(file)
    };
    let in_kg = form("(g),2000", "kg", "4.75,1.1\n0.425,0.3\n0.075,0.2\n");
    assert_eq!(in_kg.results(), ["A GC Clayey gravel with sand"]);
    assert_eq!(in_kg.value("fines"), 20.0);
    let masses = "4.75,100\n2,150\n0.425,250\n0.075,300\nPan,10\n";
    let in_g = form("(kg),2.0", "g", masses);
    assert_eq!(in_g.results(), ["A CL Sandy lean clay"]);
    assert_eq!(in_g.value("fines"), 60.0);
}

#[test]
fn a_second_total_leaves_the_grading_missing() {
    let read = classify(
        "Sample,A\nInitial dry mass (g),10000\nMass of subsample passing 4.75 mm (g),500\n\
         Liquid limit,35\nPlastic limit,15\n\nSieve (mm),Mass retained (g)\n\
         37.5,0\n19,1000\n9.5,1000\n4.75,1000\n2,75\n0.425,150\n0.075,150\n",
    );
    assert_eq!(read.results(), ["A ? ?"]);
    read.assert_warns(0, "subsample");
}

#[test]
fn fractions_under_ags_headings_are_points_of_a_curve() {
    let read = classify(
        "LOCA_ID,SAMP_TOP,GRAG_VCRE,GRAG_GRAV,GRAG_SAND,GRAG_SILT,GRAG_CLAY,GRAG_FINE,LLPL_LL,LLPL_PL\n\
         BH1,1.0,0,45,35,12,8,20,40,20\n",
    );
    assert_eq!(read.candidate_symbols(0), ["CL", "GC", "SC"]);
}

#[test]
fn rising_amounts_that_add_up_to_100_may_not_be_percent_passing() {
    let file = "Sample,0.4 um,2 um,8 um,20 um,63 um,125 um,250 um,500 um\n\
                L1,0.1,0.4,1.0,2.0,4.5,17,35,40\nL2,0.2,0.5,1.3,3.0,6.0,21,33,35\n";
    assert_asks_for(&refusal(file), Setting::SieveValues);
}

#[test]
fn one_doubtful_column_does_not_keep_out_fractions_that_add_up() {
    let read = classify(
        "Soil,Gravel,Sand,Silt,Clay,Clay2,LL,PL\nA,0,10,50,40,90,45,20\nB,0,75,15,10,25,30,15\n",
    );
    assert_eq!(read.results(), ["1 CL Lean clay", "2 SC Clayey sand"]);
}
