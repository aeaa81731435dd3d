package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"optidim/dimensioning"
)

// question is one design to size, as Optidim and as the peers' scripts take it.
type question struct {
	name                    string
	model, inputs, unknowns string
	targets                 []string
	result                  string // the loss that is compared
	script                  string // the arguments of peers.py and peers.m
}

var questions = []question{
	{
		"FDL buffer, load 0.5: lines for 1e-9",
		"fdl", "load=0.5 granularity=1us", "lines", []string{"1e-9"}, "loss", "fdl 0.5 1 1e-9",
	},
	{
		"FDL buffer, load 0.5, SCV 4, persistence 0.5: lines for 1e-9",
		"fdl", "load=0.5 granularity=1us scv=4 persistence=0.5", "lines", []string{"1e-9"}, "loss", "bursty_fdl 0.5 1 4 0.5 1e-9",
	},
	{
		"One fibre of 64 wavelengths, load 0.4: converters for 1e-9",
		"node", "wavelengths=64 load=0.4", "converters", []string{"1e-9"}, "loss", "node 64 0.4 1e-9",
	},
	{
		"JET, 256 sources at 0.15: wavelengths for 1e-9",
		"link", "sources=256 load=0.15", "wavelengths", []string{"1e-9"}, "loss", "jet 256 0.15 1e-9",
	},
	{
		"JET, 600 sources at 0.35: wavelengths for 1e-9",
		"link", "sources=600 load=0.35", "wavelengths", []string{"1e-9"}, "loss", "jet 600 0.35 1e-9",
	},
	{
		"Pool, 500 erlangs, SCV 4: total and split for 1e-9 and 1e-3",
		"pool", "erlangs=500 priority_share=0.2 scv=4", "wavelengths,shared", []string{"loss_high=1e-9", "loss_low=1e-3"}, "loss_high", "pool 500 0.2 4 1e-9 1e-3",
	},
	{
		"Router, 16 ports, 4 wavelengths, load 0.8, burstiness 4: lines for 1e-10",
		"router", "ports=16 wavelengths=4 load=0.8 burstiness=4", "lines", []string{"1e-10"}, "loss", "router 16 4 0.8 4 1e-10",
	},
	{
		"Erlang B, 19,000 erlangs: channels for 1e-9",
		"link", "method=erlang erlangs=19000", "wavelengths", []string{"1e-9"}, "loss", "erlang 19000 1e-9",
	},
}

// timing is what one program made of a question.
type timing struct {
	answer  int
	loss    float64
	seconds float64 // of its fastest run
}

// repeatFor is how long each program repeats a question; the scripts do the same.
const repeatFor = 2 * time.Second

func (q question) compare() (r row, err error) {
	r.name = q.name
	if r.optidim, err = q.time(repeatFor); err != nil {
		return r, err
	}
	if r.scipy, err = scipy.time(q); err != nil {
		return r, err
	}
	if r.octave, err = octave.time(q); err != nil {
		return r, err
	}
	if r.scipy.answer != r.optidim.answer || r.octave.answer != r.optidim.answer {
		return r, fmt.Errorf("the answers differ: Optidim %d, SciPy %d, Octave %d", r.optidim.answer, r.scipy.answer, r.octave.answer)
	}
	return r, nil
}

// time solves the question as the commands do, from its text to its sentences, at least once.
func (q question) time(repeat time.Duration) (timing, error) {
	d, err := dimensioning.ParseDesign(q.model, strings.Fields(q.inputs), q.unknowns, q.targets)
	if err != nil {
		return timing{}, err
	}
	var a *dimensioning.Answer
	var times []time.Duration
	for first := time.Now(); a == nil || time.Since(first) < repeat; {
		began := time.Now()
		if a, err = dimensioning.Solve(context.Background(), d); err != nil {
			return timing{}, err
		}
		times = append(times, time.Since(began))
	}
	at := slices.IndexFunc(a.Results, func(r dimensioning.Reading) bool { return r.Key == q.result })
	if a.Status != dimensioning.Met || at < 0 {
		return timing{}, fmt.Errorf("no %s in the answer %q", q.result, a.Headline)
	}
	return timing{int(a.Solution[0].Value), a.Results[at].Value, slices.Min(times).Seconds()}, nil
}
