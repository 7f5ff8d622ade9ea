//! Prints the state of a chaotic orbit after 100,000 steps, or of a noisy one if given a model's text.

use encarsia_dynamics::{Chance, Error, Noise, Setup, iterate};

fn main() -> Result<(), Error> {
    let mut setup = Setup::from_catalogue("beddington")?;
    setup.set_parameter("r", 2.75)?;
    if let Some(text) = std::env::args().nth(1) {
        let chance = Chance { noise: Some(Noise::Both), threshold: None, seed: Some(7) };
        setup = Setup::from_text(&text)?.with_chance(chance)?;
    }
    for series in iterate(&setup, 1, 99_999)?.series {
        println!("{}", series[1]);
    }
    Ok(())
}
