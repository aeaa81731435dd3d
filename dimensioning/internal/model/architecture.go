package model

import "slices"

// Architecture is a kind of whole switch that a model covers, for a plan to choose among.
type Architecture struct {
	Key     string // the same in each timing, such as "output_lines"
	Title   string // such as "Output lines"
	Slotted bool

	Inputs map[Key]string // what makes the model this architecture

	// Takes lists the parameters of the traffic that a plan passes on, under the same keys.
	Takes []Key

	// Ports takes the plan's ports. A plan seeks the others, at 1 or more, and leaves out any that is the zero Key.
	Ports, Wavelengths, Lines, Converters, Granularity Key
}

// Sought lists the keys that a plan seeks.
func (a Architecture) Sought() []Key {
	all := []Key{a.Wavelengths, a.Lines, a.Converters, a.Granularity}
	return slices.DeleteFunc(all, func(key Key) bool { return key == Key{} })
}
