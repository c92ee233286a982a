"""The lessons of `lhtui learn`, a TOML file for each. `lesson` reads them and judges a learner's answers."""
