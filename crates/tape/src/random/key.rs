//! The generator: SplitMix64 (Steele, Lea and Flood, OOPSLA 2014), whose nth number is a hash of
//! its start and n. Each number can start a sequence of its own.

/// 2⁶⁴ over the golden ratio.
const STRIDE: u64 = 0x9E37_79B9_7F4A_7C15;
/// Adding this leaves a whole number in the low bits of a float.
const TO_LOW_BITS: f64 = (1_u64 << 52) as f64;

/// 62 random bits. With the two above them clear, they are those of a finite float, and so fit a slot.
#[derive(Clone, Copy)]
pub struct Key(u64);

impl Key {
    #[inline(always)]
    pub fn held_in(slot: f64) -> Key {
        Key(slot.to_bits())
    }

    #[inline(always)]
    pub fn held(self) -> f64 {
        f64::from_bits(self.0)
    }

    /// The key at a whole number below 2⁵² in this one's sequence.
    #[inline(always)]
    pub fn at(self, counter: f64) -> Key {
        self.after((counter + TO_LOW_BITS).to_bits())
    }

    /// The key with which a method goes on.
    pub fn next(self) -> Key {
        self.after(1)
    }

    /// One that is independent of all that follow by [`Key::next`].
    pub fn spare(self) -> Key {
        self.after(2)
    }

    #[inline(always)]
    fn after(self, strides: u64) -> Key {
        let z = self.0.wrapping_add(strides.wrapping_mul(STRIDE));
        let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        Key((z ^ z >> 31) >> 2)
    }

    /// Never 0 and never 1.
    pub fn uniform(self) -> f64 {
        ((self.0 >> 10) as f64 + 0.5) / TO_LOW_BITS
    }

    /// A byte, and independently a number from −1 to 1.
    #[inline(always)]
    pub fn byte_and_signed(self) -> (u8, f64) {
        (self.0 as u8, ((self.0 << 2) as i64 >> 11) as f64 / TO_LOW_BITS)
    }
}

#[cfg(test)]
mod tests {
    use super::Key;

    /// The first outputs of SplitMix64 from 0, by Python's integers.
    #[test]
    fn it_is_splitmix64() {
        let known: [u64; 3] = [0xE220_A839_7B1D_CDAF, 0x6E78_9E6A_A1B9_65F4, 0x06C4_5D18_8009_454F];
        assert_eq!([1, 2, 3].map(|n| Key(0).after(n).0), known.map(|output| output >> 2));
    }
}
