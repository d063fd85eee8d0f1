//! The Horner tessellator, and the picture without an adapter.
