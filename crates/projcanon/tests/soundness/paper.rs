//! The paper's algorithm, through the checks that the canonizer has to pass.

use projcanon::{Canonize, Error, Key, Limits, Object, random, reference};

use crate::checks::{self, json};
use crate::zoo::Zoo;
use crate::{passed, rng};

#[test]
fn forms_maps_and_groups_of_the_paper() {
    let limits = Limits::new().nodes(300).memory(1 << 18);
    let (mut solved, mut generated) = (0, 0);
    for seed in 0..700 {
        let object = Zoo::new(seed, 2 + seed as usize % 6).object();
        let main = object.canonize().unwrap();
        if !passed(&object, checks::second_opinion(&object, &main)) {
            continue;
        }
        let result = match reference::canonize(&object, &limits) {
            Err(Error::Stopped(_)) => continue,
            result => result.unwrap(),
        };
        let (image, text) = (random::image(&object, &mut rng(seed)), json(&object));
        let other = reference::canonize(&image, &Limits::new()).unwrap();
        assert!(result.verify(&object) && other.verify(&image), "{text}");
        assert_eq!(other.key(), result.key(), "{text}");
        assert_eq!(other.form(), result.form(), "{text}");
        assert_eq!(other.group().order(), main.group().order(), "{text}");
        generated += usize::from(passed(&object, checks::generation(&result)));

        let key: Key = result.key().to_string().parse().unwrap();
        let decoded: Object = key.decode().to_field(object.field()).unwrap();
        assert_eq!(&decoded, result.form(), "{text}");
        assert!(key != *main.key() && key.check_comparable(main.key()).is_err());
        assert_eq!(key.upgrade().as_ref(), Ok(main.key()), "{text}");
        solved += 1;
    }
    assert!(solved > 400 && generated > 300, "{solved}, {generated}");
}
