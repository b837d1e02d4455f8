"""How a run is computed: on threads or a cluster, with checkpoints."""
