package dimensioning

// Misspelt says that word is none of known, and suggests the nearest or lists them all.
func Misspelt(word string, known []string) string { return unknownWord(word, known) }
