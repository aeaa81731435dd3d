//go:build !windows

package cli

// systemAlert does nothing where every program has a standard error.
func systemAlert(string) {}
