//! The `.el` language: lexer, parser, lowering to the model, printer and formatter. Parsing never fails.
