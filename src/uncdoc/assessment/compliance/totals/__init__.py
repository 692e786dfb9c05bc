"""The quantity of a month or a delivery, summed over rows of operating data."""
