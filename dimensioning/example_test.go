package dimensioning_test

import (
	"context"
	"fmt"

	"optidim/dimensioning"
)

func ExampleSolve() {
	design := dimensioning.Design{
		Model:    "fdl",
		Inputs:   map[string]string{"load": "0.5", "granularity": "1 µs"},
		SolveFor: []string{"lines"},
		Targets:  map[string]string{"loss": "1e-9"},
	}
	answer, err := dimensioning.Solve(context.Background(), design)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s (%s)\n", answer.Headline, answer.Accuracy)
	// Output: 83 delay lines meet a loss of 1×10⁻⁹ (exact)
}

// Erlang B at one erlang is 1/2, 1/5 and 1/16 on one, two and three wavelengths.
func ExampleSweep() {
	design := dimensioning.Design{
		Model:  "link",
		Inputs: map[string]string{"method": "erlang", "erlangs": "1"},
		Chart:  dimensioning.Chart{X: "wavelengths", From: "1", To: "3"},
	}
	chart, err := dimensioning.Sweep(context.Background(), design)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v %.4f\n", chart.Series[0].X, chart.Series[0].Y)
	// Output: [1 2 3] [0.5000 0.2000 0.0625]
}

// The keys of a model are in its description.
func ExampleLookup() {
	link, err := dimensioning.Lookup("link")
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, q := range link.Params[:2] {
		fmt.Printf("%s takes %s\n", q.Key, q.Accepts())
	}
	fmt.Println("solves for", link.Unknowns[0].Keys, "to meet a target on", link.Results[0].Key)
	// Output:
	// method takes jet, segmentation, engset or erlang
	// sources takes a whole number from 1 to 1000000
	// solves for [wavelengths] to meet a target on loss
}
