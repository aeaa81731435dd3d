// Package offered declares the ways to state the traffic that a design is offered, so
// that the same idea has the same key in every model.
package offered

import (
	"cmp"
	"context"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// The keys of the parameters.
var (
	Load       = model.NewKey("load")
	Erlangs    = model.NewKey("erlangs")
	Throughput = model.NewKey("throughput")
	Rate       = model.NewKey("rate")
	PacketSize = model.NewKey("packet_size")
)

// Carried is the key of the traffic carried, in bit/s.
var Carried = model.NewKey("carried_throughput")

// CarriedResult declares it. [Ways.Derive] computes it.
var CarriedResult = model.Result{
	Key: Carried, Label: "Traffic carried", Unit: quantity.BitRate, Better: model.Higher,
	Help: "The throughput less what is lost, given the bit rate.",
}

// convertedDigits keeps a converted value so close that its loss reads the same.
const convertedDigits = 10

// Way is one way to state the traffic.
type Way struct {
	Label string
	Param model.Param

	ImpliedBy model.Key // as in [model.Way]

	// Erlangs converts a value of the parameter, and Stated converts back. Each
	// gives NaN while it depends on an unknown.
	Erlangs func(v model.Values, x float64) float64
	Stated  func(v model.Values, erlangs float64) float64
}

// Scaled is a way in which a value of 1 stands for so many erlangs.
func Scaled(label string, q model.Param, erlangs func(v model.Values) float64) Way {
	return Way{
		Label: label, Param: q,
		Erlangs: func(v model.Values, x float64) float64 { return x * erlangs(v) },
		Stated:  func(v model.Values, x float64) float64 { return x / erlangs(v) },
	}
}

// ByLoad states the traffic per wavelength. q gives the range and the Start, and may give the Help.
func ByLoad(wavelengths model.Key, q model.Param) Way {
	q.Key, q.Label, q.Symbol, q.Help = Load, "Load", cmp.Or(q.Symbol, "ρ"), cmp.Or(q.Help, "The offered traffic per wavelength.")
	return Scaled("Load", q, func(v model.Values) float64 { return v.Number(wavelengths) })
}

// ByErlangs states the traffic in erlangs. q is as for ByLoad.
func ByErlangs(q model.Param) Way {
	q.Key, q.Label, q.Many, q.Noun, q.OpenMin = Erlangs, "Traffic in erlangs", "erlangs", "traffic", true
	q.Symbol, q.Help = cmp.Or(q.Symbol, "λ/μ"), cmp.Or(q.Help, "The offered traffic of all the wavelengths together.")
	return Scaled("Erlangs", q, func(model.Values) float64 { return 1 })
}

// ByThroughput states the traffic in bit/s. The help may be empty. Where the erlangs
// are those of one of several like systems, systems counts them; otherwise it is nil.
func ByThroughput(help string, systems func(v model.Values) float64) Way {
	perErlang := func(v model.Values) float64 {
		if systems == nil {
			return v.Number(Rate)
		}
		return v.Number(Rate) * systems(v)
	}
	return Way{
		Label: "Throughput",
		Param: model.Param{
			Key: Throughput, Label: "Throughput", Unit: quantity.BitRate, OpenMin: true, Max: 1e20, Start: "60 Gb/s",
			Help: cmp.Or(help, "The offered traffic of all the wavelengths together, as a bit rate."),
		},
		Erlangs: func(v model.Values, x float64) float64 { return x / perErlang(v) },
		Stated:  func(v model.Values, erlangs float64) float64 { return erlangs * perErlang(v) },
	}
}

// Implied returns the way for a model in which another input, by, may state the traffic. The
// value is NaN where it does not.
func (w Way) Implied(by model.Key, value func(v model.Values) float64) Way {
	w.ImpliedBy, w.Param.Implied = by, value
	return w
}

// Ways lists the ways in which a model takes its traffic, the usual one first. One is [ByThroughput].
// It is the [model.Traffic] of a model of one fibre.
type Ways []Way

// Keys lists the key of each way.
func (ways Ways) Keys() []model.Key {
	keys := make([]model.Key, len(ways))
	for i, w := range ways {
		keys[i] = w.Param.Key
	}
	return keys
}

// Params declares the parameter of each way, and the bit rate. Span gives the range
// of a chart in erlangs, for the ways that have none of their own.
func (ways Ways) Params(span func(v model.Values) (from, to float64)) []model.Param {
	var params []model.Param
	for _, w := range ways {
		q := w.Param
		q.Group, q.Duty = "Traffic", true
		if q.Span == nil {
			q.Span = func(v model.Values) (from, to float64) {
				from, to = span(v)
				return w.Stated(v, from), w.Stated(v, to)
			}
		}
		params = append(params, q)
	}
	return append(params, model.Param{
		Key: Rate, Label: "Wavelength rate", Group: "Traffic", Duty: true,
		Unit: quantity.BitRate, Min: 1, Max: 1e15, Start: "100 Gb/s", Empty: "not set", Advanced: true,
		Help: "The bit rate of one wavelength. With it, traffic may be stated in Gb/s.",
	})
}

// Alternative offers the ways, and converts between them.
func (ways Ways) Alternative() model.Alternative {
	a := model.Alternative{Label: "Stated as"}
	for _, w := range ways {
		key := w.Param.Key
		way := model.Way{Label: w.Label, Keys: []model.Key{key}, ImpliedBy: w.ImpliedBy, Convert: func(v model.Values) map[model.Key]string {
			return Converted(v, key, ways.As(v, key))
		}}
		if key == Throughput {
			way.Needs = Rate
		}
		a.Ways = append(a.Ways, way)
	}
	return a
}

// Converted writes x as the text of a key, if the key accepts it.
func Converted(v model.Values, key model.Key, x float64) map[model.Key]string {
	if q := v.Problem.Param(key); q.InRange(x) {
		return map[model.Key]string{key: q.Text(x, convertedDigits)}
	}
	return nil
}

// Unknowns lets the traffic be solved for in every way.
func (ways Ways) Unknowns(solve func(ctx context.Context, j model.Job) (model.Outcome, error)) []model.Unknown {
	var unknowns []model.Unknown
	for _, key := range ways.Keys() {
		unknowns = append(unknowns, model.Unknown{Keys: []model.Key{key}, Most: true, Solve: solve})
	}
	return unknowns
}

func (ways Ways) way(key model.Key) *Way {
	return &ways[slices.IndexFunc(ways, func(w Way) bool { return w.Param.Key == key })]
}

// Erlangs returns the design's traffic, or NaN while it depends on an unknown.
func (ways Ways) Erlangs(v model.Values) float64 {
	key := v.TrafficKey()
	return ways.way(key).Erlangs(v, v.Number(key))
}

// As returns the design's traffic as the way of a key would state it.
func (ways Ways) As(v model.Values, key model.Key) float64 {
	if v.Applies(key) {
		return v.Number(key)
	}
	return ways.way(key).Stated(v, ways.Erlangs(v))
}

// Stated returns the value that stands for so many erlangs in the way in use.
func (ways Ways) Stated(v model.Values, erlangs float64) float64 {
	return ways.way(v.TrafficKey()).Stated(v, erlangs)
}

// Throughput returns the design's traffic in bit/s, or 0 without a bit rate.
func (ways Ways) Throughput(v model.Values) float64 { return ways.As(v, Throughput) }

// Derive is for [model.Problem.Derive]. It adds the traffic carried, given the key of the share that is lost.
func (ways Ways) Derive(loss model.Key) func(v model.Values, results map[model.Key]float64) {
	return func(v model.Values, results map[model.Key]float64) {
		if lost, known := results[loss]; known && v.Has(Rate) {
			results[Carried] = ways.Throughput(v) * (1 - lost)
		}
	}
}

// Offered returns the traffic of the one fibre.
func (ways Ways) Offered(v model.Values) model.Offer {
	return model.Offer{Erlangs: ways.Erlangs(v), Throughput: ways.Throughput(v), Fibres: 1}
}

// OnEach returns the traffic of a model in which the ways state that of each of so many fibres.
// A design that leaves their number out has one.
func (ways Ways) OnEach(fibres model.Key) model.Traffic { return onEach{ways, fibres} }

type onEach struct {
	Ways
	fibres model.Key
}

func (t onEach) Offered(v model.Values) model.Offer {
	offer := t.Ways.Offered(v)
	offer.Fibres = cmp.Or(v.Number(t.fibres), 1)
	return offer
}
