"""Our own studies, behind the docs."""
