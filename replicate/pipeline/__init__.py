"""The machinery behind make and DVC."""
