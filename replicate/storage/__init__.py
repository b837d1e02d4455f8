"""Where a run is kept: its file, and the repositories that publish it."""
