//! Rows that have one key in a join, and yet are not one sample.

use crate::joins::{assert_has, join};

const CLAYS: [&str; 2] = ["S1 CL Lean clay", "S1 CH Fat clay"];

fn ags(project: &str, group: &str) -> String {
    format!("GROUP,PROJ\nHEADING,PROJ_ID\nDATA,{project}\n\n{group}")
}

#[test]
fn samples_of_different_projects_stay_apart_unless_they_are_to_be_joined() {
    let sieves = "Project,id,fines\nRoad,S0,80\n,S1,90\n";
    let limits = "Project,id,LL,PL\nDam,S1,40,20\n";
    let run = join(sieves, limits, "");
    assert_eq!(run.rows().len(), 3);
    assert_has(&run.err, "different projects are kept apart; `--join`");
    assert_has(&run.rows()[1]["warnings"], "is not of the same project");
    assert_eq!(join(sieves, limits, "--join").results()[1], CLAYS[0]);
    assert_eq!(
        join(sieves, &limits.replace("Dam", "ROAD"), "").results()[1],
        CLAYS[0]
    );
    assert_eq!(
        join(sieves, "id,LL,PL\nS1,40,20\n", "").results()[1],
        CLAYS[0]
    );

    let sieves = "Project,id,fines\nRoad,S1,90\nDam,S1,95\n";
    let limits = "Project,id,LL,PL\nDam,S1,60,20\nRoad,S1,40,20\n";
    assert_eq!(join(sieves, limits, "").results(), CLAYS);
}

#[test]
fn exchange_files_of_different_projects_stay_apart() {
    let grading = "GROUP,GRAT\nHEADING,LOCA_ID,SAMP_TOP,GRAT_SIZE,GRAT_PERP\nDATA,BH1,1,0.075,90\n";
    let limits = "GROUP,LLPL\nHEADING,LOCA_ID,SAMP_TOP,LLPL_LL,LLPL_PL\nDATA,BH1,1,40,20\n";
    let run = |project, flags| join(&ags("A", grading), &ags(project, limits), flags).rows();
    assert_eq!(run("B", "").len(), 2);
    for rows in [run("A", ""), run("B", "--join")] {
        assert_eq!(
            (rows.len(), rows[0]["name"].as_str()),
            (1, Some("Lean clay"))
        );
    }
}

#[test]
fn ids_that_count_rows_are_refused_when_a_name_disagrees() {
    let sieves = "ID,Sample,fines\n1,North,90\n2,South,95\n";
    let limits = "ID,Name,LL,PL\n1,South,60,20\n2,North,40,20\n";
    let flags = "--map id=Sample --map id=Name";
    join(sieves, limits, "").refuses(flags);
    let expected = ["North CL Lean clay", "South CH Fat clay"];
    assert_eq!(join(sieves, limits, flags).results(), expected);

    let forced = join(sieves, limits, "--join");
    assert_eq!(forced.results(), ["1 CH Fat clay", "2 CL Lean clay"]);
    assert_has(&forced.rows()[0]["warnings"], "the name is `North`");
    let agreeing = "ID,Name,LL,PL\n1,North,40,20\n";
    assert_eq!(join(sieves, agreeing, "").results()[0], "1 CL Lean clay");
}

#[test]
fn ids_that_count_rows_are_refused_when_a_place_disagrees() {
    let sieves = "ID,Hole,Depth,fines\n1,BH1,1,90\n2,BH1,2,95\n";
    let limits = "ID,Hole,Depth,LL,PL\n1,BH1,2,60,20\n";
    join(sieves, limits, "").refuses("`--map id=`");
    assert_eq!(
        join(sieves, limits, "--map id=").results()[1],
        "BH1 at 2 CH Fat clay"
    );

    let sieves = "ID,Hole,fines\n1,BH1,90\n2,BH2,95\n";
    let limits = "ID,Hole,LL,PL\n1,BH2,60,20\n";
    join(sieves, limits, "").refuses("`--map id=Hole`");
    assert_eq!(
        join(sieves, limits, "--map id=Hole").results()[1],
        "BH2 CH Fat clay"
    );
}

#[test]
fn a_label_belongs_to_every_sample_at_its_hole_and_depth() {
    let tests = "id,Hole,Depth,fines,LL,PL\nA,BH1,1,90,60,20\nB,BH1,1,90,40,20\n\
                 C,BH1,2,90,40,20\nD,BH1,2,90,60,20\n";
    let log = "Hole,Depth,Logged\nBH1,1.0,CH\n";
    let expected = [
        "A CH Fat clay",
        "B CL Lean clay",
        "C CL Lean clay",
        "D CH Fat clay",
    ];
    for run in [join(tests, log, ""), join(log, tests, "")] {
        assert_eq!(run.results(), expected);
        let labels = Vec::from_iter(run.rows().iter().map(|row| row["input"]["Logged"].clone()));
        assert_eq!(labels, ["CH", "CH", "", ""]);
    }
    let two_labels = join(tests, &format!("{log}BH1,1,CL\n"), "");
    assert_has(&two_labels.rows()[0]["error"], "2 times");
}

#[test]
fn two_specimens_of_a_sample_are_joined_only_by_their_own_names() {
    let sieves = "Sample,Specimen,fines\nS1,a,90\nS1,b,95\n";
    let limits = "Sample,Specimen,LL,PL\nS1,b,60,20\nS1,a,40,20\n";
    assert_eq!(join(sieves, limits, "").results(), CLAYS);
    let unnamed = join(sieves, "Sample,LL,PL\nS1,40,20\n", "");
    assert_eq!(unnamed.results(), ["S1 error", "S1 error"]);
    let one_each = join(
        "Sample,Specimen,fines\nS1,a,90\n",
        "Sample,Specimen,LL,PL\nS1,b,40,20\n",
        "",
    );
    assert_eq!(one_each.results(), CLAYS[..1]);
}
