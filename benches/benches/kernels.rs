//! Slice arithmetic, elimination and the kernels of the search, at every level of vector instructions where the level matters.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use projcanon::{Canonizer, Field, Matrix, families, random};
use projcanon_benches::{Result, seeded};
use projcanon_gf::simd::Level;

fn slices(criterion: &mut Criterion) -> Result {
    const LENGTH: usize = 1024;
    for q in [3, 4, 9, 256, 65521, 65536] {
        let field = Field::new(q)?;
        let rows = random::matrix(&field, 2, LENGTH, &mut seeded())?;
        let (mut target, source, c) = (rows.row(0), rows.row(1), field.primitive());
        let mut group = criterion.benchmark_group(format!("slices/q{q}"));
        group.throughput(Throughput::Elements(LENGTH as u64));
        for level in Level::available() {
            level.activate();
            group.bench_function(format!("add_scaled/{level}"), |b| {
                b.iter(|| field.add_scaled(black_box(&mut target), c, &source));
            });
            group.bench_function(format!("dot/{level}"), |b| {
                b.iter(|| field.dot(black_box(&target), &source));
            });
        }
    }
    Ok(())
}

/// The inputs vary, so that the processor cannot learn the branches of a single one.
fn small_matrices(criterion: &mut Criterion) -> Result {
    for (q, rows, columns) in [(2, 8, 16), (3, 6, 14), (4, 5, 12)] {
        let field = Field::new(q)?;
        let pool = random::matrix(&field, 4096, rows * columns, &mut seeded())?.to_rows();
        let mut inputs = pool.iter().cycle();
        criterion.bench_function(&format!("build_and_reduce/q{q}-{rows}x{columns}"), |b| {
            b.iter(|| {
                let entries = inputs.next().expect("the pool is not empty");
                Matrix::from_entries(&field, rows, columns, entries).map(|mut m| m.reduce())
            });
        });
    }
    Ok(())
}

fn large_matrices(criterion: &mut Criterion) -> Result {
    for (q, rows, columns) in [(2, 500, 1000), (3, 150, 300), (2, 10_000, 10_000)] {
        let matrix = random::matrix(&Field::new(q)?, rows, columns, &mut seeded())?;
        let mut group = criterion.benchmark_group(format!("rref/q{q}-{rows}x{columns}"));
        group.sample_size(10);
        for level in Level::available() {
            level.activate();
            group.bench_function(level.to_string(), |b| b.iter(|| matrix.rref()));
        }
    }
    Ok(())
}

/// The kernels of the search are private, so each is timed on a code that spends most of its time there.
fn searches(criterion: &mut Criterion) -> Result {
    let code = |q, n, k| random::linear_code(&Field::new(q)?, n, k, &mut seeded());
    let codes = [
        ("small_transform", code(2, 30, 12)?),
        ("transform", families::apn_code(10)?),
        (
            "incidence",
            families::extended_quadratic_residue(&Field::binary(), 47)?,
        ),
        ("all_weights", code(3, 20, 7)?),
        ("distance_scan", code(5, 30, 15)?),
        ("joins", code(5, 40, 20)?),
        ("moments", code(5, 1000, 10)?),
    ];
    let mut canonizer = Canonizer::new();
    for (kernel, code) in codes {
        let mut group = criterion.benchmark_group(format!("search/{kernel}"));
        group.sample_size(10);
        for level in Level::available() {
            level.activate();
            group.bench_function(level.to_string(), |b| b.iter(|| canonizer.key(&code)));
        }
    }
    Ok(())
}

fn main() -> Result {
    let mut criterion = Criterion::default().configure_from_args();
    small_matrices(&mut criterion)?;
    slices(&mut criterion)?;
    large_matrices(&mut criterion)?;
    searches(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
