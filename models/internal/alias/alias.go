// Package alias draws from a discrete distribution in constant time, by Walker's
// method ("An efficient method for generating discrete random variables with
// general distributions").
package alias

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// Table has one equally likely cell for each outcome.
type Table []cell

// cell yields its own index with probability keep/2⁶³, and else other.
type cell struct {
	keep  uint64
	other int
}

// New returns the table that draws each index in proportion to its weight.
func New(weights []float64) Table {
	t := make(Table, len(weights))
	mass := floats.ScaleTo(make([]float64, len(t)), float64(len(t))/floats.Sum(weights), weights)
	var light, heavy []int // the outcomes with less and with more than one cell's mass
	for i, m := range mass {
		t[i].other = i
		if m < 1 {
			light = append(light, i)
		} else {
			heavy = append(heavy, i)
		}
	}
	for len(light) > 0 && len(heavy) > 0 {
		l, h := light[len(light)-1], heavy[len(heavy)-1]
		light = light[:len(light)-1]
		t[l] = cell{keep: uint64(mass[l] * (1 << 63)), other: h}
		if mass[h] = mass[h] - 1 + mass[l]; mass[h] < 1 {
			light, heavy = append(light, h), heavy[:len(heavy)-1]
		}
	}
	return t
}

// Draw turns 64 random bits into an index.
func (t Table) Draw(random uint64) int {
	i, fraction := bits.Mul64(random, uint64(len(t)))
	c := t[i]
	// The mask is all ones to keep i. A branch here would often be mispredicted.
	mask := int(int64(fraction>>1-c.keep) >> 63)
	return int(i)&mask | c.other&^mask
}
