package offered

import (
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// InternetMix is the mean size in bytes of packets of 40, 552 and 1500 bytes at 50, 30 and 20%.
const InternetMix = 485.6

const bitsPerByte = 8

// Packets lets a model's key for the duration of a packet be stated as a size instead.
type Packets struct {
	Duration model.Key

	// MeanSize, if set, gives the size that the design's lengths imply, or else InternetMix.
	MeanSize func(v model.Values) float64
}

// SizeParam declares the size.
func (p Packets) SizeParam() model.Param {
	q := model.Param{
		Key: PacketSize, Label: "Packet size", Group: "Traffic", Duty: true, Unit: quantity.Bytes, Min: 1, Max: 1e12, Start: "485.6 B",
		Help:  "The mean size of a packet. Left empty, it is that of the Internet mix.",
		Empty: "485.6 B", Implied: p.implied,
	}
	if p.MeanSize != nil {
		q.Help = "The mean size of a packet. Left empty, it is that of your table of sizes in bytes, of the assembled bursts, or else of the Internet mix."
		q.Empty = "from the lengths"
	}
	return q
}

func (p Packets) implied(v model.Values) float64 {
	if p.MeanSize == nil {
		return InternetMix
	}
	return p.MeanSize(v)
}

// Alternative offers the size and the duration. A design with a bit rate goes by
// the size, unless it gives the duration.
func (p Packets) Alternative() model.Alternative {
	return model.Alternative{Label: "Packets by", Ways: []model.Way{
		{Label: "Size", Keys: []model.Key{PacketSize}, Needs: Rate, Convert: func(v model.Values) map[model.Key]string {
			size := p.Seconds(v) * v.Number(Rate) / bitsPerByte
			if math.Abs(size/p.implied(v)-1) < 1e-9 {
				return nil // left empty, it goes on following the lengths
			}
			return Converted(v, PacketSize, size)
		}},
		{Label: "Duration", Keys: []model.Key{p.Duration}, Convert: func(v model.Values) map[model.Key]string {
			return Converted(v, p.Duration, p.Seconds(v))
		}},
	}}
}

// Seconds returns the mean duration of a packet, or 0 if the design leaves it open.
func (p Packets) Seconds(v model.Values) float64 {
	if v.Applies(PacketSize) && v.Has(Rate) {
		return bitsPerByte * v.Number(PacketSize) / v.Number(Rate)
	}
	return v.Number(p.Duration)
}

// Key returns the key that states the packets in this design.
func (p Packets) Key(v model.Values) model.Key {
	if v.Applies(PacketSize) {
		return PacketSize
	}
	return p.Duration
}
