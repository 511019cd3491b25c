"""One file for each kind of public call: check, pose the problem, run, wrap."""
