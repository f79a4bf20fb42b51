//! What is asked of a reasoner: common subsumers, explanations and differences.
