//! Reading and writing curve files.
