"""Tools for experiments: `sweeps` runs them, and `baselines` gives something to compare with."""
