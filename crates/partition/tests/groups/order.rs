use num_bigint::BigUint;
use projcanon_partition::{Error, GroupOrder};
use proptest::prelude::*;

use crate::model::seeded;

/// Numbers on both sides of the change of representation at 2^128.
fn number() -> impl Strategy<Value = BigUint> {
    let near_power = (
        prop::sample::select(&[2_u32, 64, 127, 128, 129][..]),
        0..8_u32,
    )
        .prop_map(|(bits, offset)| (BigUint::from(1_u32) << bits) + offset - 4_u32);
    let any_size = prop::collection::vec(any::<u32>(), 0..7).prop_map(BigUint::new);
    prop_oneof![near_power, any_size]
}

fn order(value: &BigUint) -> GroupOrder {
    value.to_string().parse().unwrap()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn arithmetic_is_that_of_the_integers(a in number(), b in number(), exponent in 0..5_u32) {
        let (x, y) = (order(&a), order(&b));
        prop_assert_eq!(x.to_string(), a.to_string());
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(x.bits(), a.bits());
        prop_assert_eq!(x.to_u64(), u64::try_from(&a).ok());
        prop_assert_eq!(x.to_u128(), u128::try_from(&a).ok());
        prop_assert_eq!(&x + &y, order(&(&a + &b)));
        prop_assert_eq!(&x * &y, order(&(&a * &b)));
        prop_assert_eq!(x.pow(exponent.into()), order(&a.pow(exponent)));
        prop_assert_eq!(x.checked_sub(&y), (a >= b).then(|| order(&(&a - &b))));
        let divides = b.bits() > 0 && (&a % &b).bits() == 0;
        prop_assert_eq!(x.checked_div(&y), divides.then(|| order(&(&a / &b))));
        let mut product = x.clone();
        product *= &y;
        prop_assert_eq!(&product, &order(&(&a * &b)));
        prop_assert_eq!(product.checked_div(&y), (b.bits() > 0).then_some(x));
    }

    #[test]
    fn long_sums_and_products(values in prop::collection::vec(number(), 0..12)) {
        let orders = || values.iter().map(order);
        prop_assert_eq!(orders().sum::<GroupOrder>(), order(&values.iter().sum()));
        prop_assert_eq!(orders().product::<GroupOrder>(), order(&values.iter().product()));
    }

    #[test]
    fn words_factor_into_primes(value in 1..1_u64 << 34) {
        let factorization = GroupOrder::from(value).factorization();
        let powers = factorization.prime_powers();
        prop_assert_eq!(factorization.cofactor(), None);
        prop_assert!(powers.is_sorted_by(|a, b| a.0 < b.0));
        prop_assert_eq!(powers.iter().map(|&(p, e)| p.pow(e as u32)).product::<u64>(), value);
        for &(prime, _) in powers {
            prop_assert!((2..=prime.isqrt()).all(|divisor| prime % divisor != 0));
        }
    }
}

#[test]
fn hard_factorizations() {
    let text = |order: GroupOrder| order.factorization().to_string();
    assert_eq!(text(GroupOrder::one()), "1");
    assert_eq!(text(GroupOrder::power(4_294_967_291, 2)), "4294967291^2");
    // A strong pseudoprime to each of the first nine prime bases.
    let pseudoprime = 3_825_123_056_546_413_051.into();
    assert_eq!(text(pseudoprime), "149491 * 747451 * 34233211");
    let mersenne = GroupOrder::from_u128((1 << 89) - 1);
    let product = &mersenne * &12.into();
    assert_eq!(text(product), format!("2^2 * 3 * [{mersenne}]"));
}

#[test]
fn factorials_factor_by_legendres_formula() {
    let factorization = GroupOrder::factorial(3000).factorization();
    assert_eq!(factorization.cofactor(), None);
    assert_eq!(factorization.prime_powers().len(), 430);
    for &(prime, exponent) in factorization.prime_powers() {
        let quotients = std::iter::successors(Some(3000 / prime), |n| Some(n / prime));
        assert_eq!(exponent, quotients.take_while(|&n| n > 0).sum::<u64>());
    }
}

#[test]
fn multiplying_in_place() {
    let mut expected = GroupOrder::from(7);
    for n in 0..60 {
        expected *= n.max(1);
        let mut order = GroupOrder::one();
        order.multiply_factorial(n);
        order.multiply_power(7, 1);
        order.multiply_power(1, n);
        order.multiply_power(n, 0);
        assert_eq!(order, expected);
    }
}

#[test]
fn linear_groups_count_ordered_bases() {
    for q in [2_u64, 3, 4, 9, 65_536] {
        for k in 0..9 {
            let size = |dimension: u32| BigUint::from(q).pow(dimension);
            let bases: BigUint = (0..k).map(|i| size(k) - size(i)).product();
            assert_eq!(GroupOrder::general_linear(k.into(), q), order(&bases));
        }
    }
}

#[test]
fn gaussian_binomials_obey_pascals_rule() {
    for q in [1, 2, 5, 256] {
        let binomial = |n, k| GroupOrder::gaussian_binomial(n, k, q);
        assert_eq!(binomial(0, 1), GroupOrder::zero());
        for n in 0..12 {
            assert!(binomial(n, 0).is_one());
            for k in 0..=n {
                let missing_a_point = &GroupOrder::power(q, k + 1) * &binomial(n, k + 1);
                assert_eq!(binomial(n + 1, k + 1), &binomial(n, k) + &missing_a_point);
            }
        }
    }
}

#[test]
fn only_digits_parse() {
    for (text, offset) in [("", 0), ("+1", 0), ("1_000", 1), ("12 ", 2), ("1e9", 1)] {
        assert_eq!(text.parse::<GroupOrder>(), Err(Error::NotADigit { offset }));
    }
    assert_eq!("007".parse(), Ok(GroupOrder::from(7)));
}

/// These are far too large to compute, so the test ends only if none is.
#[test]
fn a_huge_product_costs_nothing_until_its_value_is_needed() {
    let mut order = GroupOrder::general_linear(1 << 20, 65536).pow(3);
    order.multiply_factorial(1 << 40);
    order.multiply_power(3, 1 << 50);
    assert!(order > GroupOrder::from_u128(u128::MAX) && !order.is_one());
    assert_eq!(&order * &GroupOrder::zero(), GroupOrder::zero());
}

#[test]
fn deferred_products_have_their_values() {
    use num_bigint::BigUint;
    let factorial: BigUint = (1..=5000u32).map(BigUint::from).product();
    let q = BigUint::from(9u8);
    let linear: BigUint = (0..160).map(|i| q.pow(160) - q.pow(i)).product();
    let mut order = GroupOrder::factorial(5000).pow(2);
    order.multiply_power(12, 20_000);
    let plain: GroupOrder = (factorial.pow(2) * BigUint::from(12u8).pow(20_000))
        .to_string()
        .parse()
        .unwrap();
    assert_eq!(order.factorization(), plain.factorization());
    assert!(order == plain && order < &plain + &GroupOrder::one());
    let state = std::hash::RandomState::new();
    assert_eq!(
        std::hash::BuildHasher::hash_one(&state, &order),
        std::hash::BuildHasher::hash_one(&state, &plain)
    );
    assert_eq!(
        GroupOrder::general_linear(160, 9).to_string(),
        linear.to_string()
    );
    assert_eq!(
        (1..=5000)
            .map(GroupOrder::from)
            .product::<GroupOrder>()
            .to_string(),
        factorial.to_string()
    );
}
