//! OWL, OBO and DIG to and from the model, and the decoding of text.
