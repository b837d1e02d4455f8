"""What a run is: its parameters, their defaults, its schedule, its units of work and its moments."""
