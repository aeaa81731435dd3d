package dimensioning

import (
	"context"
	"errors"
	"strings"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// SimulationSettings says when and how a design is answered by simulation, as typed. An
// empty text takes the Default of its field in SimulationParams.
type SimulationSettings struct {
	// Always asks for a simulation even where a formula covers the design. One that has
	// no formula is simulated anyway. Either then takes the inputs of role Simulation.
	Always bool

	Seed, Precision, MaxTime string
}

// VerifyParams describes the fields Seed, Precision and MaxTime of VerifyOptions.
func VerifyParams() (seed, precision, maxTime *Param) {
	return &Param{Key: "seed", Label: "Seed", Unit: quantity.Count, Max: 1 << 53, Default: "1",
			Help: "A run that stops on precision repeats exactly for its seed."},
		&Param{Key: "precision", Label: "Precision", Min: 1e-4, Max: 0.5, Default: "5%",
			Help: "Stop when the 95% interval is within this share of the estimate."},
		&Param{Key: "max-time", Label: "Time allowed", Unit: quantity.Seconds, Min: 0.01, Max: 86400, Default: "30s",
			Help: "Stop after this long, whatever the precision."}
}

// SimulationParams is VerifyParams for SimulationSettings. A search takes several runs, and so more time.
func SimulationParams() (seed, precision, maxTime *Param) {
	seed, precision, maxTime = VerifyParams()
	maxTime.Default = "60s"
	return seed, precision, maxTime
}

func (s SimulationSettings) read(seed, precision, maxTime *Param) (model.Effort, error) {
	var errs []error
	read := func(q *Param, text string) float64 {
		x, err := q.Number(text)
		errs = append(errs, err)
		return x
	}
	// As a time limit, "2m" is minutes and not a length of fibre.
	if d, err := time.ParseDuration(s.MaxTime); err == nil {
		s.MaxTime = quantity.Text(d.Seconds(), quantity.Seconds, -1)
	}
	return model.Effort{
		Seed: uint64(read(seed, s.Seed)), Precision: read(precision, s.Precision),
		MaxTime: time.Duration(read(maxTime, s.MaxTime) * float64(time.Second)),
	}, errors.Join(errs...)
}

// flags writes the settings for a command line.
func (s SimulationSettings) flags() []string {
	var flags []string
	if s.Always {
		flags = []string{"--by", "simulation"}
	}
	for _, flag := range [][]string{{"--seed", s.Seed}, {"--precision", s.Precision}, {"--max-time", s.MaxTime}} {
		if strings.TrimSpace(flag[1]) != "" {
			flags = append(flags, flag...)
		}
	}
	return flags
}

// Simulated reports whether the design is answered by simulation: on request, or for want of a formula.
// One that replays a trace never is.
func (d Design) Simulated() bool {
	sampler, ok := d.answerer().(model.Sampler)
	if !ok {
		return false
	}
	v, _ := d.load(context.Background(), Modelling)
	return v.Problem != nil && sampler.Samples(v)
}
