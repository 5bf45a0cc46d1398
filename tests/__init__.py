"""A real package, as isobar installs one of the same name that would hide this folder."""
