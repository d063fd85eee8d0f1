// Dashes and arrowheads: what cuts a stroke into runs.
