// Peers sizes the same designs with Optidim, SciPy and Octave's queueing package,
// and prints a Markdown table of the times and of how far the answers agree.
// Run it with "make bench-peers"; docs/peers.md describes the method.
package main

import (
	"flag"
	"fmt"
	"os"
)

func main() {
	page := flag.String("update", "", "a Markdown `file` whose table is replaced with the new one")
	flag.Parse()
	if err := run(*page); err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func run(page string) error {
	var rows []row
	for _, q := range questions {
		fmt.Fprintln(os.Stderr, "Timing", q.name)
		r, err := q.compare()
		if err != nil {
			return fmt.Errorf("%s: %w", q.name, err)
		}
		rows = append(rows, r)
	}
	setting, err := describeSetting()
	if err != nil {
		return err
	}
	text := table(rows) + "\n" + setting + "\n"
	fmt.Print(text)
	if page == "" {
		return nil
	}
	old, err := os.ReadFile(page)
	if err != nil {
		return err
	}
	updated, err := replaceTable(string(old), text)
	if err != nil {
		return fmt.Errorf("%s: %w", page, err)
	}
	return os.WriteFile(page, []byte(updated), 0o644)
}
