//! What must hold of every generated program, and of every damaged certificate.

use crate::generator::{Mutant, WellTyped};
use crate::support::{check, elaborated, holds, options, proof, verified};
use typecert::{Class, Format, Source};

#[test]
fn well_typed_programs_are_certified() {
    holds(
        300,
        20,
        (|WellTyped(text)| {
            proof(&text).is_about(&Source::new("again.ml", &text), &options()).is_ok()
        }) as fn(_) -> _,
    );
}

#[test]
fn the_kernel_accepts_whatever_the_elaborator_does() {
    holds(
        1000,
        20,
        (|Mutant(text)| check(&text).err().is_none_or(|error| error.class() != Class::Internal))
            as fn(_) -> _,
    );
}

#[test]
fn both_formats_round_trip() {
    fn property(WellTyped(text): WellTyped) -> bool {
        let proof = proof(&text);
        [Format::Binary, Format::Text]
            .iter()
            .all(|&format| verified(&proof.to_bytes(format)) == elaborated(&text))
    }
    holds(60, 20, property as fn(_) -> _);
}

/// Whatever still verifies must also print and compare, since those follow its references.
#[test]
fn a_damaged_certificate_never_panics() {
    let mut dice = quickcheck::Gen::from_size_and_seed(10, 1);
    let mut roll = |sides| crate::generator::roll(&mut dice, sides);
    let mut refused = 0;
    let mut tried = 0;
    for (text, honest) in crate::forgeries::corpus() {
        for (format, rounds) in [(Format::Binary, 1500), (Format::Text, 200)] {
            for _ in 0..rounds {
                let mut bytes = honest.to_bytes(format);
                let at = roll(bytes.len());
                match roll(8) {
                    0 => bytes.truncate(at),
                    1 => _ = bytes.remove(at),
                    2 => bytes[at] = roll(256) as u8,
                    _ => bytes[at] ^= 1 << roll(3),
                }
                tried += 1;
                match typecert::verify(&bytes) {
                    Ok(proof) => {
                        _ = proof.derivation();
                        _ = proof.is_about(&Source::new("a.ml", &text), &options());
                    }
                    Err(error) => refused += usize::from(error.class() != Class::Internal),
                }
            }
        }
    }
    assert!(refused > tried / 2);
}
