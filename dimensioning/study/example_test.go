package study_test

import (
	"context"
	"fmt"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

func ExampleDecode() {
	s, err := study.Decode([]byte(`
version = 1

[[design]]
name = "Half load"
model = "fdl"
solve_for = "lines"
inputs = { load = 0.5, granularity = "1 µs" }
targets = { loss = 1e-9 }
`))
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, design := range s.Designs {
		if answer, err := dimensioning.Solve(context.Background(), design); err == nil {
			fmt.Printf("%s: %s\n", design.Name, answer.Headline)
		}
	}
	// Output: Half load: 83 delay lines meet a loss of 1×10⁻⁹
}
