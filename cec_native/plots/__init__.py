"""Statistics laid out as plots, in no particular format. `documents` draws them."""
