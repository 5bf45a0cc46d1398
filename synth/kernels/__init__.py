"""The synth's inner loops. They compile to one C function, which takes no lock and allocates nothing."""
