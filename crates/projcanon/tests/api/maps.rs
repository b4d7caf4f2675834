//! Maps compose, invert and act as documented.

use std::hash::{BuildHasher, RandomState};

use projcanon::{Canonize, CodeMap, Equivalence, Matrix, Object, Permutation};

use crate::support::{Dice, custom_fields, field, linear, samples};

#[test]
fn a_word_is_conjugated_then_multiplied_then_moved() {
    let swap = Permutation::from_images(vec![1, 0]).unwrap();
    let map = CodeMap::new(&field(4), 2, swap, [1, 2, 0, 1, 0, 1, 1, 0], 1).unwrap();
    // Squaring exchanges 2 and 3. Then (1, 3) becomes (1 + 2 * 3, 3), and (2, 0) becomes (0, 2).
    assert_eq!(map.apply_to_word(&[1, 2, 3, 0]).unwrap(), [0, 2, 0, 3]);
    assert_eq!(map.block(0).to_rows(), [[1, 2], [0, 1]]);
    let text = "(0 1) after blocks [[[1, 2], [0, 1]], [[0, 1], [1, 0]]] after Frobenius^1";
    assert_eq!(map.to_string(), text);
}

#[test]
fn codes_are_mapped_word_by_word() {
    let mut dice = Dice(1);
    for (q, n, s, k) in [(2, 70, 1, 66), (2, 30, 3, 5), (9, 6, 2, 4), (8, 40, 1, 35)] {
        let (f, code) = (&field(q), dice.additive(&field(q), n, s, k));
        let map = dice.code_map(f, n, s, Equivalence::Semilinear);
        let image = |word: Vec<u16>| {
            let mut image = vec![0; n * s];
            for (i, entries) in word.chunks(s).enumerate() {
                let conjugate: Vec<_> = entries
                    .iter()
                    .map(|&x| f.frobenius(x, map.frobenius()))
                    .collect();
                let place = map.permutation().image(i) * s;
                image[place..place + s].copy_from_slice(&map.block(i).apply(&conjugate).unwrap());
            }
            image
        };
        let images = code.generator().to_rows().into_iter().map(image);
        let expected = Matrix::from_rows(f, images).unwrap().rref();
        assert_eq!(map.apply(&code).unwrap().generator(), &expected);
    }
}

#[test]
fn composition_and_inversion_agree_with_the_action() {
    let mut dice = Dice(2);
    let mut objects = samples(&[2, 3, 8, 27], 60);
    objects.extend(custom_fields().map(|custom| Object::from(dice.additive(&custom, 4, 2, 3))));
    for object in objects {
        let (first, second) = (dice.map(&object), dice.map(&object));
        let image = object.image(&first).unwrap();
        assert!(object.maps_to(&first, &image));
        assert_eq!(
            object.image(&second.compose(&first).unwrap()),
            image.image(&second)
        );
        assert_eq!(image.image(&first.inverse()).unwrap(), object);
        assert_eq!(
            second.inverse().compose(&second.compose(&first).unwrap()),
            Ok(first)
        );
    }
}

#[test]
fn a_map_times_its_inverse_is_the_identity() {
    let map = Dice(3).code_map(&field(27), 5, 2, Equivalence::Semilinear);
    let product = map.compose(&map.inverse()).unwrap();
    assert!(product.is_identity() && !map.is_identity());
    assert_eq!(Ok(product), CodeMap::identity(&field(27), 5, 2));
}

#[test]
fn colours_travel_with_their_coordinates() {
    let code = linear(2, &[[1, 0, 0]]).with_colors([7, 8, 9]).unwrap();
    let cycle = Permutation::from_images(vec![1, 2, 0]).unwrap();
    let image = code.image(&CodeMap::from_permutation(&field(2), 1, cycle).unwrap());
    assert_eq!(image, linear(2, &[[0, 1, 0]]).with_colors([9, 7, 8]));
}

#[test]
fn generators_of_long_codes_behave_like_full_ones() {
    let state = RandomState::new();
    for (q, block) in [(2, 1), (3, 1), (4, 1), (9, 1), (2, 2), (3, 2)] {
        let (f, mut dice) = (&field(q), Dice(q.into()));
        let code = dice.additive(f, 300, block, 3);
        let (result, other) = (
            code.canonize().unwrap(),
            dice.code_map(f, 300, block, Equivalence::Semilinear),
        );
        assert!(result.verify(&code));
        let generators = result.group().generators();
        assert!(generators.iter().any(|map| map.moves().count() < 100));
        for map in generators.iter().step_by(5) {
            let (mut images, area) = (Vec::from_iter(0..300), block * block);
            let mut blocks = CodeMap::identity(f, 300, block).unwrap().blocks().to_vec();
            for (coordinate, image, entries) in map.moves() {
                images[coordinate] = image as u32;
                blocks[coordinate * area..][..area].copy_from_slice(entries);
            }
            let images = Permutation::from_images(images).unwrap();
            let full = CodeMap::new(f, block, images, blocks, map.frobenius()).unwrap();
            assert_eq!(full.apply(&code).unwrap(), code);
            assert_eq!((map, state.hash_one(map)), (&full, state.hash_one(&full)));
            assert_eq!(map.inverse(), full.inverse());
            assert_eq!(map.compose(&other), full.compose(&other));
            assert_eq!(other.compose(map), other.compose(&full));
            assert_eq!(map.to_string(), full.to_string());
            assert_eq!(
                (map.permutation(), map.blocks()),
                (full.permutation(), full.blocks())
            );
        }
    }
}
