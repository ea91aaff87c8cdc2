//! How the values of a path are named.

/// Names a node of the running analysis. The stamp is unique in the process, so a handle from
/// another path, analysis or thread never matches the node now at its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle {
    pub(super) index: u32,
    pub(super) stamp: u64,
}

/// A float of the analysed program. An `f32` constant is held widened.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Value {
    Constant(f64),
    Node(Handle),
}

/// A value whose handle has been checked.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    Constant(f64),
    Node(u32),
}

impl PartialEq for Operand {
    /// The same node, or the same bits.
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Operand::Constant(a), Operand::Constant(b)) => a.to_bits() == b.to_bits(),
            (Operand::Node(a), Operand::Node(b)) => a == b,
            _ => false,
        }
    }
}

impl Operand {
    /// Past the last value, the operands are zero.
    pub(crate) fn constants(values: &[f64]) -> [Operand; 3] {
        std::array::from_fn(|at| Operand::Constant(values.get(at).copied().unwrap_or(0.0)))
    }
}
