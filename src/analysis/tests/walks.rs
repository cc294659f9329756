//! The shortcut, the trace and the list of paths agree with the interpreter.

use proptest::prelude::*;

use super::files::file;
use super::soils::soils;
use super::{group, route};
use crate::analysis::{DecisionPath, paths_to};
use crate::region::Budget;

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn the_shortcut_agrees_with_the_interpreter(file in file(), soils in soils()) {
        let rules = file.load();
        for (soil, excess) in soils.iter().zip((0..3).cycle()) {
            let sample = match excess {
                0 => soil.sample(&rules),
                _ => soil.sample_with_excess(&rules, excess),
            };
            if let Some(ending) = rules.follow(&sample, |_| {}) {
                let quick = rules.decide_class(&sample);
                let slow = rules.outcome(&ending);
                prop_assert!(quick == slow.class() || (quick.is_none() && excess > 0));
                prop_assert_eq!(rules.decide(&sample), quick.map(|class| &class.group));
            }
        }
    }

    #[test]
    fn every_soil_takes_a_listed_path(file in file(), soils in soils()) {
        let rules = file.load();
        let paths = paths_to(&rules, |_| true, true, &Budget::new(u64::MAX)).unwrap().paths;
        for path in &paths {
            prop_assert_eq!(group(&rules, path.witness.sample()), path.class.clone().map(|it| it.group));
        }
        for soil in soils {
            let sample = soil.sample(&rules);
            let (steps, ending) = route(&rules, &sample);
            let trace = rules.trace(&sample).unwrap();
            prop_assert_eq!(&trace.route, &steps);
            if let Some(group) = rules.group_of(&ending) {
                let is_traced = |path: &&DecisionPath| {
                    path.steps.iter().map(|it| &it.position).eq(trace.steps.iter().map(|it| &it.position))
                        && path.footnotes.iter().map(|it| &it.position).eq(trace.footnotes.iter().map(|it| &it.position))
                };
                let path = paths.iter().find(is_traced).unwrap();
                prop_assert_eq!(&path.class.as_ref().unwrap().group, &group);
            }
        }
    }
}
