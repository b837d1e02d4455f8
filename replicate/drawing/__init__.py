"""The one style, and the pieces that figures are made of."""
