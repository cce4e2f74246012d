"""Results in plain words: `numbers` rounds, `proofs` says what is known, and the others compare."""
