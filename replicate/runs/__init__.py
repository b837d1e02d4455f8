"""What a run is, how it is split into work, who does the work, and the files that hold it."""
