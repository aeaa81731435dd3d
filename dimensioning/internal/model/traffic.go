package model

import (
	"cmp"
	"slices"
)

// Traffic is how a model's designs state what they are offered.
type Traffic interface {
	// Keys lists the keys that state the amount, of which one applies. Each must be an Unknown, since headroom raises it.
	Keys() []Key

	// Offered returns the amount.
	Offered(v Values) Offer
}

// Offer is the traffic that a design is offered.
type Offer struct {
	Erlangs    float64 // on the mean fibre
	Throughput float64 // the same in bit/s, or 0 without a bit rate
	Fibres     float64
	Slotted    bool // packets last one slot each, and come in step
	ByMatrix   bool // a matrix says where they go, so the outputs may differ
}

// Total returns the traffic of all the fibres: in bit/s if there is a bit rate, and otherwise in erlangs.
func (o Offer) Total() float64 { return o.Fibres * cmp.Or(o.Throughput, o.Erlangs) }

// TrafficKeys lists the keys that state the amount of traffic. A problem may have none.
func (p *Problem) TrafficKeys() []Key {
	if p.Traffic == nil {
		return nil
	}
	return p.Traffic.Keys()
}

// TrafficKey returns the key that states the amount of traffic in this design. The problem must have some.
func (v Values) TrafficKey() Key {
	keys := v.Problem.TrafficKeys()
	return keys[slices.IndexFunc(keys, v.Applies)]
}

// Offered returns the design's traffic. It is zero if the problem has no Traffic.
func (v Values) Offered() Offer {
	if v.Problem.Traffic == nil {
		return Offer{}
	}
	return v.Problem.Traffic.Offered(v)
}
