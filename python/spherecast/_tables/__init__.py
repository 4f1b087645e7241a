"""From cells or a frame to observations on the sphere."""
